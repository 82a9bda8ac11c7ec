import { MAX_TRIALS, parabolaMinimum, SUFFICIENT_DECREASE, type LineSearch } from './line'
import type { LineSearchId } from './options'
import { wolfeSearch } from './wolfe'

const GOLDSTEIN_SHARE = 0.25
const EXACT_SLOPE_SHARE = 1e-10

/** Armijo backtracking. It evaluates the gradient only at the step that it accepts. */
const backtracking: LineSearch = (line, firstLength) => {
  let length = firstLength
  for (let trials = 0; trials < MAX_TRIALS && !line.coincide(length, 0); trials++) {
    const value = line.valueAt(length)
    const trial = line.gains(SUFFICIENT_DECREASE, length, value) ? line.trialAt(length, value) : null
    if (trial?.point) return trial
    length = Math.min(Math.max(parabolaMinimum(line.start, length, value) || 0, 0.1 * length), 0.5 * length)
  }
  return null
}

/**
 * Goldstein's conditions: the decrease must be between a quarter and three quarters of what the initial slope
 * predicts.
 */
const goldstein: LineSearch = (line, firstLength) => {
  let [short, long, length] = [0, Infinity, firstLength]
  for (let trials = 0; trials < MAX_TRIALS && !line.coincide(length, short); trials++) {
    const value = line.valueAt(length)
    if (line.gains(1 - GOLDSTEIN_SHARE, length, value + 2 * line.valueError)) {
      short = length
    } else {
      const trial = line.gains(GOLDSTEIN_SHARE, length, value) ? line.trialAt(length, value) : null
      if (trial?.point) return trial
      long = length
    }
    const [least, most] =
      long === Infinity ? [2 * short, 10 * short] : [0.9 * short + 0.1 * long, 0.1 * short + 0.9 * long]
    const guess = parabolaMinimum(line.start, length, value)
    length = guess >= 0 ? Math.min(Math.max(guess, least), most) : most
  }
  return short > 0 ? line.trialAt(short) : null
}

export function lineSearchFor(id: LineSearchId, slopeShare: number): LineSearch {
  switch (id) {
    case 'strong-wolfe':
      return wolfeSearch((share) => Math.abs(share) <= slopeShare)
    case 'wolfe':
      return wolfeSearch((share) => share <= slopeShare)
    case 'exact':
      return wolfeSearch((share) => Math.abs(share) <= EXACT_SLOPE_SHARE)
    case 'backtracking':
      return backtracking
    case 'goldstein':
      return goldstein
  }
}
