import type { CommonOptions } from '../method'
import type { Objective } from '../objective'
import type { Pattern } from '../problem'
import { dot } from '../vectors'
import { detectCovariation } from './covariation'
import { elementsOf, type HessianStructure } from './curvature-plan'
import type { DirectSearchSetup } from './generating-set'

export interface DirectOptions extends CommonOptions {
  /** For a direct search: one for each variable that is free to move. By default they follow the size of the start. */
  firstSteps?: ArrayLike<number>
  /** A direct search has converged when every step is shorter than this. */
  stepTolerance?: number
  /** For `compass`: never doubles a step, and halves all of them together. */
  lockstep?: boolean
  /** For the sparse and separable searches: the Hessian has this pattern in the basis of these orthonormal rows. */
  rotated?: { basis: readonly ArrayLike<number>[]; pattern: Pattern }
}

const MIN_SHRINKAGE = 100

/** The defaults that differ from one direct search to another. */
export interface MethodDefaults {
  stepTolerance: number
  /** The first steps, as a share of those that Paper I's rule gives. */
  share: number
  /** The first step in a variable that starts at 0. Without it, Paper I's rule holds there too. */
  stepFromZero?: number
}

/** Paper I's rule for the first steps: |x_i|; where that is 0, ‖x‖; and if that is 0 too, 1. */
export function usualSteps(start: Float64Array): Float64Array {
  const size = Math.hypot(...start) || 1
  return start.map((entry) => Math.abs(entry) || size)
}

export function setUp(
  { value, start }: Objective,
  options: DirectOptions,
  defaults: MethodDefaults,
): DirectSearchSetup {
  const { stepScale = 1 } = options
  const { share, stepFromZero } = defaults
  const ownSteps = usualSteps(start).map((step, i) =>
    start[i] === 0 && stepFromZero ? stepFromZero : share * step,
  )
  const firstSteps = Float64Array.from(options.firstSteps ?? ownSteps, (step) => stepScale * step)
  if (firstSteps.length !== start.length || !firstSteps.every((step) => step > 0 && step < Infinity))
    throw new RangeError(`The first steps must be ${start.length} positive numbers.`)
  if (firstSteps.some((step, i) => start[i] + step === start[i]))
    throw new RangeError('A first step is too short to move its variable. Use longer ones.')
  // First steps that are already within the tolerance would pass the start off as a minimum.
  const { stepTolerance = Math.min(defaults.stepTolerance, Math.max(...firstSteps) / MIN_SHRINKAGE) } =
    options
  if (!(stepTolerance > 0)) throw new RangeError('stepTolerance must be positive.')
  return { objective: value, start, firstSteps, stepTolerance }
}

/**
 * The Hessian's sparsity: the `rotated` option if given, or else the problem's pattern, or else one detected from
 * its values.
 */
export function sparseStructure(
  objective: Objective,
  { rotated }: DirectOptions,
  setup: DirectSearchSetup,
): HessianStructure {
  const { start, hasPattern } = objective
  if (!rotated) {
    const pattern = hasPattern
      ? objective.pattern
      : detectCovariation(objective.value, start, setup.firstSteps)
    return { elements: elementsOf(pattern) }
  }
  const n = start.length
  const frame = rotated.basis.map((row) => Float64Array.from(row))
  const isOrthonormal = frame.every(
    (u, i) => u.length === n && frame.every((v, j) => Math.abs(dot(u, v) - Number(i === j)) < 1e-8),
  )
  if (frame.length !== n || !isOrthonormal)
    throw new RangeError(`rotated.basis must be ${n} orthonormal rows.`)
  const elements = rotated.pattern.length === n ? elementsOf(rotated.pattern) : []
  if (elements.length === 0) throw new RangeError(`rotated.pattern must have ${n} rows, and an element.`)
  return { elements, frame }
}
