/**
 * Updates of a Hessian estimate B that keep its sparsity pattern and satisfy the secant equation B⁺s = y. Equation
 * numbers are those of Jadotte, chapter III.
 */
import { axes, times, type Rows } from '../matrices'
import { plus } from '../vectors'
import type { SecantPair } from './gradient-search'
import { Ldl } from './ldl'
import { exchanged, type Update } from './updates'

/** Changes B in place. */
export type SparseUpdate = (B: Rows, pair: SecantPair, pattern: number[][]) => void

/** For each row i, ‖s(i)‖²: the squared norm of the entries of s that lie in that row's pattern. */
function visibleSizes(s: Float64Array, pattern: number[][]): number[] {
  return pattern.map((columns) => columns.reduce((sum, j) => sum + s[j] * s[j], 0))
}

/** Broyden's update, row by row (3.19). It is not symmetric. */
export const schubertUpdate: SparseUpdate = (B, { s, y }, pattern) => {
  const secantError = plus(y, -1, times(B, s))
  visibleSizes(s, pattern).forEach((size, i) => {
    if (size > 0) for (const j of pattern[i]) B[i][j] += (secantError[i] * s[j]) / size
  })
}

/**
 * Toint's update: the smallest symmetric change to B (3.25, 3.26). A row whose pattern covers none of s is left
 * alone.
 */
export const tointUpdate: SparseUpdate = (B, { s, y }, pattern) => {
  const secantError = plus(y, -1, times(B, s))
  const Q = axes(s.length, 0)
  visibleSizes(s, pattern).forEach((size, i) => {
    for (const j of pattern[i]) Q[i][j] = s[i] * s[j]
    Q[i][i] += size || 1
  })
  const factors = new Ldl(Q)
  if (!factors.isDefinite) return
  const gamma = factors.solve(secantError)
  pattern.forEach((columns, i) => columns.forEach((j) => (B[i][j] += gamma[i] * s[j] + gamma[j] * s[i])))
}

/**
 * Shanno's update (3.33): applies a dense symmetric update within the pattern only, and then restores the secant
 * equation with Toint's.
 */
export function shannoUpdate(update: Update): SparseUpdate {
  return (B, pair, pattern) => {
    for (const [u, v] of update(exchanged(pair), times(B, pair.s)))
      pattern.forEach((columns, i) => columns.forEach((j) => (B[i][j] += u[i] * v[j])))
    tointUpdate(B, pair, pattern)
  }
}
