import { integers, Integers, LOG_TWO_PI, vector, Vector } from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'

/**
 * The density's terms. Each is a block of neighbouring nodes, its residuals, that are jointly normal with mean 0.
 * Blocks share covariances, so each of those is inverted once for a value of the parameters.
 */
export class Normals {
  /** Where each covariance starts in `entryNode` and `precision`, which hold whole matrices by row. */
  start: Integers
  precision: Vector
  /** By covariance: how many blocks have it. */
  uses: Integers
  largest: i32 = 0
  /** The part of minus the log density that does not depend on the residuals. */
  constant: f64 = 0
  private factors: StaticArray<Envelope>
  private inverse: Vector

  constructor(
    /** By covariance. */
    public size: Integers,
    /** The node that gives each entry of each covariance. */
    public entryNode: Integers,
    /** By block. */
    public firstNode: Integers,
    public covarianceOf: Integers,
  ) {
    this.start = integers(size.length + 1, 0)
    this.precision = vector(entryNode.length)
    this.uses = integers(size.length, 0)
    this.factors = new StaticArray<Envelope>(size.length)
    this.inverse = vector(entryNode.length)
    for (let c = 0; c < size.length; c++) {
      this.start[c + 1] = this.start[c] + size[c] * size[c]
      this.factors[c] = new Envelope(integers(size[c], 0))
      this.largest = max(this.largest, size[c])
    }
    for (let b = 0; b < covarianceOf.length; b++) this.uses[covarianceOf[b]]++
  }

  /** `value` is by node. The constant is Infinity unless every covariance is positive definite. */
  prepare(value: Vector): void {
    this.constant = 0
    for (let c = 0; c < this.size.length; c++) {
      const n = this.size[c]
      const start = this.start[c]
      const matrix = this.factors[c]
      for (let i = 0; i < n; i++)
        for (let j = 0; j <= i; j++)
          matrix.entries[matrix.offset[i] + j] = value[this.entryNode[start + i * n + j]]
      if (!matrix.factor()) {
        this.constant = Infinity
        return
      }
      this.constant += f64(this.uses[c]) * (matrix.halfLogDeterminant() + 0.5 * f64(n) * LOG_TWO_PI)
      matrix.invertInto(this.inverse)
      for (let i = 0; i < n; i++)
        for (let j = 0; j < n; j++) this.precision[start + i * n + j] = this.inverse[matrix.position(i, j)]
    }
  }

  /** Adds each block's precision times its part of `x` to `sum`, and gives the sum of those quadratic forms. */
  addWeighted(sum: Vector, x: Vector): f64 {
    const precision = this.precision
    const firstNode = this.firstNode
    const covarianceOf = this.covarianceOf
    let total: f64 = 0
    for (let b = 0; b < firstNode.length; b++) {
      const n = this.size[covarianceOf[b]]
      const first = firstNode[b]
      for (let i = 0, at = this.start[covarianceOf[b]]; i < n; i++) {
        let weighted: f64 = 0
        for (let j = 0; j < n; j++) weighted += precision[at++] * x[first + j]
        sum[first + i] += weighted
        total += weighted * x[first + i]
      }
    }
    return total
  }
}
