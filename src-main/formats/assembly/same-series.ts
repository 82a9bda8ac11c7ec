/**
 * Detects one index series given as two surveys. Each age has its own catchability, so the copy may differ by a
 * constant factor at each age.
 */
import { sum } from '@shared/statistics'
import type { Cell, Survey } from '@shared/stock/stock'

/**
 * The smallest tolerance, on the log scale. It allows for a division by effort, and is far below any survey's
 * noise.
 */
const MIN_TOLERANCE = 0.001
/** Values with more rounding error than this would match by chance, so they are not compared. */
const MAX_TOLERANCE = 0.05
/** The share of values that must match. A copy may have a few revised ones, or a plus group as its oldest age. */
const MIN_SHARE = 2 / 3
const MIN_AGREEMENTS = 8
/** This many values are compared first. That tells most surveys apart, which keeps a hundred long ones quick. */
const QUICK_CHECK_PAIRS = 200

/** A positive value, with how far rounding may have moved its logarithm. */
interface RoundedValue {
  cell: Cell
  value: number
  error: number
}

/** A survey's positive values, by year and age. */
export type IndexSeries = Map<number, RoundedValue>

type SurveyPair = [RoundedValue, RoundedValue]

function digitsOf(value: number): { exponent: number; digits: number } {
  const [mantissa, exponent] = value.toExponential(11).split('e')
  return { exponent: Number(exponent), digits: mantissa.replace('.', '').replace(/0+$/, '').length }
}

/**
 * Finds each value's rounding error. The table's longest values show how many decimals or digits it was rounded to.
 */
export function seriesOf({ cells }: Survey): IndexSeries {
  const positive = cells.flatMap((cell) =>
    cell.value !== null && cell.value > 0 ? [{ cell, value: cell.value, ...digitsOf(cell.value) }] : [],
  )
  const maxDigits = positive.reduce((most, { digits }) => Math.max(most, digits), 0)
  const lastPlace = positive.reduce(
    (last, { exponent, digits }) => Math.min(last, exponent - digits),
    Infinity,
  )
  return new Map(
    positive.map(({ cell, value, exponent }) => {
      const halfUnit = 5 * 10 ** Math.max(lastPlace, exponent - maxDigits)
      return [cell.year * 100_000 + cell.age, { cell, value, error: -Math.log(1 - halfUnit / value) }]
    }),
  )
}

function pairsOf(series: IndexSeries, other: IndexSeries, limit: number): SurveyPair[] {
  const pairs: SurveyPair[] = []
  for (const [key, own] of series) {
    const match = other.get(key)
    if (match && pairs.push([own, match]) >= limit) break
  }
  return pairs
}

/** The largest number of pairs that one common ratio fits, each within its tolerance. */
function countAgreeing(pairs: SurveyPair[], toleranceOf: (pair: SurveyPair) => number): number {
  const limits = pairs.flatMap((pair) =>
    [-1, 1].map((side) => ({ at: Math.log(pair[0].value / pair[1].value) + side * toleranceOf(pair), side })),
  )
  let [open, most] = [0, 0]
  for (const { side } of limits.sort((a, b) => a.at - b.at)) most = Math.max(most, (open -= side))
  return most
}

function isProportional(pairs: SurveyPair[], toleranceOf: (pair: SurveyPair) => number): boolean {
  const telling = pairs.filter((pair) => toleranceOf(pair) <= MAX_TOLERANCE)
  // Small counts recur by chance, so a pair of values counts once in its age.
  const ages = [...Map.groupBy(telling, ([{ cell }]) => cell.age).values()].map((ofAge) => [
    ...new Map(ofAge.map((pair) => [`${pair[0].value} ${pair[1].value}`, pair])).values(),
  ])
  // One pair at each age is used up in setting that age's ratio, so it is no evidence.
  const agreements = sum(ages.map((ofAge) => countAgreeing(ofAge, toleranceOf) - 1))
  return agreements >= Math.max(MIN_AGREEMENTS, MIN_SHARE * sum(ages.map(({ length }) => length - 1)))
}

const withinRounding = ([a, b]: SurveyPair): number => MIN_TOLERANCE + a.error + b.error

function agree(pairs: SurveyPair[]): boolean {
  const isEqual = pairs.every(([a, b]) => a.value === b.value)
  return (
    (isEqual && new Set(pairs.map(([{ value }]) => value)).size >= MIN_AGREEMENTS) ||
    isProportional(pairs, () => MIN_TOLERANCE) ||
    isProportional(pairs, withinRounding)
  )
}

/** If the two match where they overlap, returns the cells of `series` in the overlap. Otherwise returns none. */
export function repeatedCells(series: IndexSeries, other: IndexSeries): Cell[] {
  const first = pairsOf(series, other, QUICK_CHECK_PAIRS)
  const isIdentical = first.length === other.size && first.every(([a, b]) => a.value === b.value)
  if (!isIdentical && !agree(first)) return []
  const pairs = pairsOf(series, other, Infinity)
  return pairs.length === first.length || agree(pairs) ? pairs.map(([{ cell }]) => cell) : []
}

/** How many of their shared values differ by more than units and rounding. */
export function countDiffering(series: IndexSeries, other: IndexSeries): number {
  const ages = Map.groupBy(pairsOf(series, other, Infinity), ([{ cell }]) => cell.age)
  return sum([...ages.values()].map((ofAge) => ofAge.length - countAgreeing(ofAge, withinRounding)))
}
