import { addScaled, clear, dot, integers, Integers, sumOfLogs, vector, Vector } from './arrays'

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

  constructor(first: Integers) {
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
  }

  /** Where entry (i, j) is kept, whichever is larger. */
  position(i: i32, j: i32): i32 {
    return this.offset[max(i, j)] + min(i, j)
  }

  /** False unless the matrix is positive definite. */
  factor(): bool {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    for (let i = 0, size = this.size; i < size; i++) {
      const row = offset[i]
      const start = first[i]
      let pivot = L[row + i]
      for (let j = start; j < i; j++) {
        const k = max(start, first[j])
        const entry = (L[row + j] - dot(L, row + k, L, offset[j] + k, j - k)) * reciprocals[j]
        L[row + j] = entry
        pivot -= entry * entry
      }
      if (!(pivot > LEAST_PIVOT * abs(L[row + i]))) return false
      L[row + i] = Math.sqrt(pivot)
      reciprocals[i] = 1 / L[row + i]
    }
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
