import { onLongWork } from '@shared/long-work'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../client'
import { useToasts } from '../stores/toasts'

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
