/** What the searches of a likelihood share when a step gains too little. */

export const SUFFICIENT_DECREASE = 1e-4
export const MAX_TRIALS = 25
/**
 * A search that stalls counts as converged if the predicted decrease is within this many tolerances: the rest is
 * rounding error.
 */
export const STALL_ALLOWANCE = 100

/** The next length to try, by a parabola through the `rise` that a step gave where its slope promised `linearGain`. */
export function shortened(length: number, rise: number, linearGain: number): number {
  const parabolaShare = (0.5 * linearGain) / (rise + linearGain)
  return length * (Number.isFinite(rise) ? Math.min(Math.max(parabolaShare, 0.1), 0.5) : 0.3)
}
