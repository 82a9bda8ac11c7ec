import {
  address,
  addScaled,
  clear,
  dot,
  integers,
  Integers,
  subtractPair,
  sumOfLogs,
  vector,
  Vector,
} from './arrays'

/** A pivot below this share of its diagonal entry is rounding error: the matrix is singular. */
const MIN_PIVOT: f64 = 1e-11
/** Two SIMD vectors' worth of rows. */
const BLOCK = 4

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
  /** The block of rows being factored, interleaved. */
  private block: Vector

  constructor(first: Integers) {
    // The rows of a block are factored together, so they start in one column.
    for (let top = 0; top < first.length; top += BLOCK) {
      const end = min(top + BLOCK, first.length)
      for (let i = top + 1; i < end; i++) first[top] = min(first[top], first[i])
      first.fill(first[top], top, end)
    }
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
    this.block = vector(BLOCK * first.length)
  }

  /** Where entry (i, j) is kept, whichever is larger. */
  position(i: i32, j: i32): i32 {
    return this.offset[max(i, j)] + min(i, j)
  }

  /** Cholesky's method, a block of rows at a time with a row in each SIMD lane. False unless positive definite. */
  factor(): bool {
    const first = this.first
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    const block = this.block
    for (let top = 0, last = this.size - 1; top <= last; top += BLOCK) {
      // The last row fills any spare lanes. What a lane gets past its row's diagonal is never used.
      const row0 = offset[top]
      const row1 = offset[min(top + 1, last)]
      const row2 = offset[min(top + 2, last)]
      const row3 = offset[min(top + 3, last)]
      const start = first[top]
      for (let j = start, end = min(top + BLOCK - 1, last); j <= end; j++) {
        const other = offset[j]
        const diagonal = L[other + j]
        let upper = f64x2(L[row0 + j], L[row1 + j])
        let lower = f64x2(L[row2 + j], L[row3 + j])
        const k = max(start, first[j])
        const stop = address(L, other + j)
        for (let at = address(L, other + k), lanes = address(block, BLOCK * k); at < stop; at += 8) {
          const scale = v128.load_splat<f64>(at)
          upper = f64x2.sub(upper, f64x2.mul(v128.load(lanes), scale))
          lower = f64x2.sub(lower, f64x2.mul(v128.load(lanes, 16), scale))
          lanes += 8 * BLOCK
        }
        if (j >= top) {
          v128.store(address(block, BLOCK * j), upper)
          v128.store(address(block, BLOCK * j), lower, 16)
          const pivot = block[BLOCK * j + j - top]
          if (!(pivot > MIN_PIVOT * abs(diagonal))) return false
          reciprocals[j] = 1 / Math.sqrt(pivot)
        }
        upper = f64x2.mul(upper, f64x2.splat(reciprocals[j]))
        lower = f64x2.mul(lower, f64x2.splat(reciprocals[j]))
        v128.store(address(block, BLOCK * j), upper)
        v128.store(address(block, BLOCK * j), lower, 16)
        if (j <= top) L[row0 + j] = f64x2.extract_lane(upper, 0)
        if (j <= top + 1) L[row1 + j] = f64x2.extract_lane(upper, 1)
        if (j <= top + 2) L[row2 + j] = f64x2.extract_lane(lower, 0)
        L[row3 + j] = f64x2.extract_lane(lower, 1)
      }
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
        let m = k
        for (; m + 1 < j; m += 2) {
          subtractPair(S, row + m, entry, L, other + m)
          subtractPair(S, other + m, entry, L, row + m)
        }
        if (m < j) {
          S[row + m] -= entry * L[other + m]
          S[other + m] -= entry * L[row + m]
        }
        S[other + j] -= entry * L[row + j]
      }
    }
  }
}
