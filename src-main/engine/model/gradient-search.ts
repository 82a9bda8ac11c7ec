/** The outer search by a gradient method of the library, which gets no help from the model's own Hessian. */
import { optimise } from '../optimise/optimise'
import { together, type Problem } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import type { OuterSearch, SearchEnd } from './climb'
import { onGradientNorm, TIGHT } from './laplace'
import type { Likelihood } from './likelihood'
import { outerPattern } from './patterns'

/** A longer first step could leap an inner peak in τ. */
const FIRST_STEP = 0.01
const MOST_EVALUATIONS = 10_000
/** The error of a value whose inner search is tight. */
const VALUE_ERROR = 1e-9

/** Minus the Laplace approximation, by slot. */
export function outerProblem(
  { objective, start, lower, upper }: OuterSearch,
  fixedTolerance: number | null,
): Problem {
  const tolerance = fixedTolerance === null ? TIGHT : onGradientNorm(fixedTolerance)
  return {
    ...together((x, gradient) => objective.valueAndGradient(x, gradient, tolerance)),
    start,
    lower,
    upper,
  }
}

export function searchByGradient(
  likelihood: Likelihood,
  search: OuterSearch,
  fixedTolerance: number | null,
  method: string,
): SearchEnd {
  const problem = outerProblem(search, fixedTolerance)
  const { family } = findMethod(method)
  // The pattern is only nearly true, so it is kept from the methods that would take it for exact.
  if (family === 'sparse-quasi-newton') problem.pattern = outerPattern(likelihood)
  const { x, reason, error } = optimise(problem, {
    method,
    // Where the curvature is above ½, this leaves less than the tolerance to gain.
    gradientTolerance: Math.sqrt(search.gainTolerance),
    valueError: VALUE_ERROR,
    stepScale: family === 'newton' ? 1 : FIRST_STEP,
    mostEvaluations: MOST_EVALUATIONS,
  })
  if (reason === 'objective-error') throw error
  if (reason === 'converged' || reason === 'infeasible-start') return { x, exit: reason }
  return { x, exit: reason === 'evaluation-limit' ? 'step-limit' : 'no-descent' }
}
