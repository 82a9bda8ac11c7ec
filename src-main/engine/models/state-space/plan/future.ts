/** A fit's past and future as one model, and its simulated data sets. docs/planning.md states the assumptions. */
import { range } from '@shared/numbers'
import { FUTURE_F_MEMORY } from '@shared/settings/plan'
import { CATCH, type Structure } from '@shared/settings/state-space/structure'
import { mean } from '@shared/statistics'
import { BIOLOGY_TABLES } from '@shared/stock/stock'
import { graphKernels } from '../../../laplace/graph/wasm'
import type { RandomStream } from '../../../numerics/random'
import { RECENT_YEARS } from '../../future-surveys'
import type { Effort, ReplicateSimulator } from '../../interface'
import type { Observed } from '../data/observations'
import type { Assessment, ObservedFleet } from '../data/rules'
import type { Grid } from '../data/tables'
import { buildDesign, type Design } from '../design'
import { StateSpaceLikelihood } from '../likelihood'
import { pointOf, type FittedStock } from '../simulate/fitted'
import { recentMeans, type FutureSetup, type Habit } from './outlook'

/** The parts of a data set that have streams of their own. Part 0 is the test's. */
const PARTS = { errors: 1, fishery: 2 }

/** Their values only hold a place, which a simulation fills. */
function futureObservations({ name, lastYear, cycle }: Habit, { years, cv }: Effort): Observed[] {
  return range(years).flatMap((k) =>
    cycle[k % cycle.length].map((one) => ({
      ...one,
      year: lastYear + 1 + k,
      errorScale: name === CATCH ? 1 : cv,
    })),
  )
}

/** Each has a q of its own, in groups numbered past all the others. */
function addedSurveys({ data, habits, copied }: FutureSetup, effort: Effort): ObservedFleet[] {
  const source = data.fleets[copied]
  const groupCount =
    2 + Math.max(0, ...data.fleets.flatMap(({ qGroups }) => qGroups.map((group) => group ?? 0)))
  const prefix = data.fleets.map(({ name }) => name).join()
  return range(effort.surveys).map((copy) => ({
    ...source,
    name: `${prefix} ${copy}`,
    qGroups: source.qGroups.map((group) => (copy + 1) * groupCount + (group ?? groupCount - 1)),
    observations: futureObservations(habits[copied], effort),
  }))
}

/** The last period of recruitment goes on, and so does a scale on the last catch. */
function futureStructure(
  { data: { structure, years }, habits: [{ lastYear }] }: FutureSetup,
  effort: Effort,
): Structure {
  const scaled = structure.catchScaling.filter(({ year }) => year <= lastYear)
  const last = scaled.filter(({ year }) => year === lastYear)
  return {
    ...structure,
    recruitmentBreaks: structure.recruitmentBreaks.filter((year) => year < years[years.length - 1]),
    catchScaling: scaled.concat(
      last.flatMap(({ groups }) => range(effort.years).map((k) => ({ year: lastYear + 1 + k, groups }))),
    ),
  }
}

interface FutureModel {
  design: Design
  /** The survey that each added one copies. */
  sources: Map<string, string>
}

function futureModel(setup: FutureSetup, effort: Effort): FutureModel {
  const { data, model, habits, copied } = setup
  const ahead = range(effort.years)
  const extended = (grid: Grid): Grid => [...grid, ...ahead.map(() => recentMeans(grid))]
  const added = addedSurveys(setup, effort)
  const future: Assessment = {
    ...data,
    years: range(data.years.length + effort.years).map((t) => data.years[0] + t),
    mortality: extended(data.mortality),
    covariates: data.covariates.map(({ name, values }) => ({
      name,
      values: [...values, ...ahead.map(() => mean(values.slice(-RECENT_YEARS)))],
    })),
    fleets: data.fleets
      .map((fleet, at) => ({
        ...fleet,
        observations: fleet.observations.concat(
          habits[at].continues ? futureObservations(habits[at], effort) : [],
        ),
      }))
      .concat(added.filter(({ observations }) => observations.length > 0)),
  }
  for (const table of BIOLOGY_TABLES) future[table] &&= extended(future[table])
  future.structure = futureStructure(setup, effort)

  const all = [...habits, ...added.map(({ name }) => ({ ...habits[copied], name }))]
  const those = (key: 'hasYearEffects' | 'hasDrift'): string[] =>
    all.filter((one) => one[key]).map(({ name }) => name)
  return {
    design: buildDesign(future, { ...model, yearEffects: those('hasYearEffects'), drift: those('hasDrift') }),
    sources: new Map(added.map(({ name }) => [name, habits[copied].name])),
  }
}

/**
 * Adds years of F and recruits. A free random walk would give absurd stocks, and a constant F would be too easy to
 * follow, so log F takes steps resampled from its own and is drawn back to its recent mean.
 */
function withFuture(fitted: FittedStock, years: number, random: RandomStream): FittedStock {
  const past = fitted.logF
  const usual = recentMeans(past)
  const trend = usual.map((_, a) => (past[past.length - 1][a] - past[0][a]) / (past.length - 1))
  const [logN, logF] = [[...fitted.logN], [...past]]
  const pick = (count: number): number => Math.floor(count * random.uniform())
  for (let k = 0; k < years; k++) {
    const t = 1 + pick(past.length - 1)
    logF.push(
      logF[logF.length - 1].map(
        (last, a) => usual[a] + FUTURE_F_MEMORY * (last - usual[a]) + past[t][a] - past[t - 1][a] - trend[a],
      ),
    )
    // Only its recruits are kept: the simulation draws the older ages.
    logN.push(fitted.logN[pick(past.length)])
  }
  return { ...fitted, logN, logF }
}

export function futureSimulator(setup: FutureSetup): ReplicateSimulator {
  // A batch's data sets all have one effort, and so one graph.
  let last: (FutureModel & { effort: Effort }) | undefined
  return {
    check(largest) {
      for (const { effort } of largest) futureModel(setup, effort)
      return setup.model
    },
    withReplicate({ effort, tau, streamOf }, use) {
      if (last?.effort !== effort) last = { ...futureModel(setup, effort), effort }
      const { design, sources } = last
      const truth = pointOf(design, withFuture(setup.fitted, effort.years, streamOf(PARTS.fishery)), sources)
      return graphKernels.lend((kernel) => {
        const likelihood = new StateSpaceLikelihood(kernel, design)
        return use(
          likelihood,
          likelihood.simulatorOf()(likelihood.withTau(truth, tau), streamOf(PARTS.errors)),
        )
      })
    },
  }
}
