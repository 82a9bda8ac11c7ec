import { onScopeDispose, watchEffect } from 'vue'

/** Names the window after the calling screen, for as long as it is shown. */
export function useWindowTitle(title: () => string): void {
  watchEffect(() => (document.title = `${title()} – Taufit`))
  onScopeDispose(() => (document.title = 'Taufit'))
}
