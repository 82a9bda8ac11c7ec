/** What the outer searches share. */
import type { FitSettings } from '@shared/settings/fit'
import type { Exit } from '../optimise/driver'
import type { OptimiseResult } from '../optimise/optimise'
import { copyOf } from '../optimise/vectors'
import type { Curvature } from './curvature'
import { LaplaceObjective } from './objective'
import { bySlot, type LaplaceProblem } from './problem'

export const GAIN_TOLERANCE = 1e-7

/** What earlier searches found, by which `Scoring` can end sooner. No other search needs them. */
export interface ShortCuts {
  /** The search may give up once it cannot reach this log-likelihood. */
  toBeat?: number
  /** An optimum with that log-likelihood, by variable. The search may give up on its way back there. */
  known?: Float64Array
  /** From a point nearby. */
  curvature?: Curvature
}

/** A search over the slots of the free parameters. A slot whose bounds are equal is left alone. */
export interface OuterSearch extends ShortCuts {
  objective: LaplaceObjective
  start: Float64Array
  lower: Float64Array
  upper: Float64Array
  gainTolerance: number
  maxSteps?: number
  startsNearOptimum?: boolean
}

export interface SearchOptions extends ShortCuts {
  /** The variables that stay as they are at the start. */
  hold?: readonly number[]
  /** The quasi-Newton search stops when it expects to gain less log-likelihood than this. */
  gainTolerance?: number
  /** The search may end as soon as it is plain that it cannot reach this log-likelihood. */
  toBeat?: number
  /** If so, the search trusts the exact Hessian from its first step. */
  startsNearOptimum?: boolean
}

export interface SearchEnd {
  x: Float64Array
  exit: Exit
  /** The value at x, if the search's last act was to find it with a tight inner solution. */
  tightValue?: number
  curvature?: Curvature
}

/** Sets up a search from `start`, which has a value for each variable. */
export function outerSearch(
  likelihood: LaplaceProblem,
  inner: FitSettings['inner'],
  start: Float64Array,
  { hold = [], gainTolerance = GAIN_TOLERANCE, toBeat, known, curvature }: SearchOptions = {},
): OuterSearch {
  const { map } = likelihood
  const x = bySlot(map, start)
  const [lower, upper] = [copyOf(map.lower), copyOf(map.upper)]
  for (let slot = 0; slot < x.length; slot++) {
    if (map.integrated[slot] || hold.includes(map.variableOf[slot])) lower[slot] = upper[slot] = x[slot]
  }
  const objective = new LaplaceObjective(likelihood, inner, start)
  return { objective, start: x, lower, upper, gainTolerance, toBeat, known, curvature }
}

/** How a search by a method of the library ended, in a fit's terms. */
export function endOf({ x, reason, error }: OptimiseResult): SearchEnd {
  if (reason === 'objective-error') throw error
  if (reason === 'converged' || reason === 'infeasible-start') return { x, exit: reason }
  return { x, exit: reason === 'evaluation-limit' ? 'step-limit' : 'no-descent' }
}
