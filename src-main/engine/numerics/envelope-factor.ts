/**
 * Cholesky's method outside the kernels, for the few matrices of a fit that are made from differences.
 * Row i is kept from column `first[i]` to the diagonal, so a band with a dense border costs time linear in its length.
 */
export class EnvelopeFactor {
  /** Entry (i, j), for j ≤ i, is at offset[i] + j. */
  private readonly offset: number[] = []
  /** The matrix; after `factor`, its Cholesky factor L. */
  private readonly entries: Float64Array

  constructor(private readonly first: number[]) {
    let count = 0
    first.forEach((start, i) => {
      this.offset.push(count - start)
      count += i - start + 1
    })
    this.entries = new Float64Array(count)
  }

  /** For j ≤ i. */
  get(i: number, j: number): number {
    return this.entries[this.offset[i] + j]
  }

  add(i: number, j: number, value: number): void {
    this.entries[this.offset[i] + j] += value
  }

  /** Stops at the first row whose pivot is not above `minPivot`, and gives it. Gives -1 if there is none. */
  factor(minPivot: (row: number) => number): number {
    const { first, offset, entries: L } = this
    for (let i = 0; i < first.length; i++) {
      const row = offset[i]
      for (let j = first[i]; j <= i; j++) {
        const other = offset[j]
        let rest = L[row + j]
        for (let k = Math.max(first[i], first[j]); k < j; k++) rest -= L[row + k] * L[other + k]
        if (j === i && !(rest > minPivot(i))) return i
        L[row + j] = j < i ? rest / L[other + j] : Math.sqrt(rest)
      }
    }
    return -1
  }

  /** x ← L⁻¹x */
  solveLower(x: Float64Array): Float64Array {
    const { first, offset, entries: L } = this
    for (let i = 0; i < first.length; i++) {
      const row = offset[i]
      let rest = x[i]
      for (let k = first[i]; k < i; k++) rest -= L[row + k] * x[k]
      x[i] = rest / L[row + i]
    }
    return x
  }

  /** x ← L⁻ᵀx */
  solveUpper(x: Float64Array): Float64Array {
    const { first, offset, entries: L } = this
    for (let i = first.length - 1; i >= 0; i--) {
      const row = offset[i]
      const solved = (x[i] /= L[row + i])
      for (let k = first[i]; k < i; k++) x[k] -= solved * L[row + k]
    }
    return x
  }

  /**
   * The diagonal of the inverse of the first `size` rows and columns. The inverse is the derivative of log det, so
   * this is `factor` differentiated in reverse, and never leaves the envelope.
   */
  inverseDiagonal(size: number): Float64Array {
    const { first, offset, entries: L } = this
    const S = new Float64Array(L.length)
    const diagonal = new Float64Array(size)
    for (let i = size - 1; i >= 0; i--) {
      const row = offset[i]
      diagonal[i] = (S[row + i] + 1 / L[row + i]) / L[row + i]
      for (let k = first[i]; k < i; k++) S[row + k] -= diagonal[i] * L[row + k]
      for (let j = i - 1; j >= first[i]; j--) {
        const other = offset[j]
        const entry = S[row + j] / L[other + j]
        for (let k = Math.max(first[i], first[j]); k < j; k++) {
          S[row + k] -= entry * L[other + k]
          S[other + k] -= entry * L[row + k]
        }
        S[other + j] -= entry * L[row + j]
      }
    }
    return diagonal
  }
}
