import type { MenuCommand } from '@shared/desktop'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import { onMenu } from '../client'
import { useOpening } from '../library/use-opening'
import { useLiveFit } from '../screens/fit/live-fit'
import { useReports } from '../screens/report/reports'
import { useToasts } from '../stores/toasts'

/** Carries out what is chosen in the desktop app's menu. */
export function useMenuCommands(): void {
  const router = useRouter()
  const toasts = useToasts()
  const reports = useReports()
  const { choose } = useOpening()

  async function exportReport(): Promise<void> {
    const { id, runId } = router.currentRoute.value.params
    if (runId) await reports.save(Number(runId))
    else if (id) await reports.save(await useLiveFit(Number(id)).keep())
    else toasts.show('Open a fit or a study first, then export its report.')
  }

  const commands: Record<MenuCommand, () => Promise<unknown>> = {
    'open-files': () => choose('files'),
    'open-folder': () => choose('folder'),
    'new-study': () => router.push('/studies/new'),
    'export-report': exportReport,
    'go-home': () => router.push('/'),
  }
  onScopeDispose(onMenu((command) => void toasts.attempt(commands[command])))
}
