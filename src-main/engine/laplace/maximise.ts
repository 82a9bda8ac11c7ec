/** The outer search: from a starting point to the nearest maximum of the Laplace approximation. */
import type { FitSettings } from '@shared/settings/fit'
import type { Exit } from '../optimise/driver'
import { findMethod } from '../optimise/registry'
import { copyOf } from '../optimise/vectors'
import type { Curvature } from './curvature'
import { searchByGradient } from './gradient-search'
import { searchByGss } from './gss-search'
import { TIGHT } from './objective'
import { outerSearch, type OuterSearch, type SearchOptions } from './outer-search'
import type { LaplaceProblem } from './problem'
import { searchByQuasiNewton } from './quasi-newton-search'

export interface Optimisers extends Pick<FitSettings, 'outer' | 'inner' | 'innerTolerance'> {
  /** Makes the default outer search give up sooner. */
  maxSteps?: number
  /**
   * Set if only the highest peak's parameters are wanted. A fit may then leave any other peak rough, once it is
   * plain that it cannot win, and the log-likelihood and random effects as they were predicted by its last step.
   */
  estimatesOnly?: boolean
}

export const DEFAULT_OPTIMISERS: Optimisers = { outer: 'bfgs', inner: 'newton', innerTolerance: null }

export function areDefault({ outer, inner }: Optimisers): boolean {
  return outer === DEFAULT_OPTIMISERS.outer && inner === DEFAULT_OPTIMISERS.inner
}

export interface LocalOptimum {
  /** A value for each variable, with the random effects at their mode. */
  values: Float64Array
  /** -Infinity if no point was feasible. */
  logLik: number
  exit: Exit
  /** What the search knew of the likelihood's shape there. */
  curvature?: Curvature
}

interface OwnSearch {
  /** A model's quicker way to the same optimum. Null if it has none for these optimisers, or that has failed. */
  ownSearch?(start: Float64Array, optimisers: Optimisers, options?: SearchOptions): LocalOptimum | null
}

/** Two searches that end this near in log-likelihood have found the same optimum. */
export const SAME_OPTIMUM = 1e-3

export const hasConverged = ({ exit }: LocalOptimum): boolean => exit === 'converged'

/** The first, unless the other is clearly higher. One that did not converge may be on a spike, whose height means nothing. */
export function better(one: LocalOptimum, other: LocalOptimum): LocalOptimum {
  if (hasConverged(one) !== hasConverged(other)) return hasConverged(one) ? one : other
  return other.logLik > one.logLik + SAME_OPTIMUM ? other : one
}

/** Why a fit failed, in an analyst's words. */
export const EXIT_REASONS: Record<Exclude<Exit, 'converged'>, string> = {
  'step-limit': 'the search ran out of steps',
  'no-descent': 'the search stalled short of a peak',
  'infeasible-start': 'the likelihood could not be evaluated at the starting values',
}

/** Maximises the Laplace approximation from `start`, which has a value for each variable. */
export function maximiseLikelihood(
  likelihood: LaplaceProblem & OwnSearch,
  optimisers: Optimisers,
  start: Float64Array,
  options?: SearchOptions,
): LocalOptimum {
  const own = likelihood.ownSearch?.(start, optimisers, options)
  if (own) return own
  const { outer, inner, innerTolerance, maxSteps } = optimisers
  const search = outerSearch(likelihood, inner, start, options)
  const end = searchFor(outer, search)(
    likelihood,
    { ...search, maxSteps, startsNearOptimum: options?.startsNearOptimum },
    innerTolerance,
    outer,
  )
  const logLik = -(end.tightValue ?? search.objective.value(end.x, TIGHT))
  const exit = logLik === -Infinity && end.exit === 'converged' ? 'no-descent' : end.exit
  return {
    values: copyOf(likelihood.values),
    logLik,
    exit,
    ...(end.curvature && { curvature: end.curvature }),
  }
}

function searchFor(outer: Optimisers['outer'], { lower, upper }: OuterSearch): typeof searchByGradient {
  // With every parameter held there is nothing to search, which only this method allows.
  if (outer === 'bfgs' || lower.every((bound, slot) => bound === upper[slot])) return searchByQuasiNewton
  return findMethod(outer).uses === 'values' ? searchByGss : searchByGradient
}
