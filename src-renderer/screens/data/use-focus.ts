/** Keeps the two panes on the same value: a cell as read, and the field of the file that it came from. */
import type { Part } from '@shared/stock/loading'
import type { Notice } from '@shared/stock/messages'
import { placeOf, type CellRef, type Place } from '@shared/stock/stock'
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue'
import { sourceKey, tableKey } from './draft'
import { parseRange } from './panes/ranges'
import { cellReadFrom, type NamedTable } from './tables'

/** With `focus`, the pane that shows it also takes the keyboard. */
export type Target<Where> = Where & { focus?: boolean }

export interface Focus {
  table: ComputedRef<NamedTable | undefined>
  cell: Ref<Target<CellRef> | undefined>
  place: ComputedRef<Target<Place> | undefined>
  /** The notice whose cells are lit. */
  notice: Ref<Notice | undefined>
  showTable: (key: string) => void
  showCell: (cell: CellRef, focus?: boolean) => void
  showPlace: (place: Place, focus?: boolean) => void
  showPart: (part: Part) => void
}

export function useFocus(tables: Readonly<Ref<NamedTable[]>>, parts: Readonly<Ref<Part[]>>): Focus {
  const chosenTable = shallowRef<string>()
  const chosenPlace = shallowRef<Target<Place>>()
  const cell = shallowRef<Target<CellRef>>()
  const table = computed(
    () => tables.value.find(({ key }) => key === chosenTable.value) ?? tables.value.at(0),
  )

  const place = computed(() => {
    const isPresent = (candidate?: Place): boolean => parts.value.some(({ file }) => file === candidate?.file)
    const part = parts.value.find(({ role }) => role !== 'ignore') ?? parts.value.at(0)
    const fallback = part && { file: part.file, sheet: part.sheet }
    return [chosenPlace.value, table.value?.table.source, fallback].find(isPresent)
  })

  function showTable(key: string): void {
    chosenTable.value = key
    const first = table.value?.table.cells.at(0)
    cell.value = undefined
    chosenPlace.value = table.value && placeOf(table.value.table, first ?? {})
  }

  function showCell(target: CellRef, focus = false): void {
    chosenTable.value = tableKey(target)
    cell.value = { ...target, focus }
    const shown = table.value?.table
    const read = shown?.cells.find(({ year, age }) => year === target.year && age === target.age)
    chosenPlace.value = shown && placeOf(shown, read ?? {})
  }

  function showPlace(target: Place, focus = false): void {
    chosenPlace.value = { ...target, focus }
    cell.value = target.line === undefined ? undefined : cellReadFrom(tables.value, target)
    const isFromThere = (named?: NamedTable): boolean =>
      !!named && sourceKey(named.table.source) === sourceKey(target)
    const owner = [table.value, ...tables.value].find(isFromThere)
    chosenTable.value = cell.value ? tableKey(cell.value) : (owner?.key ?? chosenTable.value)
  }

  function showPart({ file, sheet, range }: Part): void {
    const area = parseRange(range ?? '') ?? { top: 0, left: 0 }
    showPlace({ file, sheet, line: area.top + 1, column: area.left + 1 }, true)
  }

  return { table, cell, place, notice: shallowRef(), showTable, showCell, showPlace, showPart }
}
