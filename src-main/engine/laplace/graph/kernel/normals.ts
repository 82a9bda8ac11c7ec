import {
  address,
  addScaled,
  clear,
  dot,
  integers,
  Integers,
  LOG_TWO_PI,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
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
  /** Most blocks have one residual, and get a loop of their own. Each has its node here, and then its precision's place. */
  private lone: Integers
  /** The other blocks. */
  private several: Integers

  constructor(
    /** By covariance. */
    public size: Integers,
    /** The node that gives each entry of each covariance. */
    public entryNode: Integers,
    /** By block. */
    public firstNode: Integers,
    public covarianceOf: Integers,
  ) {
    this.lone = this.several = integers(0, 0)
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
    const lone = new Array<i32>()
    const several = new Array<i32>()
    for (let b = 0; b < covarianceOf.length; b++) {
      this.uses[covarianceOf[b]]++
      if (size[covarianceOf[b]] > 1) several.push(b)
      else {
        lone.push(firstNode[b])
        lone.push(this.start[covarianceOf[b]])
      }
    }
    this.lone = StaticArray.fromArray(lone)
    this.several = StaticArray.fromArray(several)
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

  /** Sets `weighted` to each block's precision times its part of `x`, and to 0 elsewhere. Both are by node. */
  weigh(weighted: Vector, x: Vector): void {
    const precision = this.precision
    const lone = this.lone
    clear(weighted)
    for (let at = 0; at < lone.length; at += 2) weighted[lone[at]] = precision[lone[at + 1]] * x[lone[at]]
    for (let at = 0; at < this.several.length; at++) {
      const b = this.several[at]
      const n = this.size[this.covarianceOf[b]]
      const start = this.start[this.covarianceOf[b]]
      const first = this.firstNode[b]
      // W is symmetric, so two neighbours in a row of it serve two rows at once.
      for (let i = 0; i + 1 < n; i += 2) {
        let sums = f64x2.splat(0)
        for (let j = 0, entry = start + i; j < n; j++, entry += n)
          sums = f64x2.add(sums, f64x2.mul(v128.load(address(precision, entry)), f64x2.splat(x[first + j])))
        v128.store(address(weighted, first + i), sums)
      }
      if (n & 1) weighted[first + n - 1] = dot(precision, start + (n - 1) * n, x, first, n)
    }
  }

  /** Adds each block's xy' to its covariance's matrix in `sums`. */
  addOuterProducts(sums: Vector, x: Vector, y: Vector): void {
    const lone = this.lone
    for (let at = 0; at < lone.length; at += 2) sums[lone[at + 1]] += x[lone[at]] * y[lone[at]]
    for (let at = 0; at < this.several.length; at++) {
      const b = this.several[at]
      const n = this.size[this.covarianceOf[b]]
      const start = this.start[this.covarianceOf[b]]
      const first = this.firstNode[b]
      for (let i = 0; i < n; i++) addScaled(sums, start + i * n, x[first + i], y, first, n)
    }
  }
}
