import type { CallInput } from '@shared/api'
import type { RunSummary } from '@shared/runs'
import type { StockSummary } from '@shared/results/runs'
import { isNavigationFailure, useRouter } from 'vue-router'
import { api, saveFile, saveProject } from '../client'
import type { MenuItem } from '../components/menu-item'
import { useEditing } from '../stores/editing'
import { useStoredItems } from '../stores/stored-items'
import { useToasts } from '../stores/toasts'

interface ItemMenus {
  stockMenu: (stock: StockSummary) => MenuItem[]
  runMenu: (run: RunSummary) => MenuItem[]
  exportToR: (target: CallInput<'r.export'>['target']) => MenuItem
  editRun: (run: RunSummary) => void
  exportProject: (stockId: number) => Promise<void>
}

/** What can be done to a stock or a run, wherever it is shown. */
export function useItemMenus(): ItemMenus {
  const router = useRouter()
  const storedItems = useStoredItems()
  const editing = useEditing()
  const toasts = useToasts()

  async function remove(kind: 'stocks' | 'runs', id: number, message: string): Promise<void> {
    const { path } = router.currentRoute.value
    const wasOpen = `${path}/`.startsWith(`/${kind}/${id}/`)
    // Leave the item's screen first. If the user chooses to stay with unsaved changes, nothing is deleted.
    if (wasOpen && isNavigationFailure(await router.push('/'))) return
    await api.call(`${kind}.delete`, { id })
    await storedItems.refresh()
    toasts.show(message, {
      label: 'Undo',
      run: async () => {
        await api.call(`${kind}.restore`, { id })
        await storedItems.refresh()
        if (wasOpen) await router.push(path)
      },
    })
  }

  function renameStock({ id, name }: StockSummary): void {
    editing.edit = {
      title: 'Rename the stock',
      description: 'Its data and runs stay as they are.',
      name,
      save: (details) => api.call('stocks.rename', { id, name: details.name }),
    }
  }

  function editRun({ id, name, notes }: RunSummary): void {
    editing.edit = {
      title: 'Name and notes',
      description: 'Search finds both. The results never change.',
      name,
      notes,
      save: (details) => api.call('runs.update', { id, ...details }),
    }
  }

  function exportToR(target: CallInput<'r.export'>['target']): MenuItem {
    const save = async (): Promise<void> => saveFile(await api.call('r.export', { target }))
    return { label: 'Export to R…', run: () => toasts.attempt(save) }
  }

  return {
    editRun,
    exportToR,
    exportProject: saveProject,
    stockMenu: (stock) => [
      { label: 'Rename…', run: () => renameStock(stock) },
      { label: 'Export project…', run: () => toasts.attempt(() => saveProject(stock.id)) },
      {
        label: 'Delete',
        danger: true,
        run: () => toasts.attempt(() => remove('stocks', stock.id, `Deleted “${stock.name}” and its runs.`)),
      },
    ],
    runMenu: (run) => [
      { label: 'Name and notes…', run: () => editRun(run) },
      { label: 'Compare with…', run: () => router.push(`/compare?runs=${run.id}`) },
      ...(run.kind === 'fit' ? [exportToR({ runId: run.id })] : []),
      {
        label: 'Delete',
        danger: true,
        run: () => toasts.attempt(() => remove('runs', run.id, `Deleted “${run.name}”.`)),
      },
    ],
  }
}
