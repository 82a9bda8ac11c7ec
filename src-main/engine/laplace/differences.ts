/** Central differences of the exact gradients, around an optimum. Directions and results are by variable. */
import { addScaled, copyOf, zeros } from '../optimise/vectors'
import { LaplaceObjective, onGradientNorm } from './objective'
import { bySlot, type LaplaceProblem } from './problem'

export const DIFFERENCE_STEP = 1e-4
/** The joint density's gradient needs no inner search, so it is exact enough for a far shorter step. */
const JOINT_STEP = 1e-6
const INNER_TOLERANCE = onGradientNorm(1e-9)
/** A point on the mode's tangent is near enough to the mode if its Newton decrement is below this. */
const TANGENT_DECREMENT = 1e-6

/** How things change along a direction, while the mode follows. */
export interface Slopes {
  /** Of the Laplace objective. */
  gradient: Float64Array
  /** Of every reported value. */
  reported: Float64Array
}

function slopeBetween(above: Float64Array, below: Float64Array, step: number): Float64Array {
  for (let i = 0; i < above.length; i++) above[i] = (above[i] - below[i]) / (2 * step)
  return above
}

export class Differences {
  /** The optimum, with its mode found as exactly as those around it will be. */
  readonly centre: Float64Array
  /** Of the Laplace objective, by slot. */
  readonly gradient: Float64Array
  readonly reported: Float64Array
  /** Of each reported value, at fixed parameters. */
  readonly variances: Float64Array

  constructor(
    readonly likelihood: LaplaceProblem,
    optimum: Float64Array,
  ) {
    this.gradient = new Float64Array(likelihood.map.variableOf.length)
    this.centre = this.moveTo(optimum, this.gradient) ? likelihood.values.slice() : optimum
    this.reported = likelihood.reportedValues()
    this.variances = this.reported.map((_, variable) => likelihood.kernel.varianceAtMode(variable))
  }

  /** The direction in which only this slot rises. */
  directionOf(slot: number): Float64Array {
    const { slotOf } = this.likelihood.map
    const direction = zeros(slotOf.length)
    for (let variable = 0; variable < slotOf.length; variable++)
      if (slotOf[variable] === slot) direction[variable] = 1
    return direction
  }

  /** For each slot, the direction in which it rises by 1 and the mode follows. */
  tangentsOf(slots: number[]): Float64Array[] {
    const { kernel, values, seedGradient, seedStep } = this.likelihood
    values.set(this.centre)
    const hasFactor = kernel.findMode(Infinity, 0, 0) < Infinity
    return slots.map((slot) => {
      const tangent = this.directionOf(slot)
      seedGradient.set(this.joint(tangent, this.scaleOf(slot)))
      if (!hasFactor || seedGradient.some(Number.isNaN)) return tangent
      kernel.solveAtMode(seedGradient.byteOffset, seedStep.fill(0).byteOffset)
      addScaled(tangent, 1, seedStep)
      return tangent
    })
  }

  /** The size of change in a slot that matters. */
  scaleOf(slot: number): number {
    const variable = this.likelihood.map.variableOf[slot]
    return this.likelihood.hints.scaleOf(variable, this.centre[variable])
  }

  /** Both ends of a `tangent` miss the mode alike. That cancels, so neither needs a Newton step. */
  laplace(tangent: Float64Array, step: number): Slopes {
    const { likelihood } = this
    const { kernel, values, laplaceGradient, counts } = likelihood
    const read = (): Float64Array[] => [copyOf(laplaceGradient), likelihood.reportedValues()]
    const [above, below] = [step, -step].map((move) => {
      values.set(this.moved(tangent, move))
      if (kernel.findMode(TANGENT_DECREMENT, 0, 0) === Infinity) return null
      counts.gradients++
      kernel.updateLaplaceGradient()
      return read()
    })
    const [gradient, reported] =
      above && below
        ? above.map((end, k) => slopeBetween(end, below[k], step))
        : this.atModes(tangent, step, read)
    return { gradient, reported }
  }

  /** Of the gradient of ½ log det H, which is what the Laplace objective adds to F at the mode. */
  volume(direction: Float64Array): Float64Array {
    const { kernel, laplaceGradient, jointGradient } = this.likelihood
    return this.atModes(direction, DIFFERENCE_STEP, () => {
      const whole = laplaceGradient.slice()
      kernel.evaluateJoint()
      return [whole.map((slope, variable) => slope - jointGradient[variable])]
    })[0]
  }

  /** Of F's gradient, with nothing else moving. NaN if either end is infeasible. */
  joint(direction: Float64Array, scale = 1): Float64Array {
    const { kernel, values, jointGradient } = this.likelihood
    const step = JOINT_STEP * scale
    const [above, below] = [step, -step].map((move) => {
      values.set(this.moved(direction, move))
      return kernel.evaluateJoint() < Infinity ? copyOf(jointGradient) : jointGradient.map(() => NaN)
    })
    return slopeBetween(above, below, step)
  }

  /** How the reported values change with a move, if they are linear in it. */
  reportedChange(move: Float64Array): Float64Array {
    this.likelihood.values.set(this.moved(move, 1))
    return this.likelihood.reportedValues().map((value, variable) => value - this.reported[variable])
  }

  /** The step shrinks until both ends are feasible. If they never are, the slopes are 0. */
  private atModes(direction: Float64Array, longest: number, read: () => Float64Array[]): Float64Array[] {
    const { centre, likelihood } = this
    for (let step = longest, tries = 0; tries < 4; step /= 20, tries++) {
      if (!this.moveTo(this.moved(direction, step))) continue
      // The mirror image of one end's mode is all but the other's, which saves a Newton step.
      const mirrored = this.moved(centre, 1)
      addScaled(mirrored, -1, likelihood.values)
      const above = read()
      if (this.moveTo(mirrored)) return read().map((below, k) => slopeBetween(above[k], below, step))
    }
    return read().map((slopes) => slopes.fill(0))
  }

  private moved(direction: Float64Array, step: number): Float64Array {
    const point = copyOf(this.centre)
    addScaled(point, step, direction)
    return point
  }

  /** Finds the mode and the gradient there. False if the point is infeasible. */
  private moveTo(point: Float64Array, gradient?: Float64Array): boolean {
    const x = bySlot(this.likelihood.map, point)
    const objective = new LaplaceObjective(this.likelihood, 'newton', point)
    return objective.valueAndGradient(x, gradient ?? zeros(x.length), INNER_TOLERANCE) < Infinity
  }
}
