/** The outer search: from a starting point to the nearest peak of the Laplace approximation. */
import type { FitSettings } from '@shared/settings/fit'
import { minimise, type Exit } from '../optimise/driver'
import { SeededQuasiNewton } from '../optimise/seeded-quasi-newton'
import { searchByGss } from './gss-search'
import { LaplaceObjective, onGradientNorm, TIGHT, type InnerTolerance } from './laplace'
import type { Likelihood } from './likelihood'
import { LikelihoodProblem } from './seeded-problem'

export type Optimisers = Omit<FitSettings, 'model'>

export const DEFAULT_OPTIMISERS: Optimisers = { outer: 'bfgs', inner: 'newton', innerTolerance: null }

export interface Peak {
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
}

const GAIN_TOLERANCE = 1e-7
const MOST_STEPS = 2000

export interface ClimbOptions {
  /** Keeps τ as it is at the start. */
  holdTau?: boolean
  /** The quasi-Newton search stops when it expects to gain less log-likelihood than this. */
  gainTolerance?: number
}

/** `start` is by variable. */
export function climb(
  likelihood: Likelihood,
  optimisers: Optimisers,
  start: Float64Array,
  { holdTau = false, gainTolerance = GAIN_TOLERANCE }: ClimbOptions = {},
): Peak {
  const { map, design, values } = likelihood
  const x = Float64Array.from(map.variableOf, (variable) => start[variable])
  const isHeld = (slot: number): boolean =>
    map.integrated[slot] || (holdTau && map.variableOf[slot] === design.at.tauSquared)
  const search: OuterSearch = {
    objective: new LaplaceObjective(likelihood, optimisers.inner, start),
    start: x,
    lower: x.map((value, slot) => (isHeld(slot) ? value : map.lower[slot])),
    upper: x.map((value, slot) => (isHeld(slot) ? value : map.upper[slot])),
    gainTolerance,
  }
  const searchBy = optimisers.outer === 'bfgs' ? searchByQuasiNewton : searchByGss
  const { x: end, exit } = searchBy(likelihood, search, optimisers.innerTolerance)
  const logLik = -search.objective.value(end, TIGHT)
  return {
    values: values.slice(),
    logLik,
    exit: logLik > -Infinity || exit !== 'converged' ? exit : 'no-descent',
  }
}

function searchByQuasiNewton(
  likelihood: Likelihood,
  { objective, start, lower, upper, gainTolerance }: OuterSearch,
  fixedTolerance: number | null,
): { x: Float64Array; exit: Exit } {
  // The outer Newton decrement is twice the gain; the inner one is held to a tenth of it.
  const toleranceFor = (gain: number): InnerTolerance =>
    fixedTolerance === null
      ? { decrement: Math.min(Math.max(0.2 * gain, 1e-9), 0.01), gradientNorm: 0 }
      : onGradientNorm(fixedTolerance)
  const evaluate = (x: Float64Array, gradient: Float64Array, gain: number): number =>
    objective.valueAndGradient(x, gradient, toleranceFor(gain))
  const problem = new LikelihoodProblem(likelihood, evaluate, lower, upper, likelihood.map.integrated, false)
  const method = new SeededQuasiNewton(problem, start, gainTolerance)
  return { exit: minimise(method, { mostSteps: MOST_STEPS }), x: method.x }
}
