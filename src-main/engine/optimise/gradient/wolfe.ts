/** Line searches that use slopes. They bracket a step and close in on it, after Moré and Thuente (1994). */
import { MAX_TRIALS, parabolaMinimum, SUFFICIENT_DECREASE, type LineSearch, type LinePoint } from './line'

/** Until the minimum is bracketed, each extrapolation is between these multiples of the one before. */
const MIN_GROWTH = 0.1
const MAX_GROWTH = 10
/** If two trials have not shrunk the bracket to this share of its width, the next one bisects it. */
const SLOW_SHRINKAGE = 0.66
/** If the far end of the bracket has no finite value, the next trial goes this share of the way there. */
const RETREAT = 0.2
/** Two values are used to fit a cubic only if they differ by this many times their error. */
const MIN_DIFFERENCE_OVER_ERROR = 100

/** `isFlat` is the curvature condition. It is given a trial's slope as a share of the initial slope. */
export function wolfeSearch(isFlat: (slopeShare: number) => boolean): LineSearch {
  return (line, firstLength) => {
    const { start, valueError } = line
    // `low` is the best trial so far, and the function slopes down from it towards `high`.
    let low = start
    let high: LinePoint | null = null
    let length = firstLength
    const widths = [Infinity, Infinity]
    for (let trials = 0; trials < MAX_TRIALS; trials++) {
      const trial = line.trialAt(length)
      const previous = low
      if (!line.gains(SUFFICIENT_DECREASE, length, trial.value) || trial.value > low.value + valueError) {
        high = trial
      } else {
        if (isFlat(trial.slope / start.slope)) return trial
        if (trial.slope * (length - low.length) > 0) high = low
        low = trial
      }

      if (!high) {
        length = extrapolate(previous, low, valueError)
        continue
      }
      const width = high.length - low.length
      length = interpolate(low, high, high === trial, valueError)
      const share = (length - low.length) / width
      const isSlow = Math.abs(width) > SLOW_SHRINKAGE * widths[widths.length - 2]
      if (isSlow || !(share > 0 && share < 1) || line.coincide(length, low.length))
        length = low.length + width / 2
      widths.push(Math.abs(width))
      if (line.coincide(length, low.length) || line.coincide(length, high.length)) break
    }
    return low.value < start.value ? low : null
  }
}

function extrapolate(previous: LinePoint, last: LinePoint, valueError: number): number {
  const advance = last.length - previous.length
  const growth = (cubicMinimum(previous, last, valueError) - last.length) / advance
  return (
    last.length + advance * (growth > 0 ? Math.min(Math.max(growth, MIN_GROWTH), MAX_GROWTH) : MAX_GROWTH)
  )
}

function interpolate(low: LinePoint, high: LinePoint, hasOvershot: boolean, valueError: number): number {
  if (!high.point) return low.length + RETREAT * (high.length - low.length)
  const cubic = cubicMinimum(low, high, valueError)
  if (!hasOvershot) return cubic
  // Where the function rises steeply, the cubic's minimum is too far out and the parabola's too near, so they are
  // averaged.
  const parabola = parabolaMinimum(low, high.length, high.value)
  return Math.abs(cubic - low.length) < Math.abs(parabola - low.length) ? cubic : (cubic + parabola) / 2
}

/**
 * The minimum of the cubic through two trials, or NaN. If their values differ only by error, a secant step on their
 * slopes.
 */
function cubicMinimum(a: LinePoint, b: LinePoint, valueError: number): number {
  const width = b.length - a.length
  if (Math.abs(b.value - a.value) <= MIN_DIFFERENCE_OVER_ERROR * valueError)
    return a.length + (width * a.slope) / (a.slope - b.slope)
  const theta = a.slope + b.slope - (3 * (b.value - a.value)) / width
  const gamma = Math.sign(width) * Math.sqrt(theta * theta - a.slope * b.slope)
  return a.length + (width * (gamma - a.slope + theta)) / (2 * gamma - a.slope + b.slope)
}
