import {
  address,
  addScaled,
  BLOCK,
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

function less(sum: v128, x: v128, y: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(x, y))
}

/** The numbers at two addresses, side by side. */
function interleave(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1)
}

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
    // With room for a caller's last block to run past the end.
    this.entries = vector(count + BLOCK)
    this.reciprocals = vector(first.length)
    this.block = vector(BLOCK * (first.length + BLOCK))
  }

  /** Where entry (i, j) is kept, whichever is larger. */
  position(i: i32, j: i32): i32 {
    return this.offset[max(i, j)] + min(i, j)
  }

  /**
   * Cholesky's method, a block of rows at a time with a row in each SIMD lane, and a block of columns at a time so that
   * each number that is loaded serves four. False unless positive definite.
   */
  factor(): bool {
    const offset = this.offset
    const L = this.entries
    const reciprocals = this.reciprocals
    const block = this.block
    for (let top = 0, last = this.size - 1; top <= last; top += BLOCK) {
      // The last row fills any spare lanes. What a lane gets past its row's diagonal is never used.
      const row0 = address(L, offset[top])
      const row1 = address(L, offset[min(top + 1, last)])
      const row2 = address(L, offset[min(top + 2, last)])
      const row3 = address(L, offset[min(top + 3, last)])
      const start = this.first[top]
      for (let left = start; left <= top; left = (left + BLOCK) & -BLOCK) {
        this.loadColumns(row0, row1, row2, row3, start, left)
        for (let j = left, end = min(left | (BLOCK - 1), last); j <= end; j++) {
          const own = address(block, BLOCK * j)
          let upper = v128.load(own)
          let lower = v128.load(own, 16)
          let at = address(L, offset[j] + left)
          for (let lanes = address(block, BLOCK * left); lanes < own; lanes += 32, at += 8) {
            const scale = v128.load_splat<f64>(at)
            upper = less(upper, v128.load(lanes), scale)
            lower = less(lower, v128.load(lanes, 16), scale)
          }
          if (j >= top) {
            v128.store(own, upper)
            v128.store(own, lower, 16)
            const pivot = block[BLOCK * j + j - top]
            if (!(pivot > MIN_PIVOT * abs(load<f64>(at)))) return false
            reciprocals[j] = 1 / Math.sqrt(pivot)
          }
          const reciprocal = f64x2.splat(reciprocals[j])
          upper = f64x2.mul(upper, reciprocal)
          lower = f64x2.mul(lower, reciprocal)
          v128.store(own, upper)
          v128.store(own, lower, 16)
          const column = usize(j) << 3
          if (j <= top) v128.store_lane<f64>(row0 + column, upper, 0)
          if (j <= top + 1) v128.store_lane<f64>(row1 + column, upper, 1)
          if (j <= top + 2) v128.store_lane<f64>(row2 + column, lower, 0)
          v128.store_lane<f64>(row3 + column, lower, 1)
        }
      }
    }
    return true
  }

  /** Puts four columns of four rows into `block`, from `left` on, less their products over the columns before. */
  private loadColumns(row0: usize, row1: usize, row2: usize, row3: usize, start: i32, left: i32): void {
    const column = usize(left) << 3
    let upper0 = interleave(row0 + column, row1 + column)
    let lower0 = interleave(row2 + column, row3 + column)
    let upper1 = interleave(row0 + column + 8, row1 + column + 8)
    let lower1 = interleave(row2 + column + 8, row3 + column + 8)
    let upper2 = interleave(row0 + column + 16, row1 + column + 16)
    let lower2 = interleave(row2 + column + 16, row3 + column + 16)
    let upper3 = interleave(row0 + column + 24, row1 + column + 24)
    let lower3 = interleave(row2 + column + 24, row3 + column + 24)
    const own = address(this.block, BLOCK * left)
    // Only the first columns can be less than a whole block, and nothing comes before those.
    const from = max(start, this.first[left])
    const last = this.size - 1
    let at0 = address(this.entries, this.offset[left] + from)
    let at1 = address(this.entries, this.offset[min(left + 1, last)] + from)
    let at2 = address(this.entries, this.offset[min(left + 2, last)] + from)
    let at3 = address(this.entries, this.offset[min(left + 3, last)] + from)
    for (
      let lanes = address(this.block, BLOCK * from);
      lanes < own;
      lanes += 32, at0 += 8, at1 += 8, at2 += 8, at3 += 8
    ) {
      const upper = v128.load(lanes)
      const lower = v128.load(lanes, 16)
      let scale = v128.load_splat<f64>(at0)
      upper0 = less(upper0, upper, scale)
      lower0 = less(lower0, lower, scale)
      scale = v128.load_splat<f64>(at1)
      upper1 = less(upper1, upper, scale)
      lower1 = less(lower1, lower, scale)
      scale = v128.load_splat<f64>(at2)
      upper2 = less(upper2, upper, scale)
      lower2 = less(lower2, lower, scale)
      scale = v128.load_splat<f64>(at3)
      upper3 = less(upper3, upper, scale)
      lower3 = less(lower3, lower, scale)
    }
    v128.store(own, upper0)
    v128.store(own, lower0, 16)
    v128.store(own, upper1, 32)
    v128.store(own, lower1, 48)
    v128.store(own, upper2, 64)
    v128.store(own, lower2, 80)
    v128.store(own, upper3, 96)
    v128.store(own, lower3, 112)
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
