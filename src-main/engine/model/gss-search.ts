/** The outer search on values alone. */
import { removeBounds } from '../optimise/bounds'
import type { DirectOptions } from '../optimise/direct'
import { GeneratingSetSearch } from '../optimise/direct/generating-set'
import { minimise } from '../optimise/driver'
import { Objective } from '../optimise/objective'
import { Stop } from '../optimise/reasons'
import { findMethod } from '../optimise/registry'
import type { OuterSearch, SearchEnd } from './climb'
import { onGradientNorm } from './laplace'
import type { Likelihood } from './likelihood'
import { outerPattern } from './patterns'

const FIRST_STEP = 0.05
/** A shorter step for τ keeps it from leaping an inner peak. */
const FIRST_TAU_STEP = 0.005
const STEP_TOLERANCE = 1e-5
const MOST_EVALUATIONS_PER_PARAMETER = 10_000
/** A parameter this close to its bound is on it: the search can only approach one. */
const ON_BOUND = 1e-7

/** The error in a value must stay below the differences that steps of this length can show. */
function toleranceForStep(step: number): number {
  return Math.min(Math.max(10 ** Math.floor(Math.log10(100 * step * step)), 1e-7), 1)
}

/** There is a first step for each slot that is free to move. */
export function directOptions({ map, design }: Likelihood, { lower, upper }: OuterSearch): DirectOptions {
  const firstSteps = map.variableOf
    .filter((_, slot) => lower[slot] < upper[slot])
    .map((variable) => (variable === design.at.tauSquared ? FIRST_TAU_STEP : FIRST_STEP))
  return { firstSteps, stepTolerance: STEP_TOLERANCE }
}

export function searchByGss(
  likelihood: Likelihood,
  search: OuterSearch,
  fixedTolerance: number | null,
  id: string,
): SearchEnd {
  const { objective: laplace, start, lower, upper } = search
  let tolerance = fixedTolerance ?? toleranceForStep(FIRST_TAU_STEP)
  const value = (x: Float64Array): number => laplace.value(x, onGradientNorm(tolerance))
  const free = removeBounds({ value, start, lower, upper, pattern: outerPattern(likelihood) })
  const objective = new Objective(free.problem, {
    mostEvaluations: MOST_EVALUATIONS_PER_PARAMETER * start.length,
  })
  const toSlots = (point: Float64Array): Float64Array =>
    free.toBounded(point).map((entry, slot) => {
      if (entry - lower[slot] < ON_BOUND) return lower[slot]
      return upper[slot] - entry < ON_BOUND ? upper[slot] : entry
    })

  try {
    const method = findMethod(id).create(objective, directOptions(likelihood, search))
    const tighten = (): void => {
      // A method that does not tell its steps needs accurate values from its first step on.
      const tellsSteps = method instanceof GeneratingSetSearch
      const wanted = fixedTolerance ?? toleranceForStep(tellsSteps ? method.shortestStep : 0)
      if (wanted >= tolerance) return
      tolerance = wanted
      laplace.forgetBestValue()
      if (tellsSteps) method.reevaluate()
    }
    const exit = minimise(method, { mostSteps: Infinity, afterStep: tighten })
    return { x: toSlots(method.x), exit }
  } catch (error) {
    if (!(error instanceof Stop)) throw error
    if (error.reason === 'objective-error') throw error.cause
    return {
      x: toSlots(objective.best.x),
      exit: error.reason === 'evaluation-limit' ? 'step-limit' : 'no-descent',
    }
  }
}
