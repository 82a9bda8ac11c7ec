/** The inner search by a method of the library, in place of the kernel's own Newton. */
import { optimise } from '../optimise/optimise'
import { together } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import { dot } from '../optimise/vectors'
import type { InnerTolerance } from './objective'
import type { Likelihood } from '../models/cohort/likelihood'
import { yearPattern } from '../models/cohort/search/patterns'

const MOST_GRADIENTS = 5000
const MOST_VALUES_PER_VARIABLE = 2000
/** A search on values first steps by this share of τ, or of the usual spread that the data leave, if that is less. */
const FIRST_STEP = 0.1
const USUAL_SPREAD = 0.05
/** Steps this much shorter than the first are lost in rounding. */
const STEP_SHRINKAGE = 1e-7
/** The rounding error of the joint density, for each index. */
const ROUNDING = 1e-12
/** A search that stops short of its tolerance has still found the mode if its Newton decrement is below this. */
const NEAR_MODE = 1e-8

interface End {
  x: Float64Array
  isNearEnough: boolean
}

/** Returns what does the work of the kernel's `findMode`. */
export function innerSearch(likelihood: Likelihood, method: string): (tolerance: InnerTolerance) => number {
  const { kernel, values, jointGradient, map, design } = likelihood
  const { at } = design
  const { yearCount } = design.data
  const variables = Array.from({ length: yearCount }, (_, year) => year)
  const pattern = yearPattern(design)
  map.integrated.forEach((isIntegrated, slot) => {
    if (!isIntegrated) return
    variables.push(map.variableOf[slot])
    pattern.push([...variables.keys()])
  })
  const positionOf = map.slotOf.map((slot, variable) =>
    variable < yearCount ? variable : variables.indexOf(map.variableOf[slot]),
  )
  const moveTo = (u: Float64Array): void =>
    positionOf.forEach((position, variable) => position >= 0 && (values[variable] = u[position]))
  const joint = (u: Float64Array, gradient: Float64Array): number => {
    moveTo(u)
    const value = kernel.evaluateJoint()
    positionOf.forEach(
      (position, variable) => position >= 0 && (gradient[position] += jointGradient[variable]),
    )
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
    const step = FIRST_STEP * Math.min(Math.sqrt(values[at.tauSquared]), USUAL_SPREAD)
    const { x } = optimise(
      { value, start, pattern },
      {
        method,
        firstSteps: start.map((_, position) => (position < yearCount ? step : FIRST_STEP * USUAL_SPREAD)),
        stepTolerance: STEP_SHRINKAGE * step,
        isCancelled: () => isNearEnough,
        mostEvaluations: MOST_VALUES_PER_VARIABLE * start.length,
      },
    )
    return { x, isNearEnough }
  }
  const searchOnGradients = (start: number[], gradientTolerance: number): End => {
    const valueError = ROUNDING * design.indices.length
    const { x, reason } = optimise(
      { ...together(joint), start, pattern },
      { method, gradientTolerance, valueError, mostEvaluations: MOST_GRADIENTS },
    )
    return { x, isNearEnough: reason === 'converged' }
  }
  const search = findMethod(method).uses === 'values' ? searchOnValues : searchOnGradients

  return ({ decrement, gradientNorm }) => {
    const start = variables.map((variable) => values[variable])
    // The decrement is below the gradient's square where the curvature is above 1, as it is for ε.
    const { x, isNearEnough } = search(start, Math.max(gradientNorm, Math.sqrt(decrement)))
    moveTo(x)
    return kernel.findMode(isNearEnough ? Infinity : Math.max(decrement, NEAR_MODE), 0, 0)
  }
}
