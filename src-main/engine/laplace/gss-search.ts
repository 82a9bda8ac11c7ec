/** The outer search on values alone. */
import type { DirectOptions } from '../optimise/direct'
import { optimise } from '../optimise/optimise'
import { onGradientNorm } from './objective'
import { endOf, type OuterSearch, type SearchEnd } from './outer-search'
import type { LaplaceProblem } from './problem'

/** No model asks for a shorter first step than this, so it sets the first inner tolerance. */
const MIN_FIRST_STEP = 0.005
const STEP_TOLERANCE = 1e-5
const MAX_EVALUATIONS_PER_PARAMETER = 10_000
/** The error of a value at the end of the search. */
const VALUE_ERROR = 1e-6

/** The error in a value must stay below the differences that steps of this length can show. */
function toleranceForStep(step: number): number {
  return Math.min(Math.max(10 ** Math.floor(Math.log10(100 * step * step)), 1e-7), 1)
}

/** There is a first step for each slot that is free to move. */
export function directOptions({ map, hints }: LaplaceProblem, { lower, upper }: OuterSearch): DirectOptions {
  const firstSteps = map.variableOf
    .filter((_, slot) => lower[slot] < upper[slot])
    .map((variable) => hints.firstStep(variable))
  return { firstSteps, stepTolerance: STEP_TOLERANCE }
}

export function searchByGss(
  likelihood: LaplaceProblem,
  search: OuterSearch,
  fixedTolerance: number | null,
  method: string,
): SearchEnd {
  const { objective: laplace, start, lower, upper } = search
  let tolerance = fixedTolerance ?? toleranceForStep(MIN_FIRST_STEP)
  const value = (x: Float64Array): number => laplace.value(x, onGradientNorm(tolerance))
  const sharpen = (shortestStep: number): boolean => {
    const wanted = fixedTolerance ?? toleranceForStep(shortestStep)
    if (wanted >= tolerance) return false
    tolerance = wanted
    laplace.forgetBestValue()
    return true
  }
  const options = {
    ...directOptions(likelihood, search),
    method,
    sharpen,
    valueError: VALUE_ERROR,
    mostEvaluations: MAX_EVALUATIONS_PER_PARAMETER * start.length,
  }
  return endOf(optimise({ value, start, lower, upper, pattern: likelihood.hints.outerPattern() }, options))
}
