/** Refits with the last years taken off, to see whether each new year revises the past the same way. */
import type { Chance, Finding, Peel, Retrospective } from '@shared/results/checks'
import type { CohortValue } from '@shared/results/fit'
import { counted, fixed, listed, range } from '@shared/numbers'
import { PEELS } from '@shared/settings/fit'
import { mean, median } from '@shared/statistics'
import type { Point, SimulableModel } from '../../models/model'
import { streamFor } from '../../numerics/random'
import { ALONE } from '../../team'
import { chanceInWords, chanceOf, isRare } from './chance'
import { isUsable, failureNote, finding, refit, type CheckContext, type FitContext } from './context'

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

/** Mohn's ρ of one quantity. */
export interface Revision {
  name: string
  rho: number
  isJudged: boolean
}

/** Above 1 beyond the usual limits. */
const excessOf = ({ rho, isJudged }: Revision): number =>
  isJudged ? rho / (rho > 0 ? USUAL_RHO.high : USUAL_RHO.low) : 0

/**
 * Sound stocks often pass the usual limits, so a caution also needs a ρ that simulated data seldom reach. `simulate`
 * gives the revisions in one such data set, or none if its refits fail.
 */
export function judgeRevisions(
  context: FitContext,
  {
    revisions,
    tried,
    used,
    simulate,
  }: { revisions: Revision[]; tried: number; used: number; simulate: (replicate: number) => Revision[] },
): Finding & { chance?: Chance } {
  const failures = failureNote(tried - used, tried)
  if (tried === 0) return finding('skipped', `It needs surveys that span more than ${MIN_YEARS_LEFT} years.`)
  if (revisions.length === 0) return finding('skipped', 'No peel could be compared.', failures)

  const values = revisions.map(({ name, rho }) => `${rho > 10 ? 'over 10' : fixed(rho, 2)} for ${name}`)
  const stated = `Mohn's ρ over ${counted(used, 'peel')} is ${listed(values)}`
  const unusual = revisions.filter((one) => excessOf(one) > 1)
  if (unusual.length === 0) {
    const judged = revisions.filter(({ isJudged }) => isJudged).map(({ name }) => name)
    const past = judged.length < revisions.length ? judged.join(' or ') : 'the past'
    return finding('pass', `${stated}: new years do not revise ${past} much in one direction.`, failures)
  }
  const directions = unusual.map(({ name, rho }) => `${name} ${rho > 0 ? 'down' : 'up'}`)
  const revised = `${stated}: later data revise ${directions.join(' and ')}.`
  // Whatever its cause, nobody should pass over a stock that later data halve.
  if (revisions[0].rho > 1)
    return finding('caution', revised, 'The shorter series may not fix the size of the stock.', failures)

  const largestExcess = (all: Revision[]): number => Math.max(...all.map(excessOf))
  const chance = chanceOf(context, largestExcess(revisions), (replicate) => {
    const simulated = simulate(replicate)
    return simulated.length > 0 ? largestExcess(simulated) : null
  })
  const [status, meaning] = isRare(chance)
    ? (['caution', 'Look for a trend in catchability, mortality or unreported catch.'] as const)
    : (['pass', 'Expect the latest estimates to change.'] as const)
  return { ...finding(status, revised, chanceInWords(chance), meaning, failures), chance }
}

function peelsOf(context: CheckContext, model: SimulableModel, values: Point, lastYears: number[]): Peel[] {
  const whole = model.seriesAt(values)
  return context.team.map(lastYears.length, (position): Peel => {
    const lastYear = lastYears[position]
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
}

function revisionsOf(peels: Peel[]): Revision[] {
  const [numbers, fishing] = [mohnsRho(peels, 'numbers'), mohnsRho(peels, 'fishingMortality')]
  if (numbers === null) return []
  return [
    { name: 'numbers', rho: numbers, isJudged: true },
    ...(fishing === null ? [] : [{ name: 'fishing mortality', rho: fishing, isJudged: true }]),
  ]
}

export function checkRetrospective(context: CheckContext, peelCount = PEELS.usual.cohort): Retrospective {
  const { model, best, seed } = context
  const last = model.lastDataYear()
  const first = model.observations().reduce((least, { year }) => Math.min(least, year), last)
  const lastYears = range(peelCount)
    .map((taken) => last - 1 - taken)
    .filter((year) => year - first + 1 >= MIN_YEARS_LEFT)
  const peels = peelsOf(context, model, best.values, lastYears)
  const simulate = model.simulatorOf(best.values)
  const judged = judgeRevisions(context, {
    revisions: revisionsOf(peels),
    tried: peels.length,
    used: peels.filter(({ numbers }) => numbers.length > 0).length,
    simulate(replicate) {
      const simulated = simulate(streamFor(seed, 'selfTest', replicate))
      const values = refit(simulated, (_, optima, ending) =>
        isUsable(context, ending) ? optima.best.values : null,
      )
      return values ? revisionsOf(peelsOf({ ...context, team: ALONE }, simulated, values, lastYears)) : []
    },
  })
  const rho = { numbers: mohnsRho(peels, 'numbers'), fishingMortality: mohnsRho(peels, 'fishingMortality') }
  return { ...judged, peels, mohnsRho: rho }
}
