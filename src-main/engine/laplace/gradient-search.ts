/** The outer search by a gradient method of the library, which gets no help from the model's own Hessian. */
import { optimise, type OptimiseOptions } from '../optimise/optimise'
import { together, type Problem } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import type { OuterSearch, SearchEnd } from './maximise'
import { onGradientNorm, TIGHT } from './objective'
import type { Likelihood } from '../models/cohort/likelihood'
import { outerPattern } from '../models/cohort/search/patterns'
import { endOf } from '../models/cohort/search-end'

/** After rescaling, the ridge along which all q rise as all cohorts shrink has about this curvature. */
const LEAST_CURVATURE = 0.01
const MOST_EVALUATIONS = 10_000
/** The error of a value whose inner search is tight. */
const VALUE_ERROR = 1e-9

/** Minus the Laplace approximation by slot, and the options that suit it, for one method. */
export function gradientSetup(
  likelihood: Likelihood,
  { objective, start, lower, upper, gainTolerance }: OuterSearch,
  fixedTolerance: number | null,
  method: string,
): { problem: Problem; options: OptimiseOptions } {
  const tolerance = fixedTolerance === null ? TIGHT : onGradientNorm(fixedTolerance)
  const problem: Problem = {
    ...together((x, gradient) => objective.valueAndGradient(x, gradient, tolerance)),
    start,
    lower,
    upper,
  }
  const { family } = findMethod(method)
  // The pattern is only nearly true, so it is kept from the methods that would take it for exact.
  if (family === 'sparse-quasi-newton') problem.pattern = outerPattern(likelihood)
  const options = {
    method,
    // The curvatures of τ² and of a cohort's size differ by five orders of magnitude.
    rescale: true,
    gradientTolerance: Math.sqrt(2 * LEAST_CURVATURE * gainTolerance),
    valueError: VALUE_ERROR,
    mostEvaluations: MOST_EVALUATIONS,
  }
  return { problem, options }
}

export function searchByGradient(...given: Parameters<typeof gradientSetup>): SearchEnd {
  const { problem, options } = gradientSetup(...given)
  return endOf(optimise(problem, options))
}
