import { useTitle } from '@vueuse/core'

/** Names the window after the calling screen, for as long as it is shown. */
export function useWindowTitle(title: () => string): void {
  useTitle(() => `${title()} – Taufit`, { restoreOnUnmount: () => 'Taufit' })
}
