import { extent } from '../numbers'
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
  const years = { first: Infinity, last: -Infinity }
  const ages = { ...years }
  let [positive, sum] = [0, 0]
  for (const { year, age, written, value } of cells) {
    extend(years, year)
    extend(ages, age)
    const amount = written ?? value ?? 0
    if (amount <= 0) continue
    positive++
    sum += amount
  }
  const known = (limit: number): number | null => (cells.length > 0 ? limit : null)
  return {
    firstYear: known(years.first),
    lastYear: known(years.last),
    firstAge: known(ages.first),
    lastAge: known(ages.last),
    positive,
    sum: Number(sum.toPrecision(12)),
  }
}

function extend(span: Span, value: number): void {
  span.first = Math.min(span.first, value)
  span.last = Math.max(span.last, value)
}
