/** The whole model as a graph for the kernel, but for the observed values. Data sets of one layout can share it. */
import { grouped } from '@shared/numbers'
import { CATCH } from '@shared/settings/state-space/structure'
import { InputError } from '@shared/stock/messages'
import { add, GraphBuilder, times, type CompiledGraph, type Node } from '../../../laplace/graph/builder'
import type { OptionFault } from '../../option-faults'
import type { Context, Layout, Year } from './context'
import { FleetEquations } from './fleet'
import type { NaturalMortality } from './mortality'
import { ParameterSet, type StateSpaceParameter } from './parameters'
import { Population } from './population'

/** On the log scale. The data then decide all that they can. */
export const WIDE_PRIOR_SD = 5
/** The Hessian has about years × (states in a year)² entries. Past this, a fit would take many minutes. */
const MAX_HESSIAN_ENTRIES = 4_000_000
const MAX_PARAMETERS = 500
/** A study turns between the model that simulates and those of its estimators. */
const RECENT_COUNT = 4

export interface Equations {
  graph: CompiledGraph
  parameters: StateSpaceParameter[]
  years: Year[]
  mortality: NaturalMortality
  fleets: FleetEquations[]
  /** The first year's ages that have a wide prior, and each one's residual, which still lacks the prior's mean. */
  widePriors: { age: number; residual: Node }[]
  /** By year: each series' position among the reported values. */
  reported: { logSsb?: number; logMeanF: number; mortality: number }[]
  /** The fixed values that do not suit the model. */
  faults: OptionFault[]
}

/** A first-year cohort that is never seen by itself would run off to N = 0 under its flat prior. */
function unseenAges({ ages, years, fleets, structure }: Layout): number[] {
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

function writeEquations(data: Layout, settings: Context['settings']): Equations {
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

  const widePriors = unseenAges(data).map((age) => {
    const variance = graph.covariance(1, () => WIDE_PRIOR_SD ** 2)
    return { age, residual: graph.normal([population.years[0].logN[age - ages[0]]], variance)[0] }
  })

  const compiled = graph.compile()
  refuseIfTooLarge('parameters', compiled.variableCount - compiled.stateCount, MAX_PARAMETERS)
  return {
    graph: compiled,
    parameters: parameters.list(),
    years: population.years,
    mortality,
    fleets,
    widePriors,
    reported,
    faults: [...parameters.faults()],
  }
}

let recent: { key: string; equations: Equations }[] = []

/**
 * Throws an InputError if the model is too large. A study's replicates differ only in their values, so the last few
 * results are kept, and no caller may change one.
 */
export function equationsOf(layout: Layout, settings: Context['settings']): Equations {
  const key = JSON.stringify([layout, settings])
  const found = recent.find((one) => one.key === key) ?? { key, equations: writeEquations(layout, settings) }
  recent = [found, ...recent.filter((one) => one !== found)].slice(0, RECENT_COUNT)
  return found.equations
}
