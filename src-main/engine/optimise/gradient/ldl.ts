import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Rows } from '../matrices'

/**
 * Chooses a pivot from its computed value and the largest entry below it. A result that is not positive ends the
 * factorisation.
 */
type ChoosePivot = (pivot: number, largestBelow: number, column: number) => number

/**
 * The L D Lᵀ factors of a symmetric matrix. The zeros that lead each row are skipped, so a banded matrix costs
 * little.
 */
export class Ldl {
  /** Whether every pivot is positive. If not, the factors are unfinished. */
  readonly isDefinite: boolean = true
  private readonly lower: Rows
  private readonly pivots: Float64Array
  private readonly firstColumn: number[]

  constructor(matrix: Rows, choosePivot: ChoosePivot = (pivot) => pivot) {
    const n = matrix.length
    const lower = (this.lower = matrix.map((row, i) => row.slice(0, i + 1)))
    const pivots = (this.pivots = new Float64Array(n))
    const first = (this.firstColumn = lower.map((row, i) =>
      row.findIndex((entry, j) => entry !== 0 || j === i),
    ))
    const weighted = new Float64Array(n)
    for (let j = 0; j < n; j++) {
      for (let k = first[j]; k < j; k++) weighted[k] = lower[j][k] * pivots[k]
      let largest = 0
      for (let i = j; i < n; i++) {
        if (first[i] > j) continue
        const row = lower[i]
        let entry = row[j]
        for (let k = Math.max(first[i], first[j]); k < j; k++) entry -= row[k] * weighted[k]
        row[j] = entry
        if (i > j) largest = Math.max(largest, Math.abs(entry))
      }
      pivots[j] = choosePivot(lower[j][j], largest, j)
      if (!(pivots[j] > 0)) {
        this.isDefinite = false
        return
      }
      for (let i = j + 1; i < n; i++) lower[i][j] /= pivots[j]
    }
  }

  solve(vector: Float64Array): Float64Array {
    const { lower, pivots, firstColumn } = this
    const x = vector.slice()
    for (let i = 0; i < x.length; i++) for (let k = firstColumn[i]; k < i; k++) x[i] -= lower[i][k] * x[k]
    for (let i = 0; i < x.length; i++) x[i] /= pivots[i]
    for (let i = x.length - 1; i > 0; i--) for (let k = firstColumn[i]; k < i; k++) x[k] -= lower[i][k] * x[i]
    return x
  }
}

/** The factors of matrix + shift × I. */
export function shiftedLdl(matrix: Rows, shift: number): Ldl {
  return new Ldl(matrix, (pivot) => pivot + shift)
}

/**
 * Gill and Murray's modified factors: those of matrix + E, where the diagonal E makes it positive definite. E is 0
 * if it safely is so already.
 */
export function modifiedLdl(matrix: Rows): Ldl {
  const n = matrix.length
  let diagonal = 0
  let offDiagonal = 0
  matrix.forEach((row, i) => {
    diagonal = Math.max(diagonal, Math.abs(row[i]))
    for (let j = 0; j < i; j++) offDiagonal = Math.max(offDiagonal, Math.abs(row[j]))
  })
  const betaSquared = Math.max(diagonal, offDiagonal / Math.max(Math.sqrt(n * n - 1), 1), Number.EPSILON)
  // The floor follows each variable's own scale, so that a badly scaled matrix is not taken for a singular one.
  const floor = (j: number): number => Number.EPSILON * (Math.abs(matrix[j][j]) || Math.max(betaSquared, 1))
  return new Ldl(matrix, (pivot, below, j) => Math.max(Math.abs(pivot), below ** 2 / betaSquared, floor(j)))
}

/** A negative eigenvalue below this share of the largest may be only the error of a finite-difference Hessian. */
const NEGLIGIBLE_CURVATURE = 1e-7

/** A unit vector along which the matrix curves down, if there is one. */
export function negativeCurvature(matrix: Rows): Float64Array | null {
  if (new Ldl(matrix).isDefinite) return null
  const { realEigenvalues: ascending, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(matrix), {
    assumeSymmetric: true,
  })
  const isNegative = ascending[0] < -NEGLIGIBLE_CURVATURE * Math.abs(ascending[matrix.length - 1])
  return isNegative ? Float64Array.from(eigenvectorMatrix.getColumn(0)) : null
}
