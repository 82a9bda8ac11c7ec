import { copyOf, zeros } from './vectors'

/** A pivot below this share of its diagonal entry is rounding error. */
const MIN_PIVOT = 1e-11

/**
 * Goodnight's sweep of a symmetric matrix, in its lower triangle. The rows and columns that have been swept hold minus
 * the inverse of their part. A `sign` of -1 undoes the sweep. `column` is room to work in.
 */
function sweep(matrix: Float64Array, k: number, sign: 1 | -1, column: Float64Array): void {
  const n = column.length
  for (let i = 0; i < n; i++) column[i] = matrix[lowerEntry(i, k, n)]
  const reciprocal = 1 / column[k]
  for (let i = 0; i < n; i++) {
    const factor = column[i] * reciprocal
    for (let j = 0, at = i * n; j <= i; j++, at++) matrix[at] -= factor * column[j]
  }
  for (let i = 0; i < n; i++) matrix[lowerEntry(i, k, n)] = sign * column[i] * reciprocal
  matrix[k * n + k] = -reciprocal
}

const lowerEntry = (i: number, j: number, n: number): number => (i > j ? i * n + j : j * n + i)

export interface QuadraticMinimum {
  step: Float64Array
  /** How far the quadratic falls. */
  gain: number
}

/**
 * Minimises g'd + ½ d'Bd within a box that holds 0, by an active-set method. Each variable that meets or leaves a side
 * costs one sweep. Null unless B is positive definite in the variables that move.
 */
export function minimiseInBox(
  hessian: Float64Array,
  gradient: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): QuadraticMinimum | null {
  const n = gradient.length
  const swept = hessian.slice()
  const isFree = new Uint8Array(n)
  const [step, slope, move, column] = [zeros(n), copyOf(gradient), zeros(n), zeros(n)]
  const wouldLeave = (i: number): boolean =>
    !isFree[i] && (slope[i] > 0 ? step[i] > lower[i] : slope[i] < 0 && step[i] < upper[i])
  const release = (i: number): boolean => {
    if (!(swept[i * n + i] > MIN_PIVOT * Math.abs(hessian[i * n + i]))) return false
    sweep(swept, i, 1, column)
    isFree[i] = 1
    return true
  }
  for (let i = 0; i < n; i++)
    if ((wouldLeave(i) || (lower[i] < 0 && upper[i] > 0)) && !release(i)) return null

  // Every round lowers the quadratic or holds one more variable, so only rounding error could use up these.
  for (let round = 0; round < 4 * n; round++) {
    let [length, blocked] = [1, -1]
    for (let i = 0; i < n; i++) {
      move[i] = 0
      if (!isFree[i]) continue
      for (let j = 0; j < n; j++) if (isFree[j]) move[i] += swept[lowerEntry(i, j, n)] * slope[j]
      const room = (move[i] < 0 ? lower[i] : upper[i]) - step[i]
      if (Math.abs(room) < length * Math.abs(move[i])) [length, blocked] = [room / move[i], i]
    }
    for (let i = 0; i < n; i++) {
      const change = length * move[i]
      step[i] += change
      if (change !== 0) for (let j = 0; j < n; j++) slope[j] += hessian[i * n + j] * change
    }
    if (blocked >= 0) {
      step[blocked] = move[blocked] < 0 ? lower[blocked] : upper[blocked]
      sweep(swept, blocked, -1, column)
      isFree[blocked] = 0
      continue
    }
    const leaving = isFree.findIndex((_, i) => wouldLeave(i))
    if (leaving < 0) break
    if (!release(leaving)) return null
  }
  return { step, gain: -0.5 * step.reduce((sum, d, i) => sum + d * (gradient[i] + slope[i]), 0) }
}
