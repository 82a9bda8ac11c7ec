import { addScaled, dot } from '../vectors'
import { combine, diagonal, eigen, multiply, outOfBasis, type Rows } from '../matrices'

const MAX_BISECTIONS = 50

/** A quadratic about a point, in the basis of its Hessian's eigenvectors. */
export class QuadraticModel {
  readonly directions: Rows
  readonly slopes: Float64Array
  readonly curvatures: Float64Array

  /** `slopes` and `hessian` are along the rows of `basis`. */
  constructor(basis: Rows, slopes: Float64Array, hessian: Rows) {
    const { values, directions } = eigen(hessian)
    this.directions = multiply(directions, basis)
    this.slopes = Float64Array.from(directions, (direction) => dot(direction, slopes))
    this.curvatures = values
  }

  get hessian(): Rows {
    return outOfBasis(diagonal(this.curvatures), this.directions)
  }

  /** The length of Newton's step. It is infinite if some direction has a slope but no curvature. */
  get newtonLength(): number {
    return Math.hypot(...this.shiftedStep(0))
  }

  /**
   * The model's best step of this length, taking every curvature as positive. A length beyond Newton's extends
   * Newton's step.
   */
  step(length: number): Float64Array {
    return combine(this.stepInBasis(length), this.directions)
  }

  /** Roughly how much the best step no longer than `reach` should lower the value. */
  predictedGain(reach: number): number {
    const length = Math.min(this.newtonLength, reach)
    return length > 0 ? -dot(this.stepInBasis(length), this.slopes) / 2 : 0
  }

  /** How far along direction i the curvature alone changes the value by `change`. */
  lengthFor(i: number, change: number): number {
    return this.curvatures[i] === 0 ? Infinity : Math.sqrt((2 * change) / Math.abs(this.curvatures[i]))
  }

  /** Finds by bisection the amount to add to all curvatures so that Newton's step has this length. */
  private stepInBasis(length: number): Float64Array {
    let [low, high] = [0, length < this.newtonLength ? Math.hypot(...this.slopes) / length : 0]
    for (let k = 0; k < MAX_BISECTIONS && low < 0.99 * high; k++) {
      const shift = low > 0 ? Math.sqrt(low * high) : high / 100
      if (Math.hypot(...this.shiftedStep(shift)) > length) low = shift
      else high = shift
    }
    const step = this.shiftedStep(high)
    const scale = length / Math.hypot(...step)
    return step.map((entry) => scale * entry)
  }

  private shiftedStep(shift: number): Float64Array {
    return this.slopes.map((slope, i) => (slope === 0 ? 0 : -slope / (Math.abs(this.curvatures[i]) + shift)))
  }
}

/** The BFGS update of a Hessian, in place. It is skipped unless both curvatures along the move are positive. */
export function applySecant(hessian: Rows, move: Float64Array, slopeChange: Float64Array): void {
  const predicted = combine(move, hessian)
  const [modelled, seen] = [dot(move, predicted), dot(move, slopeChange)]
  if (!(modelled > 0 && seen > 0)) return
  hessian.forEach((row, i) => {
    addScaled(row, slopeChange[i] / seen, slopeChange)
    addScaled(row, -predicted[i] / modelled, predicted)
  })
}
