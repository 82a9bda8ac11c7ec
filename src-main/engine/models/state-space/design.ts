/** The state-space model of one data set, as a graph for the kernel. */
import { grouped } from '@shared/numbers'
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { CATCH } from '@shared/settings/state-space/structure'
import { mean } from '@shared/statistics'
import { InputError } from '@shared/stock/messages'
import { add, GraphBuilder, subtract, times, type CompiledGraph } from '../../laplace/graph/builder'
import { refuseOptions } from '../option-faults'
import type { Assessment } from './data/rules'
import type { Context, Year } from './equations/context'
import { FleetEquations } from './equations/fleet'
import type { NaturalMortality } from './equations/mortality'
import { ParameterSet, type StateSpaceParameter } from './equations/parameters'
import { Population } from './equations/population'

/** The stock starts at about this many times its catch, as it would at an F of 0.3. */
const STOCK_PER_CATCH = 4.5
/** On the log scale. The data then decide all that they can. */
export const WIDE_PRIOR_SD = 5
/** The Hessian has about years × (states in a year)² entries. Past this, a fit would take many minutes. */
export const MAX_HESSIAN_ENTRIES = 4_000_000
export const MAX_PARAMETERS = 500

export interface Design {
  data: Assessment
  settings: StateSpaceSettings
  graph: CompiledGraph
  parameters: StateSpaceParameter[]
  years: Year[]
  mortality: NaturalMortality
  fleets: FleetEquations[]
  /** By age: a log number of the right size, to start from. */
  typicalLogN: number[]
  /** The first year's ages that have a wide prior. */
  unseenAges: number[]
  /** By year: each series' position among the reported values. */
  reported: { logSsb?: number; logMeanF: number; mortality: number }[]
  /** False in a study that an earlier engine began, which goes on with that engine's search. */
  takesShortCuts: boolean
}

/** From each age's mean log catch. A younger age is never scarcer than an older, however little it is caught. */
function typicalLogNumbers({ ages, fleets: [{ observations }] }: Assessment): number[] {
  const byAge = Map.groupBy(observations, ({ age }) => age)
  const levels = ages.map((age) =>
    mean((byAge.get(age) ?? []).map(({ value }) => Math.log(STOCK_PER_CATCH * value))),
  )
  const known = levels.filter(Number.isFinite)
  return levels.map((_, a) => Math.max(...levels.slice(a).filter(Number.isFinite), Math.min(...known)))
}

/** A first-year cohort that is never seen by itself would run off to N = 0 under its flat prior. */
function unseenAges({ ages, years, fleets, structure }: Assessment): number[] {
  const oldest = ages[ages.length - 1]
  const seen = new Set<number>()
  for (const fleet of fleets.filter(({ hasAges }) => hasAges)) {
    for (const { year, age } of fleet.observations) {
      const isPooled =
        age === oldest
          ? year > years[0] && structure.fleets[CATCH].plusGroup
          : fleet.plusGroup && age === fleet.ages[1]
      if (!isPooled) seen.add(age - (year - years[0]))
    }
  }
  // A random walk ties the first recruits to the next year's.
  return ages.filter((age) => !seen.has(age) && !(age === ages[0] && structure.recruitment === 'random-walk'))
}

function refuseIfTooLarge(what: string, size: number, limit: number): void {
  if (size <= limit) return
  throw new InputError({
    code: 'too-large',
    cause: `This state-space model would have ${grouped(size)} ${what}, and the limit is ${grouped(limit)}.`,
    remedy: 'Use fewer years or ages, or let more ages share their parameters.',
  })
}

/** Throws an InputError if the model is too large, or if a fixed value does not suit it. */
export function buildDesign(
  data: Assessment,
  settings: StateSpaceSettings,
  { allowsUnusedFixes = false, takesShortCuts = true } = {},
): Design {
  const { ages, structure } = data
  const statesInYear =
    ages.length * (settings.byAge ? 2 : 1) + new Set(structure.fGroups).size + data.fleets.length
  refuseIfTooLarge('entries in its Hessian', data.years.length * statesInYear ** 2, MAX_HESSIAN_ENTRIES)

  const graph = new GraphBuilder()
  const names = [...data.fleets, ...data.covariates].map(({ name }) => name)
  const parameters = new ParameterSet(graph, settings.fix, names)
  const context: Context = { graph, parameters, data, settings }
  const population = new Population(context)
  const { mortality } = population
  const fleets = data.fleets.map((fleet) => new FleetEquations(context, fleet))
  const reported = data.years.map((year) => {
    for (const fleet of fleets) fleet.addDrift(year)
    const stock = population.nextYear()
    for (const fleet of fleets) fleet.observe(stock)
    const inMean = stock.F.filter(
      (_, a) => ages[a] >= structure.meanFAges[0] && ages[a] <= structure.meanFAges[1],
    )
    return {
      ...(stock.ssb && { logSsb: graph.report(graph.log(stock.ssb)) }),
      logMeanF: graph.report(graph.log(times(1 / inMean.length, add(...inMean)))),
      mortality: graph.report(
        times(1 / mortality.varying.length, add(...mortality.varying.map((a) => stock.M[a]))),
      ),
    }
  })

  const typicalLogN = typicalLogNumbers(data)
  const unseen = unseenAges(data)
  for (const a of unseen.map((age) => age - ages[0]))
    graph.normal(
      [subtract(population.years[0].logN[a], typicalLogN[a])],
      graph.covariance(1, () => WIDE_PRIOR_SD ** 2),
    )

  const compiled = graph.compile()
  refuseIfTooLarge('parameters', compiled.variableCount - compiled.stateCount, MAX_PARAMETERS)
  if (!allowsUnusedFixes) refuseOptions([...parameters.faults()])
  return {
    data,
    settings,
    graph: compiled,
    parameters: parameters.list(),
    years: population.years,
    mortality,
    fleets,
    typicalLogN,
    unseenAges: unseen,
    reported,
    takesShortCuts,
  }
}
