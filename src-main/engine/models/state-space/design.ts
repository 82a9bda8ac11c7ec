/** The state-space model of one data set: its equations, with the observed values put in. */
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { mean } from '@shared/statistics'
import { refuseOptions } from '../option-faults'
import type { Observed } from './data/observations'
import type { Assessment, ObservedFleet } from './data/rules'
import type { Layout } from './equations/context'
import { equationsOf, type Equations } from './equations/equations'
import type { FleetEquations, ObservationEquation } from './equations/fleet'

/** The stock starts at about this many times its catch, as it would at an F of 0.3. */
const STOCK_PER_CATCH = 4.5

export interface ModelledObservation extends Observed, Omit<ObservationEquation, 'position'> {
  fleet: string
}

export interface ModelledFleet extends Pick<FleetEquations, 'drift' | 'yearEffects' | 'firstYear'> {
  fleet: ObservedFleet
  observations: ModelledObservation[]
}

export interface Design extends Omit<Equations, 'fleets' | 'widePriors' | 'faults'> {
  data: Assessment
  settings: StateSpaceSettings
  fleets: ModelledFleet[]
  /** By age: a log number of the right size, to start from. */
  typicalLogN: number[]
  /** The first year's ages that have a wide prior. */
  unseenAges: number[]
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

function layoutOf({ notices, fleets, structure: { file, ...structure }, ...rest }: Assessment): Layout {
  return {
    ...rest,
    structure,
    fleets: fleets.map((fleet) => ({
      ...fleet,
      observations: fleet.observations.map(({ year, age, timing, errorScale }) => ({
        year,
        age,
        timing,
        errorScale,
      })),
    })),
  }
}

function modelled(
  { drift, yearEffects, firstYear, observations }: FleetEquations,
  fleet: ObservedFleet,
): ModelledFleet {
  return {
    fleet,
    drift,
    yearEffects,
    firstYear,
    observations: observations.map(({ position, residual, logSigma, logQ }) => {
      const { year, age, value, timing, errorScale } = fleet.observations[position]
      return { year, age, value, timing, errorScale, fleet: fleet.name, residual, logSigma, logQ }
    }),
  }
}

/** Throws an InputError if the model is too large, or if a fixed value does not suit it. */
export function buildDesign(
  data: Assessment,
  settings: StateSpaceSettings,
  { allowsUnusedFixes = false, takesShortCuts = true } = {},
): Design {
  const { structure, ...additions } = settings
  const { graph, widePriors, faults, ...equations } = equationsOf(layoutOf(data), additions)
  if (!allowsUnusedFixes) refuseOptions(faults)
  const fleets = equations.fleets.map((fleet, row) => modelled(fleet, data.fleets[row]))
  const typicalLogN = typicalLogNumbers(data)
  const offset = graph.offset.slice()
  for (const { observations } of fleets)
    for (const { residual, value } of observations) offset[residual.index] -= Math.log(value)
  for (const { age, residual } of widePriors) offset[residual.index] -= typicalLogN[age - data.ages[0]]
  return {
    ...equations,
    data,
    settings,
    graph: { ...graph, offset },
    fleets,
    typicalLogN,
    unseenAges: widePriors.map(({ age }) => age),
    takesShortCuts,
  }
}
