const SUFFICIENT_DECREASE = 1e-4
const CURVATURE = 0.9
const MOST_TRIALS = 60
/** The relative rounding error allowed in a value. */
const ROUNDING = 1e-12

export interface LinePoint {
  value: number
  slope: number
}

/**
 * A step length that meets the strong Wolfe conditions, or null. The last call of `along` is at that length.
 * Near a minimum the decrease is lost in rounding, so the slope alone steers the bracket there.
 */
export function wolfeStep(along: (length: number) => LinePoint, start: LinePoint): number | null {
  const ceiling = start.value + ROUNDING * (1 + Math.abs(start.value))
  let low = 0
  let lowSlope = start.slope
  let high = Infinity
  let highSlope = NaN
  let length = 1
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const { value, slope } = along(length)
    const decreased = value <= ceiling + SUFFICIENT_DECREASE * length * start.slope
    if (decreased && Math.abs(slope) <= -CURVATURE * start.slope) return length
    if (decreased && slope < 0) [low, lowSlope] = [length, slope]
    else [high, highSlope] = [length, Number.isFinite(value) ? slope : NaN]

    const secantShare = highSlope > 0 ? lowSlope / (lowSlope - highSlope) : 0.5
    length = high === Infinity ? 4 * length : low + (high - low) * Math.min(Math.max(secantShare, 0.1), 0.9)
  }
  return null
}
