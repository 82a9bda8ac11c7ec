import type { AgeTable, Cell, CellRef, Place, Stock, TableRef } from '@shared/stock/stock'
import { sourceKey, tableKey } from './draft'

export interface NamedTable {
  key: string
  ref: TableRef
  title: string
  table: AgeTable
}

/** A stock's year-by-age tables, catch first. */
export function tablesOf(stock: Stock): NamedTable[] {
  const named = (ref: TableRef, title: string, table: AgeTable): NamedTable => ({
    key: tableKey(ref),
    ref,
    title,
    table,
  })
  const tables = [
    named({ table: 'catch' }, 'Catch', stock.catch),
    ...stock.surveys.map((survey) => named({ table: 'survey', survey: survey.name }, survey.name, survey)),
  ]
  if (stock.mortality !== null && typeof stock.mortality !== 'number') {
    tables.push(named({ table: 'mortality' }, 'Natural mortality', stock.mortality))
  }
  return tables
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
