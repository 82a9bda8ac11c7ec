import { distinct } from '@shared/numbers'
import type { AgeTable } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { sequence } from '../sheet'
import type { RepeatedTable } from '../source'

/** Repeats a table given only by age over the catch's years, or one given only by year over its ages. */
export function repeatOver(given: AgeTable | RepeatedTable, catches: AgeTable): AgeTable {
  if (!('over' in given)) return given
  const { table, over, years: ownYears = [] } = given
  if (over === 'ages') {
    const byYear = new Map(table.cells.map((cell) => [cell.year, cell]))
    const { first, last } = spanOf(catches.cells.map(({ age }) => age))
    const labels =
      catches.axis === 'cohort'
        ? catches.cells
        : table.cells.flatMap(({ year }) => sequence(first, last).map((age) => ({ year, age })))
    const cells = labels.map(({ year, age }) => ({ value: null, ...byYear.get(year), year, age }))
    return { ...table, axis: catches.axis, cells }
  }
  const { first, last } = spanOf(catches.cells.map(({ year }) => year))
  const years = distinct([...ownYears, ...sequence(first, last)])
  return { ...table, cells: years.flatMap((year) => table.cells.map((cell) => ({ ...cell, year }))) }
}
