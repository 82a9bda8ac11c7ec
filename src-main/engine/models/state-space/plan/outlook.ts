/** What a fit says about its own future: the habits of its fleets, and the recent means of its inputs. */
import { distinct, extent } from '@shared/numbers'
import type { FutureSurvey } from '@shared/runs/plan/schema'
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { CATCH } from '@shared/settings/state-space/structure'
import { mean } from '@shared/statistics'
import { chooseSurvey, RECENT_YEARS, refuseIfNoneContinues } from '../../future-surveys'
import type { Future, PlanSetup, Point } from '../../interface'
import type { Observed } from '../data/observations'
import type { Assessment } from '../data/rules'
import type { Grid } from '../data/tables'
import type { ModelledFleet } from '../design'
import type { StateSpaceLikelihood } from '../likelihood'
import { fittedAtPoint, type FittedStock } from '../simulate/fitted'

export interface Habit {
  name: string
  continues: boolean
  /** Its future begins after this year. */
  lastYear: number
  /** Its observations in each of its last years, which the future repeats in turn. */
  cycle: Observed[][]
  hasYearEffects: boolean
  hasDrift: boolean
}

/** A fit, as plain data for the workers that simulate its future. */
export interface FutureSetup extends PlanSetup {
  model: StateSpaceSettings
  data: Assessment
  fitted: FittedStock
  /** By fleet, the catch first. */
  habits: Habit[]
  /** The fleet that added surveys copy. */
  copied: number
}

/** By age. */
export function recentMeans(grid: Grid): number[] {
  return grid[0].map((_, a) => mean(grid.slice(-RECENT_YEARS).map((row) => row[a])))
}

const yearsOf = ({ fleet }: ModelledFleet): [number, number] =>
  extent(fleet.observations.map(({ year }) => year))

/** From its own last years, so that a survey that has ended can still be copied. */
function habitOf(modelled: ModelledFleet, lastCatchYear: number): Habit {
  const { name, observations } = modelled.fleet
  const [first, latest] = yearsOf(modelled)
  const continues = latest > lastCatchYear - RECENT_YEARS
  const lastYear = Math.max(latest, lastCatchYear)
  const end = continues ? lastYear : latest
  const length = Math.min(RECENT_YEARS, end - first + 1)
  const cycle = Array.from({ length }, (_, k) =>
    observations.filter(({ year }) => year === end - length + 1 + k),
  )
  const [hasYearEffects, hasDrift] = [modelled.yearEffects !== undefined, modelled.drift.size > 0]
  return { name, continues, lastYear, cycle, hasYearEffects, hasDrift }
}

function describeSurvey(
  { name, continues, cycle }: Habit,
  modelled: ModelledFleet,
  point: Point,
): FutureSurvey {
  const { fleet, observations, yearEffects } = modelled
  const ages = distinct(cycle.flat().map(({ age }) => age))
  const yearsRun = cycle.filter((seen) => seen.length > 0).length
  const logSigmas = observations
    .filter(({ age }) => ages.includes(age))
    .map(({ logSigma }) => point[logSigma.index])
  return {
    name,
    continues,
    classes: fleet.hasAges ? ages : [],
    yearShare: yearsRun / cycle.length,
    indexShare: cycle.flat().length / (yearsRun * ages.length),
    sigma: mean(logSigmas.map(Math.exp)),
    omega: yearEffects ? Math.sqrt(point[yearEffects.index]) : 0,
  }
}

export function futureOf(likelihood: StateSpaceLikelihood, point: Point, survey?: string): Future {
  const { design } = likelihood
  const { data, settings, fleets } = design
  const [, lastYear] = yearsOf(fleets[0])
  const habits = fleets.map((fleet) => habitOf(fleet, lastYear))
  const surveys = habits.flatMap((habit, at) =>
    habit.name === CATCH ? [] : describeSurvey(habit, fleets[at], point),
  )
  refuseIfNoneContinues(surveys)
  const copied = 1 + chooseSurvey(surveys, survey)
  const fitted = fittedAtPoint(design, point)
  const [logF, natural] = [fitted.logF, data.mortality].map(recentMeans)
  const rates = data.ages.map((age, a) => ({
    class: age,
    fishing: data.structure.fGroups[a] === null ? 0 : Math.exp(logF[a]),
    natural: natural[a],
  }))
  const largestTau = likelihood.largestTauAt(point)
  const setup: FutureSetup = { model: settings, largestTau, data, fitted, habits, copied }
  return {
    setup,
    facts: { lastYear, recruitments: data.years.length, rates, surveys, copied: habits[copied].name },
  }
}
