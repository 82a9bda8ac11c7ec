/** Keeps the two panes on the same value: a cell as read, and the field of the file that it came from. */
import type { Part } from '@shared/stock/loading'
import type { Notice } from '@shared/stock/messages'
import { placeOf, type CellRef, type Place } from '@shared/stock/stock'
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue'
import { sourceKey, tableKey } from './draft'
import { holds, parseRange, type RevealOptions } from './grid/sheet'
import { cellReadFrom, type NamedTable } from './tables'

type Target<Where> = Where & RevealOptions

function startOf({ table }: NamedTable): Target<Place> {
  return { ...placeOf(table, table.cells.at(0) ?? {}), first: true }
}

export type PaneName = 'values' | 'file'

export interface LinkedPanes {
  /** The pane that has the screen to itself, if one has. */
  enlarged: Ref<PaneName | undefined>
  /** A workbook's sheets are larger than any table that is read from them, so its pane gets more room. */
  hasWorkbook: ComputedRef<boolean>
  table: ComputedRef<NamedTable | undefined>
  cell: Ref<Target<CellRef> | undefined>
  place: ComputedRef<Target<Place> | undefined>
  /** The notice whose cells are highlighted. */
  notice: Ref<Notice | undefined>
  showTable: (key: string) => void
  showCell: (cell: CellRef, focus?: boolean) => void
  showPlace: (place: Place, focus?: boolean) => void
  showPart: (part: Part) => void
}

export function useLinkedPanes(
  tables: Readonly<Ref<NamedTable[]>>,
  parts: Readonly<Ref<Part[]>>,
): LinkedPanes {
  const chosenTable = shallowRef<string>()
  const chosenPlace = shallowRef<Target<Place>>()
  const cell = shallowRef<Target<CellRef>>()
  const enlarged = shallowRef<PaneName>()
  const hasWorkbook = computed(() => parts.value.some(({ format }) => format === 'workbook'))
  const table = computed(
    () => tables.value.find(({ key }) => key === chosenTable.value) ?? tables.value.at(0),
  )

  const place = computed(() => {
    const isPresent = (candidate?: Place): boolean => parts.value.some(({ file }) => file === candidate?.file)
    const part = parts.value.find(({ role }) => role !== 'ignore') ?? parts.value.at(0)
    const fallback = part && { file: part.file, sheet: part.sheet }
    return [chosenPlace.value, table.value && startOf(table.value), fallback].find(isPresent)
  })

  function showTable(key: string): void {
    chosenTable.value = key

    cell.value = undefined
    chosenPlace.value = undefined
  }

  function showCell(target: CellRef, focus = false): void {
    if (focus && enlarged.value === 'file') enlarged.value = undefined
    chosenTable.value = tableKey(target)
    cell.value = { ...target, focus }
    const shown = table.value?.table
    const read = shown?.cells.find(({ year, age }) => year === target.year && age === target.age)
    chosenPlace.value = shown && placeOf(shown, read ?? {})
  }

  function showPlace(target: Target<Place>, focus = false): void {
    if (focus && enlarged.value === 'values') enlarged.value = undefined
    chosenPlace.value = { ...target, focus }
    cell.value = target.line === undefined ? undefined : cellReadFrom(tables.value, target)
    const isFromThere = (named?: NamedTable): boolean =>
      !!named && sourceKey(named.table.source) === sourceKey(target)
    const owner = [table.value, ...tables.value].find(isFromThere)
    chosenTable.value = cell.value ? tableKey(cell.value) : (owner?.key ?? chosenTable.value)
  }

  function showPart({ file, sheet, range }: Part): void {
    const area = parseRange(range ?? '')
    showPlace({ file, sheet, line: (area?.top ?? 0) + 1, column: (area?.left ?? 0) + 1, first: true }, true)
    // One sheet may hold several tables, so look for the one that starts inside this block.
    const startsInside = (named: NamedTable): boolean => {
      const { line = 0, column = 0, ...source } = startOf(named)
      return (
        !!area &&
        sourceKey(source) === sourceKey({ file, sheet }) &&
        holds(area, { row: line - 1, column: column - 1 })
      )
    }
    chosenTable.value = tables.value.find(startsInside)?.key ?? chosenTable.value
  }

  return {
    enlarged,
    hasWorkbook,
    table,
    cell,
    place,
    notice: shallowRef(),
    showTable,
    showCell,
    showPlace,
    showPart,
  }
}
