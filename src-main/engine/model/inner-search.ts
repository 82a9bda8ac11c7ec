/** The inner search by a method of the library, in place of the kernel's own Newton. */
import { optimise } from '../optimise/optimise'
import { together } from '../optimise/problem'
import type { InnerTolerance } from './laplace'
import type { Likelihood } from './likelihood'
import { yearPattern } from './patterns'

const MOST_EVALUATIONS = 5000
/** The rounding error of the joint density, for each index. */
const ROUNDING = 1e-12
/** A search that stops short of its tolerance has still found the mode if its Newton decrement is below this. */
const NEAR_MODE = 1e-8

/** Returns what does the work of the kernel's `findMode`. */
export function innerSearch(likelihood: Likelihood, method: string): (tolerance: InnerTolerance) => number {
  const { kernel, values, jointGradient, map, design } = likelihood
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

  return ({ decrement, gradientNorm }) => {
    const { x, reason } = optimise(
      { ...together(joint), start: variables.map((variable) => values[variable]), pattern },
      {
        method,
        // The decrement is below the gradient's square where the curvature is above 1, as it is for ε.
        gradientTolerance: Math.max(gradientNorm, Math.sqrt(decrement)),
        valueError: ROUNDING * design.indices.length,
        mostEvaluations: MOST_EVALUATIONS,
      },
    )
    moveTo(x)
    return kernel.findMode(reason === 'converged' ? Infinity : Math.max(decrement, NEAR_MODE), 0, 0)
  }
}
