import { endNotice, isLongStudy } from '@shared/desktop'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../client'
import { useToasts } from '../stores/toasts'

/** Tells a user who is at another screen that a long study has ended. */
export function useEndNotices(): void {
  const router = useRouter()
  const toasts = useToasts()
  onScopeDispose(
    api.subscribe((event) => {
      if (event.type !== 'study-progress' || !isLongStudy(event.study)) return
      const path = `/runs/${event.study.id}`
      if (router.currentRoute.value.path === path) return
      toasts.show(endNotice(event.study), { label: 'Open', run: () => router.push(path) })
    }),
  )
}
