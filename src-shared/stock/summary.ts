import { extent } from '../numbers'
import { sum } from '../statistics'
import type { AgeTable } from './stock'

export interface Span {
  first: number
  last: number
}

export function spanOf(values: number[]): Span {
  const [first, last] = extent(values)
  return { first, last }
}

/** A table as read, before the data rules. The ranges are null if it has no cells. */
export interface TableSummary {
  firstYear: number | null
  lastYear: number | null
  /** -1 for an index of biomass. */
  firstAge: number | null
  lastAge: number | null
  /** How many values are above zero. */
  positive: number
  /** Their sum, to 12 significant digits. ASAP3's age columns are summed as written. */
  sum: number
}

export function summariseTable({ cells }: Pick<AgeTable, 'cells'>): TableSummary {
  const years = cells.length > 0 ? spanOf(cells.map((cell) => cell.year)) : null
  const ages = cells.length > 0 ? spanOf(cells.map((cell) => cell.age)) : null
  const positive = cells.map((cell) => cell.written ?? cell.value ?? 0).filter((value) => value > 0)
  return {
    firstYear: years?.first ?? null,
    lastYear: years?.last ?? null,
    firstAge: ages?.first ?? null,
    lastAge: ages?.last ?? null,
    positive: positive.length,
    sum: Number(sum(positive).toPrecision(12)),
  }
}
