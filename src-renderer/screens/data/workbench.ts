/** The state that the Import and Data screens share: a draft, and what it reads as. */
import type { CallResults } from '@shared/api'
import type { StockVersion } from '@shared/results/runs'
import type { Part } from '@shared/stock/loading'
import type { Notice, Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { computed, inject, provide, shallowRef, watch, type InjectionKey, type Ref } from 'vue'
import { api } from '../../client'
import { useLoaded } from '../../composables/use-loaded'
import { sameDraft, type Draft } from './draft'
import { tablesOf, type NamedTable } from './tables'
import { useFocus, type Focus } from './use-focus'
import { useHistory, type History } from './use-history'

type Reading = CallResults['files.preview']
type Live<Value> = Readonly<Ref<Value>>

export interface Workbench {
  /** Undefined while importing. */
  saved: StockVersion | undefined
  /** An older version can be looked at but not changed. */
  editable: boolean
  draft: Live<Draft>
  history: History<Draft>
  changed: Live<boolean>
  change: (next: Draft) => void
  discard: () => void
  reading: Live<boolean>
  parts: Live<Part[]>
  problems: Live<Problem[]>
  notices: Live<Notice[]>
  observations: Live<number>
  /** The last stock that could be read, which stays on show while a problem is put right. */
  stock: Live<Stock | undefined>
  tables: Live<NamedTable[]>
  focus: Focus
}

const WORKBENCH: InjectionKey<Workbench> = Symbol('workbench')
const NOTHING_READ: Reading = { parts: [], stock: null, problems: [], notices: [], observations: 0 }

export function provideWorkbench(saved?: StockVersion): Workbench {
  const initial: Draft = { files: [], choices: saved?.choices ?? {} }
  const history = useHistory(initial)
  const draft = history.current
  const changed = computed(() => !sameDraft(draft.value, initial))
  const asSaved: Reading = saved ? { ...saved, problems: [] } : NOTHING_READ

  async function read(): Promise<Reading> {
    const isEmpty = !saved && draft.value.files.length === 0
    return changed.value && !isEmpty
      ? api.call('files.preview', { stockId: saved?.id, ...draft.value })
      : asSaved
  }
  const preview = useLoaded(read, [draft])
  const latest = shallowRef(asSaved)
  const lastGood = shallowRef(asSaved)
  watch(preview.value, (reading) => {
    if (!reading) return
    latest.value = reading
    if (reading.stock ?? reading === NOTHING_READ) lastGood.value = reading
  })

  const stock = computed(() => lastGood.value.stock ?? undefined)
  const tables = computed(() => (stock.value ? tablesOf(stock.value) : []))
  const parts = computed(() => latest.value.parts)
  function change(next: Draft): void {
    if (!sameDraft(next, draft.value)) history.push(next)
  }

  const workbench: Workbench = {
    saved,
    editable: !saved || saved.version === saved.latestVersion,
    draft,
    history,
    changed,
    change,
    discard: () => change(initial),
    reading: preview.loading,
    parts,
    problems: computed(() =>
      preview.problems.value.length > 0 ? preview.problems.value : latest.value.problems,
    ),
    notices: computed(() => latest.value.notices),
    observations: computed(() => latest.value.observations),
    stock,
    tables,
    focus: useFocus(tables, parts),
  }
  provide(WORKBENCH, workbench)
  return workbench
}

export function useWorkbench(): Workbench {
  const workbench = inject(WORKBENCH)
  if (!workbench) throw new Error('This component belongs inside the Import or Data screen.')
  return workbench
}
