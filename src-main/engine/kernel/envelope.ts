import { address, addScaled, clear, dot, integers, Integers, sumOfLogs, vector, Vector } from './arrays'

/** A pivot below this share of its diagonal entry is rounding error: the matrix is singular. */
const LEAST_PIVOT: f64 = 1e-11

/**
 * A symmetric matrix that keeps row i from column first[i] to the diagonal. A band with a dense border is one.
 * The Cholesky factor has the same shape, and so has the part of the inverse that the gradient needs.
 */
export class Envelope {
  size: i32
  first: Integers
  /** Entry (i, j), for j ≤ i, is at offset[i] + j. */
  offset: Integers
  /** The matrix; after `factor`, its Cholesky factor L. */
  entries: Vector
  /** 1 / L[i,i] */
  reciprocals: Vector
  /** The two rows being factored, interleaved. */
  private pair: Vector

  constructor(first: Integers) {
    // Rows are factored two at a time, so each pair starts in one column.
    for (let i = 1; i < first.length; i += 2) first[i] = first[i - 1] = min(first[i], first[i - 1])
    const offset = integers(first.length, 0)
    let count = 0
    for (let i = 0; i < first.length; i++) {
      offset[i] = count - first[i]
      count += i - first[i] + 1
    }
    this.size = first.length
    this.first = first
    this.offset = offset
    this.entries = vector(count)
    this.reciprocals = vector(first.length)
    this.pair = vector(2 * first.length)
  }

  /** Where entry (i, j) is kept, whichever is larger. */
  position(i: i32, j: i32): i32 {
    return this.offset[max(i, j)] + min(i, j)
  }

  /** Cholesky's method, with a row in each SIMD lane. False unless the matrix is positive definite. */
  factor(): bool {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    const pair = this.pair
    for (let i = 0, size = this.size; i < size; i += 2) {
      const upper = offset[i]
      // A last row with no partner fills both lanes.
      const lower = offset[min(i + 1, size - 1)]
      const start = first[i]
      let squares = f64x2.splat(0)
      let product: f64 = 0
      for (let j = start; j < i; j++) {
        let entries = f64x2(L[upper + j], L[lower + j])
        for (let k = max(start, first[j]), other = offset[j]; k < j; k++) {
          entries = f64x2.sub(entries, f64x2.mul(v128.load(address(pair, 2 * k)), f64x2.splat(L[other + k])))
        }
        entries = f64x2.mul(entries, f64x2.splat(reciprocals[j]))
        v128.store(address(pair, 2 * j), entries)
        L[upper + j] = f64x2.extract_lane(entries, 0)
        L[lower + j] = f64x2.extract_lane(entries, 1)
        squares = f64x2.add(squares, f64x2.mul(entries, entries))
        product += f64x2.extract_lane(entries, 0) * f64x2.extract_lane(entries, 1)
      }
      if (!this.setPivot(i, f64x2.extract_lane(squares, 0))) return false
      if (i + 1 == size) break
      const between = (L[lower + i] - product) * reciprocals[i]
      L[lower + i] = between
      if (!this.setPivot(i + 1, f64x2.extract_lane(squares, 1) + between * between)) return false
    }
    return true
  }

  /** Sets L[i,i], given the sum of the squares before it in its row. */
  private setPivot(i: i32, squares: f64): bool {
    const diagonal = this.offset[i] + i
    const pivot = this.entries[diagonal] - squares
    if (!(pivot > LEAST_PIVOT * abs(this.entries[diagonal]))) return false
    this.entries[diagonal] = Math.sqrt(pivot)
    this.reciprocals[i] = 1 / this.entries[diagonal]
    return true
  }

  halfLogDeterminant(): f64 {
    return -sumOfLogs(this.reciprocals, this.size)
  }

  /** x ← L⁻¹x */
  solveLower(x: Vector): void {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    for (let i = 0, size = this.size; i < size; i++) {
      const k = first[i]
      x[i] = (x[i] - dot(L, offset[i] + k, x, k, i - k)) * reciprocals[i]
    }
  }

  /** x ← L⁻ᵀx */
  solveUpper(x: Vector): void {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    for (let i = this.size - 1; i >= 0; i--) {
      const k = first[i]
      x[i] *= reciprocals[i]
      addScaled(x, k, -x[i], L, offset[i] + k, i - k)
    }
  }

  /**
   * Fills S with the inverse, on the envelope only. The inverse is the derivative of log det, so this is
   * `factor` differentiated in reverse: each entry holds its adjoint until its own turn comes.
   */
  invertInto(S: Vector): void {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    clear(S)
    for (let i = this.size - 1; i >= 0; i--) {
      const row = offset[i]
      const start = first[i]
      S[row + i] = (S[row + i] + reciprocals[i]) * reciprocals[i]
      addScaled(S, row + start, -S[row + i], L, row + start, i - start)
      for (let j = i - 1; j >= start; j--) {
        const other = offset[j]
        const k = max(start, first[j])
        const entry = S[row + j] * reciprocals[j]
        S[row + j] = entry
        addScaled(S, row + k, -entry, L, other + k, j - k)
        addScaled(S, other + k, -entry, L, row + k, j - k + 1)
      }
    }
  }
}
