import { onScopeDispose } from 'vue'

/** Clipboard events reach the window too, though the DOM's types list them only for the document. */
type Events = WindowEventMap & DocumentEventMap

/** Listens for as long as the calling component lives. */
export function useWindowEvent<Name extends keyof Events>(
  name: Name,
  listener: (event: Events[Name]) => unknown,
): void {
  window.addEventListener(name, listener as EventListener)
  onScopeDispose(() => window.removeEventListener(name, listener as EventListener))
}
