/** Tells from their values whether catch tables are fleets, their total, or versions of one table. */
import { median, sum } from '@shared/statistics'
import type { AgeTable } from '@shared/stock/stock'
import { totalOf } from '../roles/compare'
import { cellKey } from './sum'

/** How far a total may be from the sum, in all, as a share of itself and of its smallest fleet. */
const TOLERANCE = { ofTotal: 0.01, ofSmallest: 0.25 }
/** Up to this many tables, a total may be that of only some of the others. */
const MAX_FOR_SUBSETS = 10
/** Tables are versions of each other if half their values agree this closely, on the log scale. */
const VERSION_TOLERANCE = 0.02

const valuesOf = ({ cells }: AgeTable): Map<string, number> =>
  new Map(
    cells.flatMap((cell) => (cell.value !== null && cell.value >= 0 ? [[cellKey(cell), cell.value]] : [])),
  )

/** A total often starts before the catch was split, so it is compared only in the years that the fleets have. */
function isSumOf(total: Map<string, number>, fleets: Map<string, number>[]): boolean {
  const keys = new Set(
    fleets.flatMap((fleet) => [...fleet].flatMap(([key, value]) => (value > 0 ? key : []))),
  )
  const gap = sum(
    [...keys].map((key) => Math.abs((total.get(key) ?? 0) - sum(fleets.map((fleet) => fleet.get(key) ?? 0)))),
  )
  const sizes = fleets.map((fleet) => sum([...fleet.values()]))
  const smallest = Math.min(...sizes.filter((size) => size > 0))
  // Tables for different years are a series in pieces, and their total is no less the catch.
  return (
    keys.size > 0 &&
    gap <= TOLERANCE.ofTotal * sum(sizes) &&
    (gap <= TOLERANCE.ofSmallest * smallest || fleets.length > 2)
  )
}

export function isTotalOf(total: AgeTable, fleets: AgeTable[]): boolean {
  return isSumOf(valuesOf(total), fleets.map(valuesOf))
}

/** Finds the largest table that is the sum of two or more of the others, and gives the positions of all. */
export function findTotal(tables: AgeTable[]): { total: number; fleets: number[] } | undefined {
  const values = tables.map(valuesOf)
  const sizes = tables.map(totalOf)
  const total = sizes.indexOf(Math.max(...sizes))
  const others = [...tables.keys()].filter((at) => at !== total)
  const subsets =
    tables.length > MAX_FOR_SUBSETS
      ? [others]
      : others.reduce<number[][]>((some, at) => some.flatMap((one) => [[...one, at], one]), [[]])
  const fleets = subsets
    .filter(
      (some) => some.length > 1 && sum(some.map((at) => sizes[at])) <= (1 + TOLERANCE.ofTotal) * sizes[total],
    )
    .find((some) =>
      isSumOf(
        values[total],
        some.map((at) => values[at]),
      ),
    )
  return fleets && { total, fleets }
}

/** Whether one is the other revised, extended or in thousands, so that their sum would count fish twice. */
export function areVersions(a: AgeTable, b: AgeTable): boolean {
  const other = valuesOf(b)
  const ratios = [...valuesOf(a)].flatMap(([key, value]) =>
    value > 0 && other.get(key) ? Math.log(value / (other.get(key) ?? 1)) : [],
  )
  const isAbout = (factor: number): boolean =>
    median(ratios.map((ratio) => Math.abs(Math.abs(ratio) - Math.log(factor)))) <= VERSION_TOLERANCE
  return ratios.length > 0 && [1, 1e3, 1e6].some(isAbout)
}
