/** Power against a simulated critical value, from counts of likelihood ratios that take constant memory. */

export const TEST_LEVEL = 0.05
/** Ratios are rounded up to steps of 0.5% of 1 + ratio. The test is exact for the rounded ratio. */
const STEPS_PER_LOG = 200
/** Below this a ratio is the search's own noise, and ties with 0. */
const MIN_RATIO = 1e-6

/** Likelihood ratios are rounded to steps, and this counts those on each step. */
export type RatioCounts = [step: number, count: number][]

export function stepOf(ratio: number): number {
  return ratio < MIN_RATIO ? 0 : Math.ceil(Math.log1p(ratio) * STEPS_PER_LOG)
}

export function errorOfShare(share: number | null, count: number): number | null {
  return share === null || count < 2 ? null : Math.sqrt((share * (1 - share)) / count)
}

function countAbove(ratios: RatioCounts, min: number): number {
  return ratios.reduce((sum, [step, count]) => (step > min ? sum + count : sum), 0)
}

/** The step of the `rank`th largest, or of the smallest if there are fewer. */
function stepAtRank(descending: RatioCounts, rank: number): number {
  let passed = 0
  return descending.find(([, count]) => (passed += count) >= rank)?.[0] ?? 0
}

export interface Power {
  power: number | null
  error: number | null
  criticalValue: number | null
}

/**
 * The Monte Carlo test: it rejects if (1 + the null ratios at least as large) / (1 + their number) ≤ 5%. A tie
 * counts against rejecting, so the size is at most 5% however many ratios are 0.
 */
export function powerAgainst(nulls: RatioCounts, ratios: RatioCounts): Power {
  const [nullCount, count] = [countAbove(nulls, -1), countAbove(ratios, -1)]
  const rank = Math.floor(TEST_LEVEL * (nullCount + 1) + 1e-9)
  if (rank < 1) return { power: null, error: null, criticalValue: null }
  const descending = nulls.toSorted(([a], [b]) => b - a)
  const criticalValue = Math.expm1(stepAtRank(descending, rank) / STEPS_PER_LOG)
  if (count === 0) return { power: null, error: null, criticalValue }

  const powerAt = (at: number): number => countAbove(ratios, stepAtRank(descending, at)) / count
  const power = powerAt(rank)
  // The critical value is itself uncertain, by a binomial standard deviation of its rank.
  const spread = Math.sqrt(nullCount * TEST_LEVEL * (1 - TEST_LEVEL))
  const [low, high] = [Math.max(rank - Math.ceil(spread), 1), rank + Math.ceil(spread)]
  const fromCriticalValue = (spread * (powerAt(high) - powerAt(low))) / (high - low)
  const own = errorOfShare(power, count)
  return { power, error: own === null ? null : Math.hypot(own, fromCriticalValue), criticalValue }
}
