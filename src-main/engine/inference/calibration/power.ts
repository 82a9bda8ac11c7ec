/**
 * The power of the calibrated test at three refits a data set, where the test itself takes hundreds.
 *
 * The test takes its scale and critical value from the data in hand, refitted with τ at its bound. Real variation
 * inflates σ and ω there, so one critical value from the true parameters understates the power, grossly at a large
 * τ. Instead each data set makes one of the test's simulations, and all are pooled, allowing for how informative
 * each data set is.
 */
import { BOUNDS } from '@shared/settings/parameters'
import { median } from '@shared/statistics'
import type { RandomStream } from '../../numerics/random'
import { refitAt, scaleOf } from './score-tests'
import type { Likelihood, Point } from '../../models/model'

/** One simulated data set of a power calculation. A statistic is NaN where its refit failed. */
export interface PowerReplicate {
  /** The variation expected at τ's bound, over 2τ². The spread of the slope there is nearly in proportion. */
  information: number
  /** The data set's score. A pilot has none. */
  observed: number
  /** The score of a data set simulated from it without variation; in a pilot, the slope over `information`. */
  simulated: number
}

export const FAILED_REPLICATE: PowerReplicate = { information: NaN, observed: NaN, simulated: NaN }

export function scaleAt(information: number, pilots: PowerReplicate[], largestTau?: number): number {
  return scaleOf(
    pilots.map(({ simulated }) => simulated * information),
    largestTau,
  )
}

/**
 * Scores the data set that the likelihood holds, then one simulated from it with constant mortality, which the
 * likelihood is left holding. The first replicates are pilots, run without `pilots`: they set the τ at which the
 * rest are scored.
 */
export function runPowerReplicate(
  likelihood: Likelihood,
  start: Point,
  random: RandomStream,
  pilots?: PowerReplicate[],
  largestTau?: number,
): PowerReplicate {
  const { values, exit } = refitAt(likelihood, start, BOUNDS.tau).optimum
  const information = likelihood.effectiveYears() / (2 * BOUNDS.tau ** 2)
  if (exit !== 'converged' || !(information > 0)) return FAILED_REPLICATE
  const scoredAt = pilots ? scaleAt(information, pilots, largestTau) : BOUNDS.tau
  const observed = pilots ? refitAt(likelihood, start, scoredAt).score : NaN
  const constant = likelihood.simulatorOf(values)(values, random)
  const { slope, score } = refitAt(likelihood, constant, scoredAt)
  return { information, observed, simulated: pilots ? score : slope / information }
}

export function medianOf(replicates: PowerReplicate[], key: keyof PowerReplicate): number {
  return median(replicates.map((replicate) => replicate[key]))
}

/**
 * The scores of replicates that succeeded, made comparable. Without variation, found / expected follows a power of
 * the information, which a line through the medians of the outer thirds estimates.
 */
export function comparableScores(replicates: PowerReplicate[]): Record<'observed' | 'simulated', number[]> {
  const ordered = replicates.toSorted((a, b) => a.information - b.information)
  const third = Math.ceil(replicates.length / 3)
  const [low, high] = [ordered.slice(0, third), ordered.slice(-third)]
  const exponent =
    Math.log((1 + medianOf(high, 'simulated')) / (1 + medianOf(low, 'simulated'))) /
    Math.log(medianOf(high, 'information') / medianOf(low, 'information'))
  const typical = medianOf(replicates, 'information')
  const trend = (information: number): number =>
    Number.isFinite(exponent) ? (information / typical) ** exponent : 1
  return {
    observed: replicates.map(({ information, observed }) => (1 + observed) / trend(information)),
    simulated: replicates.map(({ information, simulated }) => (1 + simulated) / trend(information)),
  }
}
