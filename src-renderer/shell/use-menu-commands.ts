import type { MenuCommand } from '@shared/desktop'
import { onKeyStroke } from '@vueuse/core'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import { api, onMenu } from '../client'
import { desktop } from '../client/transport'
import { useItemMenus } from '../sidebar/use-item-menus'
import { useOpenActions } from '../sidebar/use-open-actions'
import { comparedIds } from '../screens/compare/compared-ids'
import { useLiveFit } from '../screens/fit/live-fit'
import { useReports } from '../screens/report/reports'
import { useToasts } from '../stores/toasts'

/** Carries out what is chosen in the desktop app's menu. */
export function useMenuCommands(): void {
  const router = useRouter()
  const toasts = useToasts()
  const reports = useReports()
  const { choose } = useOpenActions()
  const itemMenus = useItemMenus()

  async function keepRun(): Promise<void> {
    const { params, path } = router.currentRoute.value
    // On the Data tab, "Kept" would read as if the edits had been saved.
    if (params.id && !path.endsWith('/data')) await useLiveFit(Number(params.id)).keep()
    else toasts.show('Open a stock’s Fit tab first, then keep its fit.')
  }

  async function exportProject(): Promise<void> {
    const { id, runId } = router.currentRoute.value.params
    const run = runId ? await api.call('runs.get', { id: Number(runId) }) : undefined
    const stockId = run?.kind === 'fit' ? run.data.id : Number(id)
    if (stockId) await itemMenus.exportProject(stockId)
    else toasts.show('Open a stock first, then export it as a project.')
  }

  async function exportReport(): Promise<void> {
    const { id, runId } = router.currentRoute.value.params
    const compared = comparedIds(router.currentRoute.value)
    if (runId) await reports.save(Number(runId))
    else if (id) await reports.save(await useLiveFit(Number(id)).keep())
    else if (compared.length > 1) await reports.save({ ids: compared })
    else toasts.show('Open a fit or a study first, then export its report.')
  }

  const commands: Record<MenuCommand, () => unknown> = {
    'new-study': () => router.push('/studies/new'),
    'open-files': () => choose('files'),
    'open-folder': () => choose('folder'),
    'open-project': () => choose('project'),
    'keep-run': keepRun,
    'export-project': exportProject,
    'export-report': exportReport,
    'go-home': () => router.push('/'),
    'go-back': () => router.back(),
    'go-forward': () => router.forward(),
    manual: () => router.push('/help'),
  }
  const carryOut = (command: MenuCommand): void => void toasts.attempt(async () => await commands[command]())
  onScopeDispose(onMenu(carryOut))

  // A browser does not have our menu, so F1 is handled here. The browser keeps the other shortcuts for itself.
  onKeyStroke('F1', (event) => {
    if (desktop) return
    event.preventDefault()
    carryOut('manual')
  })
}
