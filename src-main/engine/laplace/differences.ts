/** Central differences of the exact gradients, around an optimum. Directions and results are by variable. */
import { addScaled, copyOf, zeros } from '../optimise/vectors'
import { LaplaceObjective, onGradientNorm } from './objective'
import { bySlot, type InnerTolerance, type LaplaceProblem } from './problem'

export const DIFFERENCE_STEP = 1e-4
/** The joint density's gradient needs no inner search, so it is exact enough for a far shorter step. */
const JOINT_STEP = 1e-6
const INNER_TOLERANCE = onGradientNorm(1e-9)
/** Along the mode's own tangent, both ends miss the mode alike. That cancels, so they need no Newton step. */
const ON_TANGENT: InnerTolerance = { decrement: 1e-8, gradientNorm: 0 }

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
    this.centre = this.moveTo(optimum, INNER_TOLERANCE, this.gradient) ? likelihood.values.slice() : optimum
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

  /** If it `isTangent`, `direction` moves the random effects just as their mode moves. */
  laplace(direction: Float64Array, step: number, isTangent = false): Slopes {
    const { likelihood } = this
    const read = (): Float64Array[] => [copyOf(likelihood.laplaceGradient), likelihood.reportedValues()]
    const [gradient, reported] = this.atModes(direction, step, read, isTangent ? ON_TANGENT : INNER_TOLERANCE)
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
  private atModes(
    direction: Float64Array,
    longest: number,
    read: () => Float64Array[],
    tolerance = INNER_TOLERANCE,
  ): Float64Array[] {
    const { centre, likelihood } = this
    for (let step = longest, tries = 0; tries < 4; step /= 20, tries++) {
      if (!this.moveTo(this.moved(direction, step), tolerance)) continue
      // The mirror image of one end's mode is all but the other's, which saves a Newton step.
      const mirrored = this.moved(centre, 1)
      addScaled(mirrored, -1, likelihood.values)
      const above = read()
      if (this.moveTo(mirrored, tolerance))
        return read().map((below, k) => slopeBetween(above[k], below, step))
    }
    return read().map((slopes) => slopes.fill(0))
  }

  private moved(direction: Float64Array, step: number): Float64Array {
    const point = copyOf(this.centre)
    addScaled(point, step, direction)
    return point
  }

  /** Finds the mode and the gradient there. False if the point is infeasible. */
  private moveTo(point: Float64Array, tolerance: InnerTolerance, gradient?: Float64Array): boolean {
    const x = bySlot(this.likelihood.map, point)
    const objective = new LaplaceObjective(this.likelihood, 'newton', point)
    return objective.valueAndGradient(x, gradient ?? zeros(x.length), tolerance) < Infinity
  }
}
