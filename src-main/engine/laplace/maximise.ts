/** The outer search: from a starting point to the nearest peak of the Laplace approximation. */
import type { FitSettings } from '@shared/settings/fit'
import { minimise, type Exit } from '../optimise/driver'
import { findMethod } from '../optimise/registry'
import { SeededQuasiNewton } from '../optimise/seeded-quasi-newton'
import { copyOf } from '../optimise/vectors'
import { searchByGradient } from './gradient-search'
import { searchByGss } from './gss-search'
import { LaplaceObjective, onGradientNorm, TIGHT, type InnerTolerance } from './objective'
import type { Likelihood } from '../models/cohort/likelihood'
import { bySlot } from '../models/cohort/parameters'
import { withPassengers } from '../models/cohort/passengers'
import { INNER_DECREMENT_PER_GAIN, LikelihoodProblem } from './seeded-problem'

export interface Optimisers extends Omit<FitSettings, 'model'> {
  /** Makes the default outer search give up sooner. */
  mostSteps?: number
}

export const DEFAULT_OPTIMISERS: Optimisers = { outer: 'bfgs', inner: 'newton', innerTolerance: null }

export function areDefault({ outer, inner }: Optimisers): boolean {
  return outer === DEFAULT_OPTIMISERS.outer && inner === DEFAULT_OPTIMISERS.inner
}

export interface LocalOptimum {
  /** By variable, with ε at its mode. */
  values: Float64Array
  /** -Infinity if no point was feasible. */
  logLik: number
  exit: Exit
}

/** A search by slot. A slot with equal bounds is left alone. */
export interface OuterSearch {
  objective: LaplaceObjective
  start: Float64Array
  lower: Float64Array
  upper: Float64Array
  gainTolerance: number
  mostSteps?: number
  startsNearPeak?: boolean
}

export interface SearchEnd {
  x: Float64Array
  exit: Exit
  /** The value at x, if the search's last act was to find it with a tight inner solution. */
  tightValue?: number
}

const GAIN_TOLERANCE = 1e-7
const MOST_STEPS = 2000

export interface ClimbOptions {
  /** Keeps τ as it is at the start. */
  holdTau?: boolean
  /** Other variables that it keeps so. */
  hold?: number[]
  /** The quasi-Newton search stops when it expects to gain less log-likelihood than this. */
  gainTolerance?: number
  /** It may then trust the exact Hessian from its first step. */
  startsNearPeak?: boolean
}

/** `start` is by variable. */
export function outerSearch(
  likelihood: Likelihood,
  inner: Optimisers['inner'],
  start: Float64Array,
  { holdTau = false, hold = [], gainTolerance = GAIN_TOLERANCE }: ClimbOptions = {},
): OuterSearch {
  const { map, design } = likelihood
  const x = bySlot(map, start)
  const [lower, upper] = [copyOf(map.lower), copyOf(map.upper)]
  for (let slot = 0; slot < x.length; slot++) {
    const variable = map.variableOf[slot]
    const isHeld =
      map.integrated[slot] || (holdTau && variable === design.at.tauSquared) || hold.includes(variable)
    if (isHeld) lower[slot] = upper[slot] = x[slot]
  }
  return { objective: new LaplaceObjective(likelihood, inner, start), start: x, lower, upper, gainTolerance }
}

/** `start` is by variable. */
export function maximiseLikelihood(
  likelihood: Likelihood,
  optimisers: Optimisers,
  start: Float64Array,
  options?: ClimbOptions,
): LocalOptimum {
  const { outer, inner, innerTolerance, mostSteps } = optimisers
  const search = outerSearch(likelihood, inner, start, options)
  const end = searchFor(outer, search)(
    likelihood,
    { ...search, mostSteps, startsNearPeak: options?.startsNearPeak },
    innerTolerance,
    outer,
  )
  const logLik = -(end.tightValue ?? search.objective.value(end.x, TIGHT))
  const exit = logLik === -Infinity && end.exit === 'converged' ? 'no-descent' : end.exit
  return { values: copyOf(likelihood.values), logLik, exit }
}

function searchFor(outer: Optimisers['outer'], { lower, upper }: OuterSearch): typeof searchByGradient {
  // With every parameter held there is nothing to search, which only this method allows.
  if (outer === 'bfgs' || lower.every((bound, slot) => bound === upper[slot])) return searchByQuasiNewton
  return findMethod(outer).uses === 'values' ? searchByGss : searchByGradient
}

function searchByQuasiNewton(
  likelihood: Likelihood,
  search: OuterSearch,
  fixedTolerance: number | null,
): SearchEnd {
  const { objective, gainTolerance, mostSteps = MOST_STEPS } = search
  const toleranceFor = (gain: number): InnerTolerance =>
    fixedTolerance === null
      ? { decrement: Math.min(Math.max(INNER_DECREMENT_PER_GAIN * gain, 1e-9), 0.01), gradientNorm: 0 }
      : onGradientNorm(fixedTolerance)
  const evaluate = (x: Float64Array, gradient: Float64Array, gain: number): number =>
    objective.valueAndGradient(x, gradient, toleranceFor(gain))
  const { variableOf, start, lower, upper } = withPassengers(likelihood, search)
  const problem = new LikelihoodProblem(
    likelihood,
    evaluate,
    lower,
    upper,
    likelihood.map.integrated,
    variableOf,
  )
  problem.trustsExactSeed = search.startsNearPeak ?? false
  const method = new SeededQuasiNewton(problem, start, gainTolerance)
  const exit = minimise(method, { mostSteps })
  const isTight = exit === 'converged' && likelihood.kernel.decrementAtMode() <= gainTolerance
  return { exit, x: method.x, tightValue: isTight ? method.value : undefined }
}
