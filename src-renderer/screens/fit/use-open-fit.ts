import { watch } from 'vue'
import { useLibrary } from '../../stores/library'
import { useLiveFit, type LiveFit } from './live-fit'

/** The stock's live fit, held up to date with the store while the calling screen shows it. */
export function useOpenFit(stockId: number): LiveFit {
  const library = useLibrary()
  const fit = useLiveFit(stockId)
  watch(
    () => library.revision,
    () => fit.open(),
    { immediate: true },
  )
  return fit
}
