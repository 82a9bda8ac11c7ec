/** How the window answers events that come from outside the page. */
import type { EncodedFile } from '@shared/api'
import type { DesktopRequest } from '@shared/desktop'
import { onLongWork } from '@shared/long-work'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import { api, onRequest } from '../client'
import { unwrap } from '../client/transport'
import { useOpenActions } from '../sidebar/use-open-actions'
import { useToasts } from '../stores/toasts'

/**
 * Carries out the desktop app's requests: opening a project that was double-clicked, or the run whose notification
 * was clicked.
 */
export function useDesktopRequests(): void {
  const router = useRouter()
  const toasts = useToasts()
  const { openFiles } = useOpenActions()

  async function answer(request: DesktopRequest): Promise<void> {
    if (request.type === 'open') await openFiles(unwrap(request.files) as EncodedFile[])
    else await router.push(request.path)
  }
  onScopeDispose(onRequest((request) => void toasts.attempt(() => answer(request))))
}

/** Tells a user who is at another screen that a long study or plan has ended. */
export function useEndNotices(): void {
  const router = useRouter()
  const toasts = useToasts()
  const listener = onLongWork(({ ending }) => {
    if (!ending || router.currentRoute.value.path === ending.path) return
    toasts.show(ending.text, { label: 'Open', run: () => router.push(ending.path), unprompted: true })
  })
  onScopeDispose(api.subscribe(listener))
}
