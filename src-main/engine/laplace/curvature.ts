/** The quadratic model of a likelihood that `Scoring` steps by. */
import { dot } from '../optimise/vectors'

/** How a parameter sets a spread: as a variance, or as the log of an SD. */
export type Spread = 'variance' | 'log-sd'

/** Plain data, by slot. */
export interface Curvature {
  /** The average information, by row. */
  matrix: Float64Array
  /**
   * In a variance v the objective is much like a / w + b log w, where w is v plus the noise through which the data see
   * it. This is w, or w's like for the log of an SD. It is Infinity for any other parameter.
   */
  spans: Float64Array
  spreads: (Spread | null)[]
}

/** BFGS keeps at least this share of the curvature along a step (Powell, 1978). */
const MIN_CURVATURE_SHARE = 0.2

/**
 * `found` is a / w², the residuals' part of the score, and the information is a / w³. A span is never below the
 * parameter's own part of it, but for the error of that likeness.
 */
export function spanOf(spread: Spread | null, value: number, found: number, information: number): number {
  if (!spread || !(found > 0 && information > 0)) return Infinity
  return Math.max(found / information, spread === 'variance' ? 1.0001 * value : 0.5)
}

/**
 * A plain Newton step can at most double a variance that is far too small, and overshoots from one that is too large.
 * This bends the step to where a / w + b log w is least.
 */
export function moveFor({ spans, spreads }: Curvature, slot: number, step: number): number {
  const span = spans[slot]
  if (span === Infinity) return step
  return spreads[slot] === 'variance' ? step / (1 - step / span) : -span * Math.log1p(-step / span)
}

/** The inverse of `moveFor`. */
export function stepFor({ spans, spreads }: Curvature, slot: number, move: number): number {
  const span = spans[slot]
  if (span === Infinity) return move
  return spreads[slot] === 'variance' ? move / (1 + move / span) : -span * Math.expm1(-move / span)
}

export function times({ matrix }: Curvature, move: Float64Array): Float64Array {
  const n = move.length
  const product = new Float64Array(n)
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) product[i] += matrix[i * n + j] * move[j]
  return product
}

/** The damped BFGS update, for a move that changed the gradient by `change`. */
export function learnFrom(curvature: Curvature, move: Float64Array, change: Float64Array): void {
  const { matrix, spans, spreads } = curvature
  const n = move.length
  for (let i = 0; i < n; i++) if (spreads[i] === 'variance') spans[i] += move[i]
  const predicted = times(curvature, move)
  const [seen, expected] = [dot(move, change), dot(move, predicted)]
  if (!(expected > 0)) return
  const share =
    seen < MIN_CURVATURE_SHARE * expected ? ((1 - MIN_CURVATURE_SHARE) * expected) / (expected - seen) : 1
  const damped = change.map((one, i) => share * one + (1 - share) * predicted[i])
  const along = dot(move, damped)
  for (let i = 0; i < n; i++) {
    const [added, removed] = [damped[i] / along, predicted[i] / expected]
    for (let j = 0; j < n; j++) matrix[i * n + j] += added * damped[j] - removed * predicted[j]
  }
}
