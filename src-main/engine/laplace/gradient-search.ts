/** The outer search by a gradient method of the library, which gets no help from the model's own Hessian. */
import { optimise, type OptimiseOptions } from '../optimise/optimise'
import { together, type OptimisationProblem } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import { onGradientNorm, TIGHT } from './objective'
import { endOf, type OuterSearch, type SearchEnd } from './outer-search'
import type { LaplaceProblem } from './problem'

/** After rescaling, the flattest ridge of a likelihood has about this curvature. */
const MIN_CURVATURE = 0.01
const MAX_EVALUATIONS = 10_000
/** The error in a value of the objective when the inner search has run to its tightest tolerance. */
const VALUE_ERROR = 1e-9

/** The problem of minimising minus the Laplace approximation, and the options that suit one method on it. */
export function gradientSetup(
  likelihood: LaplaceProblem,
  { objective, start, lower, upper, gainTolerance }: OuterSearch,
  fixedTolerance: number | null,
  method: string,
): { problem: OptimisationProblem; options: OptimiseOptions } {
  const tolerance = fixedTolerance === null ? TIGHT : onGradientNorm(fixedTolerance)
  const problem: OptimisationProblem = {
    ...together((x, gradient) => objective.valueAndGradient(x, gradient, tolerance)),
    start,
    lower,
    upper,
  }
  const { family } = findMethod(method)
  // The pattern is only nearly true, so it is kept from the methods that would take it for exact.
  if (family === 'sparse-quasi-newton') problem.pattern = likelihood.hints.outerPattern()
  const options = {
    method,
    // The parameters' curvatures can differ by five orders of magnitude.
    rescale: true,
    gradientTolerance: Math.sqrt(2 * MIN_CURVATURE * gainTolerance),
    valueError: VALUE_ERROR,
    mostEvaluations: MAX_EVALUATIONS,
  }
  return { problem, options }
}

export function searchByGradient(...given: Parameters<typeof gradientSetup>): SearchEnd {
  const { problem, options } = gradientSetup(...given)
  return endOf(optimise(problem, options))
}
