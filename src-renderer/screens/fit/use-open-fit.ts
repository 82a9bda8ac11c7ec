import { watch } from 'vue'
import { useStoredItems } from '../../stores/stored-items'
import { useLiveFit, type LiveFit } from './live-fit'

/** The stock's live fit, held up to date with the store while the calling screen shows it. */
export function useOpenFit(stockId: number): LiveFit {
  const storedItems = useStoredItems()
  const fit = useLiveFit(stockId)
  watch(
    () => storedItems.revision,
    () => fit.open(),
    { immediate: true },
  )
  return fit
}
