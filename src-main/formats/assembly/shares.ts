/** Tables that give each year's shares at age, where numbers are wanted. */
import { describeRuns, runsOf } from '@shared/settings/option-text'
import { sum } from '@shared/statistics'
import type { AgeTable, Stock } from '@shared/stock/stock'
import type { Fleet } from '../fleets/sum'
import { quoted, type ReadLog } from '../read-log'
import { addDoubt, AS_WRITTEN_FLAG } from './doubts'

const WHOLES = [1, 100, 1000, 1e4, 1e5, 1e6]

/**
 * The ways in which a year's sum can stand to the whole, each with the years in a row that rule out chance: exactly;
 * after rounding to whole percents; and with an age or two cut off. The looser ones must hold in most years.
 */
const MATCHES = [
  { low: 0.9975, high: 1.0025, minYears: 4, minShare: 0, maxWhole: Infinity },
  { low: 0.965, high: 1.035, minYears: 2, minShare: 0.85, maxWhole: 1000 },
  { low: 0.85, high: 1.01, minYears: 10, minShare: 1, maxWhole: 1000 },
]

interface Shares {
  whole: number
  years: number[]
  isEveryYear: boolean
}

function findShares({ cells }: AgeTable): Shares | undefined {
  const positive = cells.filter(({ value }) => (value ?? 0) > 0)
  const totals = [...Map.groupBy(positive, ({ year }) => year)].map(([year, own]) => ({
    year,
    total: sum(own.map(({ value }) => value ?? 0)),
    youngest: own[0].value,
  }))
  // A table of one age, or one that is the same in every year, may have a steady sum by design.
  if (positive.length === totals.length || totals.every(({ youngest }) => youngest === totals[0].youngest))
    return undefined
  const found = WHOLES.flatMap((whole) =>
    MATCHES.filter(({ maxWhole }) => whole <= maxWhole).flatMap(({ low, high, minYears, minShare }) => {
      const within = totals.filter(({ total }) => total >= low * whole && total <= high * whole)
      const years = within.map(({ year }) => year)
      const isLongEnough = runsOf(years).some(([first, last]) => last - first + 1 >= minYears)
      return isLongEnough && years.length >= minShare * totals.length
        ? [{ whole, years, isEveryYear: years.length === totals.length }]
        : []
    }),
  )
  return found.toSorted((a, b) => b.years.length - a.years.length).at(0)
}

function describe({ whole, years, isEveryYear }: Shares): string {
  return `adds up to about ${whole} in ${isEveryYear ? 'every year' : describeRuns(years)}, so it holds shares at age and not numbers.`
}

/** The sum of `fleets` hides that one of them is in shares. */
export function nameShares(stock: Stock, fleets: Fleet[], log: ReadLog): void {
  const whole = findShares(stock.catch)
  const fleet = whole ? undefined : fleets.find(({ table }) => findShares(table)?.isEveryYear)
  const ofCatch = fleet ? findShares(fleet.table) : whole
  if (ofCatch) {
    addDoubt(stock, log, {
      code: 'catch-as-shares',
      message: `The catch${fleet ? ` in ${fleet.name}` : ''} ${describe(ofCatch)} Without the size of each year's catch, no fit can tell fishing from natural mortality. Multiply each year's shares by its total catch in numbers. If these are numbers, take the data as written.`,
      flag: AS_WRITTEN_FLAG,
      place: (fleet?.table ?? stock.catch).source,
    })
  }
  for (const survey of stock.surveys.filter(({ leftOut }) => leftOut === undefined)) {
    const shares = findShares(survey)
    if (!shares) continue
    addDoubt(stock, log, {
      code: 'survey-as-shares',
      message: `Survey ${quoted(survey.name)} ${describe(shares)} It then says nothing of the stock's rise and fall, which can pose as changes in mortality. Multiply each year's shares by its total index, or leave the survey out.`,
      place: survey.source,
    })
  }
}
