import { extent } from '@shared/numbers'
import {
  BIOLOGY_TABLES,
  type AgeTable,
  type Cell,
  type CellRef,
  type Place,
  type Stock,
  type TableRef,
} from '@shared/stock/stock'
import { findTable, tableTitle } from '@shared/stock/tables'
import { sourceKey, tableKey } from './draft'

export interface NamedTable {
  key: string
  ref: TableRef
  title: string
  table: AgeTable
}

/** A stock's year-by-age tables, catch first. Those that run over the catch's ages share its plus group. */
export function tablesOf(stock: Stock): NamedTable[] {
  const refs: TableRef[] = [
    { table: 'catch' },
    ...stock.surveys.map(({ name }): TableRef => ({ table: 'survey', survey: name })),
    ...(['mortality', ...BIOLOGY_TABLES] as const).map((table) => ({ table })),
  ]
  const oldestOf = ({ cells }: AgeTable): number => extent(cells.map(({ age }) => age))[1]
  return refs.flatMap((ref) => {
    const table = findTable(stock, ref)
    if (!table) return []
    const endsInPlusGroup =
      stock.plusGroup === 'oldest' && ref.table !== 'survey' && oldestOf(table) === oldestOf(stock.catch)
    return {
      key: tableKey(ref),
      ref,
      title: tableTitle(ref),
      table: endsInPlusGroup ? { ...table, plusAge: oldestOf(table) } : table,
    }
  })
}

/** The value that was read from a field of a file, if any was. */
export function cellReadFrom(tables: NamedTable[], place: Place): CellRef | undefined {
  const isThere = (cell: Cell): boolean => cell.line === place.line && cell.column === place.column
  for (const { ref, table } of tables) {
    const cell = sourceKey(table.source) === sourceKey(place) ? table.cells.find(isThere) : undefined
    if (cell) return { ...ref, year: cell.year, age: cell.age }
  }
  return undefined
}
