/** The inner search by a method of the library, in place of the kernel's own Newton. */
import { optimise } from '../optimise/optimise'
import { together } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import { dot } from '../optimise/vectors'
import type { InnerTolerance, LaplaceProblem, Preconditioner } from './problem'

const MAX_GRADIENTS = 5000
const MAX_VALUES_PER_VARIABLE = 2000
/** The first step of a search on values, along a parameter that is integrated out. */
const FIRST_PARAMETER_STEP = 0.1 * 0.05
/** Steps this much shorter than the first are lost in rounding. */
const STEP_SHRINKAGE = 1e-7
/** A search that stops short of its tolerance has still found the mode if its Newton decrement is below this. */
const NEAR_MODE = 1e-8

interface End {
  x: Float64Array
  isNearEnough: boolean
}

/** Gives a search for the mode by another optimiser, to use in place of the kernel's `findMode`. */
export function innerSearch(
  likelihood: LaplaceProblem,
  method: string,
): (tolerance: InnerTolerance) => number {
  const { kernel, values, jointGradient, map, hints, randomEffectCount } = likelihood
  const variables = Array.from({ length: randomEffectCount }, (_, variable) => variable)
  const pattern = hints.innerPattern()
  map.integrated.forEach((isIntegrated, slot) => {
    if (!isIntegrated) return
    variables.push(map.variableOf[slot])
    pattern.push([...variables.keys()])
  })
  const positionOf = map.slotOf.map((slot, variable) =>
    variable < randomEffectCount ? variable : variables.indexOf(map.variableOf[slot]),
  )
  /** A stiff problem is searched in whitened moves from `origin`. */
  let whitening: (Preconditioner & { origin: number[] }) | undefined
  const moveTo = (u: Float64Array): void => {
    const at = whitening?.toMove(u) ?? u
    positionOf.forEach(
      (position, variable) =>
        position >= 0 &&
        (values[variable] = whitening ? whitening.origin[position] + at[position] : at[position]),
    )
  }
  const joint = (u: Float64Array, gradient: Float64Array): number => {
    moveTo(u)
    const value = kernel.evaluateJoint()
    positionOf.forEach(
      (position, variable) => position >= 0 && (gradient[position] += jointGradient[variable]),
    )
    whitening?.whiten(gradient)
    return value
  }

  const searchOnValues = (start: number[], gradientTolerance: number): End => {
    const gradient = new Float64Array(start.length)
    let lowest = Infinity
    let isNearEnough = false
    // The search never sees the gradient, which only says when to stop: a tolerance then means the same to all.
    const value = (u: Float64Array): number => {
      const seen = joint(u, gradient.fill(0))
      if (seen < lowest) [lowest, isNearEnough] = [seen, dot(gradient, gradient) <= gradientTolerance ** 2]
      return seen
    }
    const step = hints.firstStep(0)
    const { x } = optimise(
      { value, start, pattern },
      {
        method,
        firstSteps: start.map((_, position) => (position < randomEffectCount ? step : FIRST_PARAMETER_STEP)),
        stepTolerance: STEP_SHRINKAGE * step,
        isCancelled: () => isNearEnough,
        mostEvaluations: MAX_VALUES_PER_VARIABLE * start.length,
      },
    )
    return { x, isNearEnough }
  }
  const searchOnGradients = (start: number[], gradientTolerance: number): End => {
    const { x, reason } = optimise(
      { ...together(joint), start, pattern },
      { method, gradientTolerance, valueError: hints.roundingError, mostEvaluations: MAX_GRADIENTS },
    )
    return { x, isNearEnough: reason === 'converged' }
  }
  const search = findMethod(method).uses === 'values' ? searchOnValues : searchOnGradients

  return ({ decrement, gradientNorm }) => {
    const origin = variables.map((variable) => values[variable])
    const preconditioner = likelihood.precondition?.()
    if (preconditioner === null) return Infinity
    whitening = preconditioner && { ...preconditioner, origin }
    const start = whitening ? origin.map(() => 0) : origin
    // The decrement is below the gradient's square where the curvature is above 1, as it is for random effects.
    const { x, isNearEnough } = search(start, Math.max(gradientNorm, Math.sqrt(decrement)))
    moveTo(x)
    return kernel.findMode(isNearEnough ? Infinity : Math.max(decrement, NEAR_MODE), 0, 0)
  }
}
