import { addScaled } from '../vectors'
import type { MatrixIndex } from './curvature-plan'
import { finiteOrZero, type Rows } from '../matrices'

export interface StencilPoint {
  x: Float64Array
  value: number
}

/** A step that meets an infeasible point is cut by this factor, up to this many times. */
const RETREAT = { factor: 4, times: 3 }

/**
 * Evaluates x ± δ_i q_i for every direction, and holds the finite-difference derivatives and the best point found.
 */
export class Stencil {
  best: StencilPoint
  readonly slopes: Float64Array
  readonly curvatures: Float64Array
  /** For each direction, the signed step to the side with the lower value, and that value. */
  private readonly lowSides: { length: number; value: number }[] = []

  /** Polls at once. Any of `steps` that reaches an infeasible point is shortened in place. */
  constructor(
    private readonly objective: (x: Float64Array) => number,
    readonly centre: StencilPoint,
    private readonly basis: Rows,
    steps: Float64Array,
  ) {
    this.best = centre
    this.slopes = new Float64Array(steps.length)
    this.curvatures = new Float64Array(steps.length)
    for (let i = 0; i < steps.length; i++) {
      const poll = (): number[] => [this.visit([steps[i], basis[i]]), this.visit([-steps[i], basis[i]])]
      let sides = poll()
      for (let k = 0; k < RETREAT.times && sides.includes(Infinity); k++) {
        steps[i] /= RETREAT.factor
        sides = poll()
      }
      const [ahead, behind] = sides
      this.slopes[i] = finiteOrZero((ahead - behind) / (2 * steps[i]))
      this.curvatures[i] = finiteOrZero((ahead + behind - 2 * centre.value) / steps[i] ** 2)
      this.lowSides.push({ length: ahead < behind ? steps[i] : -steps[i], value: Math.min(ahead, behind) })
    }
  }

  /**
   * A mixed second derivative (Paper I, equation 3). It costs one more evaluation, at the corner that is likeliest
   * to be low.
   */
  mixedCurvature([i, j]: MatrixIndex): number {
    const [first, second] = [this.lowSides[i], this.lowSides[j]]
    const corner = this.visit([first.length, this.basis[i]], [second.length, this.basis[j]])
    return finiteOrZero(
      (corner - first.value - second.value + this.centre.value) / (first.length * second.length),
    )
  }

  /** The value at the centre plus each length times its direction. */
  visit(...legs: [length: number, direction: Float64Array][]): number {
    const x = this.centre.x.slice()
    for (const [length, direction] of legs) addScaled(x, length, direction)
    const value = this.objective(x)
    if (value < this.best.value) this.best = { x, value }
    return value
  }
}
