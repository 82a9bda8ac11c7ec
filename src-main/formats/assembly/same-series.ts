/** Whether two surveys hold one series. Each age has its own catchability, so each may be in its own unit. */
import { sum } from '@shared/statistics'
import type { Cell, Survey } from '@shared/stock/stock'

/** The least difference allowed, on the log scale: enough for a division by effort, far below any survey's noise. */
const MIN_TOLERANCE = 0.001
/** Values that are rounded more coarsely than this agree with too much to show anything. */
const MAX_TOLERANCE = 0.05
/** A copy may have a few revised values, or an oldest age that sums the rest. */
const MIN_SHARE = 2 / 3
const MIN_AGREEMENTS = 8
/** Most pairs of surveys are told apart by their first values, which keeps a hundred long ones quick. */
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

/** A table is rounded to some decimals or to some digits, and its longest values show how many. */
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

/** The most pairs that one ratio suits, within their tolerances. */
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
  // One pair of each age only sets its ratio.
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

/** The cells of `series` that `other` has too, if the two are one series there. Otherwise none. */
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
