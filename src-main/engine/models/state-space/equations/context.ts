import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { add, times, type GraphBuilder, type Node, type Sum } from '../../../laplace/graph/builder'
import type { Observed } from '../data/observations'
import type { Assessment, ObservedFleet } from '../data/rules'
import type { ParameterSet } from './parameters'

export interface FleetLayout extends Omit<ObservedFleet, 'observations'> {
  observations: Omit<Observed, 'value'>[]
}

/** A data set without its observed values, or where its structure came from. */
export interface Layout extends Omit<Assessment, 'fleets' | 'notices' | 'structure'> {
  structure: Omit<Assessment['structure'], 'file'>
  fleets: FleetLayout[]
}

/** What the equations are written with. */
export interface Context {
  graph: GraphBuilder
  parameters: ParameterSet
  data: Layout
  settings: Omit<StateSpaceSettings, 'structure'>
}

/** One year of the stock. Lists are by age, counted from the first. */
export interface Year {
  /** Counted from the first. */
  t: number
  logN: Node[]
  /** Null at an age without fishing. */
  logF: (Node | null)[]
  F: Sum[]
  M: Sum[]
  Z: Sum[]
  ssb?: Sum
}

/** 1, x, x² and so on, `count` of them. */
export function powersOf(graph: GraphBuilder, x: Node, count: number): Sum[] {
  const powers: Sum[] = [1]
  while (powers.length < count) powers.push(graph.valueOf(graph.product(x, powers[powers.length - 1])))
  return powers
}

/** Σ weight × N × exp(-what has died), over the ages whose weight is above 0. */
export function weighedNumbers(
  graph: GraphBuilder,
  { logN }: Pick<Year, 'logN'>,
  weights: number[],
  deaths: (a: number) => Sum,
): Sum {
  return add(
    ...weights.map((weight, a) =>
      weight > 0 ? times(weight, graph.exp(add(logN[a], times(-1, deaths(a))))) : 0,
    ),
  )
}
