/**
 * The state that the Import and Data screens share: the draft of files and choices, and a preview of the stock that
 * it gives.
 */
import type { CallResults } from '@shared/api'
import { isCancellation } from '@shared/results/wait'
import type { StockVersion } from '@shared/results/runs'
import type { LoadChoices, Part } from '@shared/stock/loading'
import type { Notice, Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { useManualRefHistory, type UseManualRefHistoryReturn } from '@vueuse/core'
import { computed, inject, provide, shallowRef, watch, type InjectionKey, type Ref } from 'vue'
import { api } from '../../client'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { ORPHAN_CODES, sameDraft, sameFiles, withChoices, withRenames, type DataDraft } from './draft'
import { tablesOf, type NamedTable } from './tables'
import { useLinkedPanes, type LinkedPanes } from './use-linked-panes'

type Preview = CallResults['files.preview']
type ReadonlyRef<Value> = Readonly<Ref<Value>>

export interface DataEditor {
  /** The stored version that is being edited. Undefined while importing a new stock. */
  saved: StockVersion | undefined
  /** An older version can be looked at but not changed. */
  editable: boolean
  draft: ReadonlyRef<DataDraft>
  history: Pick<UseManualRefHistoryReturn<DataDraft, DataDraft>, 'canUndo' | 'canRedo' | 'undo' | 'redo'>
  changed: ReadonlyRef<boolean>
  change: (next: DataDraft) => void
  /** Like `change`, but as part of the last step, so that one undo takes back both. */
  amend: (next: DataDraft) => void
  discard: () => void
  reading: ReadonlyRef<boolean>
  parts: ReadonlyRef<Part[]>
  problems: ReadonlyRef<Problem[]>
  notices: ReadonlyRef<Notice[]>
  observations: ReadonlyRef<number>
  /** The last stock that could be read, which stays on show while a problem is put right. */
  stock: ReadonlyRef<Stock | undefined>
  /** The choices that `stock` was read with. */
  readChoices: ReadonlyRef<LoadChoices>
  tables: ReadonlyRef<NamedTable[]>
  panes: LinkedPanes
}

const DATA_EDITOR: InjectionKey<DataEditor> = Symbol('data editor')
const NOTHING_READ: Preview = { parts: [], stock: null, problems: [], notices: [], observations: 0 }

/** `rebased` holds unsaved changes that were made on an older version, and have been moved onto `saved`. */
export function provideDataEditor(saved?: StockVersion, rebased?: DataDraft): DataEditor {
  const initial: DataDraft = { files: [], choices: saved?.choices ?? {} }
  const draft = shallowRef(initial)
  const history = useManualRefHistory(draft)
  function commit(next: DataDraft): void {
    draft.value = next
    history.commit()
  }
  function amend(next: DataDraft): void {
    draft.value = history.last.value.snapshot = next
  }
  if (rebased) commit(rebased)
  const changed = computed(() => !sameDraft(draft.value, initial))
  const asSaved: Preview = saved ? { ...saved, problems: [] } : NOTHING_READ

  const latest = shallowRef(asSaved)
  const lastGood = shallowRef({ stock: asSaved.stock, draft: initial })
  const previewOf = (given: DataDraft): Promise<Preview> =>
    api.call('files.preview', { stockId: saved?.id, ...given })

  /** If the draft renames a survey, returns it with that survey's timing, ticks and edits moved to the new name. */
  async function followRenames(given: DataDraft, { stock, problems }: Preview): Promise<DataDraft> {
    const before = lastGood.value
    if (!before.stock || !sameFiles(given, before.draft)) return given
    // A timing or an edit under the old name keeps the stock from loading, so preview it without them.
    const after = problems.some(({ code }) => ORPHAN_CODES.includes(code))
      ? (await previewOf(withChoices(given, { timing: undefined, edits: undefined }))).stock
      : stock
    return after ? withRenames(given, before.stock, after) : given
  }

  async function read(): Promise<Preview & { draft: DataDraft }> {
    const given = draft.value
    if (!changed.value || (!saved && given.files.length === 0)) return { ...asSaved, draft: given }
    const reading = await previewOf(given).catch((error: unknown) => {
      // To cancel a long reading is to take back the change that began it.
      if (isCancellation(error) && draft.value === given) history.undo()
      throw error
    })
    const renamed = await followRenames(given, reading)
    if (draft.value !== given || sameDraft(renamed, given)) return { ...reading, draft: given }
    amend(renamed)
    return read()
  }
  // A stock that was deleted elsewhere can be read again once it is restored.
  const preview = useLoaded(read, [draft, () => saved && useStoredItems().stock(saved.id) !== undefined])
  watch(preview.value, (reading) => {
    if (!reading) return
    latest.value = reading
    if (reading.problems.length === 0) lastGood.value = reading
  })

  const stock = computed(() => lastGood.value.stock ?? undefined)
  const tables = computed(() => (stock.value ? tablesOf(stock.value) : []))
  const parts = computed(() => latest.value.parts)
  function change(next: DataDraft): void {
    if (!sameDraft(next, draft.value)) commit(next)
  }

  const editor: DataEditor = {
    saved,
    editable: !saved || saved.version === saved.latestVersion,
    draft,
    history,
    changed,
    change,
    amend,
    discard: () => change(initial),
    reading: preview.loading,
    parts,
    problems: computed(() =>
      preview.problems.value.length > 0 ? preview.problems.value : latest.value.problems,
    ),
    notices: computed(() => latest.value.notices),
    observations: computed(() => latest.value.observations),
    stock,
    readChoices: computed(() => lastGood.value.draft.choices),
    tables,
    panes: useLinkedPanes(tables, parts),
  }
  provide(DATA_EDITOR, editor)
  return editor
}

export function useDataEditor(): DataEditor {
  const editor = inject(DATA_EDITOR)
  if (!editor) throw new Error('This component belongs inside the Import or Data screen.')
  return editor
}
