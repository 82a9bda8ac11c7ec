import type { AgeTable } from './stock'

export interface Span {
  first: number
  last: number
}

export function spanOf(values: number[]): Span {
  return {
    first: values.reduce((least, value) => Math.min(least, value), Infinity),
    last: values.reduce((most, value) => Math.max(most, value), -Infinity),
  }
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
    sum: Number(positive.reduce((sum, value) => sum + value, 0).toPrecision(12)),
  }
}
