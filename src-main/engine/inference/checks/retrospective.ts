/** Refits with the last years taken off, to see whether each new year revises the past the same way. */
import type { Peel, Retrospective } from '@shared/results/checks'
import type { CohortValue } from '@shared/results/fit'
import { counted, fixed, range } from '@shared/numbers'
import { mean, median } from '@shared/statistics'
import { isUsable, eachWithProgress, failureNote, finding, refit, type CheckContext } from './context'

const MAX_PEELS = 5
export const MIN_YEARS_LEFT = 6
/** The rule of thumb of Hurtado-Ferro and others (2015) for long-lived stocks. */
const USUAL_RHO = { low: -0.15, high: 0.2 }

type Differences = Peel['numbers']

/** A peel lacks the cohorts that it has not yet seen, so only the cells that both fits have are compared. */
function differences(
  peeled: CohortValue[],
  whole: CohortValue[],
  lastYear: number,
  summarise: (values: number[]) => number,
): Differences {
  const keyOf = ({ year, cohort }: CohortValue): string => `${year} ${cohort}`
  const wholeValues = new Map(whole.map((cell) => [keyOf(cell), cell.value]))
  const shared = peeled.filter((cell) => cell.year <= lastYear && (wholeValues.get(keyOf(cell)) ?? 0) > 0)
  return [...Map.groupBy(shared, ({ year }) => year)].map(([year, cells]) => {
    const reference = summarise(cells.map((cell) => wholeValues.get(keyOf(cell)) ?? 0))
    return { year, difference: summarise(cells.map(({ value }) => value)) / reference - 1 }
  })
}

/** With no catch the scale of each fit is arbitrary, so they are matched in their first year. */
function matchedAtStart(series: Differences): Differences {
  return series.map(({ year, difference }) => ({
    year,
    difference: (1 + difference) / (1 + series[0].difference) - 1,
  }))
}

function mohnsRho(peels: Peel[], quantity: 'numbers' | 'fishingMortality'): number | null {
  const ends = peels.flatMap((one) => one[quantity].filter(({ year }) => year === one.lastYear))
  return ends.length === 0 ? null : mean(ends.map(({ difference }) => difference))
}

export function checkRetrospective(context: CheckContext): Retrospective {
  const { model, best } = context
  const whole = model.seriesAt(best.values)
  const last = model.lastDataYear()
  const first = model.observations().reduce((least, { year }) => Math.min(least, year), last)
  const lastYears = range(MAX_PEELS)
    .map((taken) => last - 1 - taken)
    .filter((year) => year - first + 1 >= MIN_YEARS_LEFT)

  const peels = eachWithProgress(context, lastYears, (lastYear): Peel => {
    const peeled = model.upToYear(lastYear)
    const fitted =
      peeled &&
      refit(peeled, (likelihood, optima, ending): Peel => {
        const tables = peeled.seriesAt(optima.best.values)
        const numbers = differences(tables.numbers, whole.numbers, lastYear, mean)
        return {
          lastYear,
          ending,
          tau: likelihood.tauAt(optima.best.values),
          numbers: peeled.scaleIsArbitrary ? matchedAtStart(numbers) : numbers,
          fishingMortality: differences(tables.fishingMortality, whole.fishingMortality, lastYear, median),
        }
      })
    const unused = { numbers: [], fishingMortality: [] }
    if (!fitted) return { lastYear, ending: 'failed', tau: null, ...unused }
    return isUsable(context, fitted.ending) ? fitted : { ...fitted, ...unused }
  })

  const rho = { numbers: mohnsRho(peels, 'numbers'), fishingMortality: mohnsRho(peels, 'fishingMortality') }
  const used = peels.filter(({ numbers }) => numbers.length > 0).length
  const failures = failureNote(peels.length - used, peels.length)
  const found = { peels, mohnsRho: rho }
  if (peels.length === 0)
    return {
      ...finding('skipped', `It needs surveys that span more than ${MIN_YEARS_LEFT} years.`),
      ...found,
    }
  if (rho.numbers === null) return { ...finding('skipped', 'No peel could be compared.', failures), ...found }

  const shown = (value: number): string => (value > 10 ? 'over 10' : fixed(value, 2))
  const fishing =
    rho.fishingMortality === null ? '' : ` and ${shown(rho.fishingMortality)} for fishing mortality`
  const stated = `Mohn's ρ over ${counted(used, 'peel')} is ${shown(rho.numbers)} for numbers${fishing}`
  const quantities = [
    ['numbers', rho.numbers],
    ['fishing mortality', rho.fishingMortality ?? 0],
  ] as const
  const revisions = quantities
    .filter(([, value]) => value < USUAL_RHO.low || value > USUAL_RHO.high)
    .map(([name, value]) => `${name} ${value > 0 ? 'down' : 'up'}`)
  if (revisions.length === 0) {
    return {
      ...finding('pass', `${stated}: new years do not revise the past much in one direction.`, failures),
      ...found,
    }
  }
  const advice =
    rho.numbers > 1
      ? 'The shorter series may not fix the size of the stock.'
      : 'Look for a trend in catchability, mortality or unreported catch.'
  return {
    ...finding('caution', `${stated}: later data revise ${revisions.join(' and ')}.`, advice, failures),
    ...found,
  }
}
