/** A plus group that is younger in some years than the table's last age. */
import type { AgeTable, Cell } from './stock'

/** The age at which it starts, in each such year. */
export function earlyPlusAges({ cells }: Pick<AgeTable, 'cells'>): Map<number, number> {
  return new Map(cells.filter(({ plus }) => plus).map(({ year, age }) => [year, age]))
}

/** Makes a test for the cell that holds such a plus group, and for the older ones that it stands for. */
export function inEarlyPlusGroup(
  table: Pick<AgeTable, 'cells'>,
): (cell: Pick<Cell, 'year' | 'age'>) => boolean {
  const ages = earlyPlusAges(table)
  return ({ year, age }) => age >= (ages.get(year) ?? Infinity)
}
