/**
 * The power of the calibrated test at three refits a data set, where the test itself takes hundreds.
 *
 * The test takes its scale and critical value from the data in hand, refitted with τ at its bound. Real variation
 * inflates σ and ω there, so one critical value from the true parameters understates the power, grossly at a large
 * τ. Instead each data set makes one of the test's simulations, and all are pooled, allowing for how informative
 * each data set is.
 */
import { BOUNDS } from '@shared/settings/model'
import { median } from '@shared/statistics'
import type { Likelihood } from '../../models/cohort/likelihood'
import { simulateIndices, survivorsAt } from '../../models/cohort/simulate/from-fit'
import type { RandomStream } from '../../numerics/random'
import { refitAt, scaleOf } from './score-tests'

/** What a refit that failed should have given is NaN. */
export interface Trial {
  /** The variation expected at τ's bound, over 2τ². The spread of the slope there is nearly in proportion. */
  information: number
  /** The data set's score. A pilot has none. */
  observed: number
  /** The score of a data set simulated from it without variation; in a pilot, the slope over `information`. */
  simulated: number
}

export const FAILED_TRIAL: Trial = { information: NaN, observed: NaN, simulated: NaN }

export function scaleAt(information: number, pilots: Trial[]): number {
  return scaleOf(pilots.map(({ simulated }) => simulated * information))
}

/** Tries the data in the likelihood, and leaves others there. Without `pilots`, it is one. */
export function runTrial(
  likelihood: Likelihood,
  start: Float64Array,
  random: RandomStream,
  pilots?: Trial[],
): Trial {
  const { design, kernel, logIndices } = likelihood
  const { values, exit } = refitAt(likelihood, start, BOUNDS.tau).peak
  const information = kernel.effectiveYears() / (2 * BOUNDS.tau ** 2)
  if (exit !== 'converged' || !(information > 0)) return FAILED_TRIAL
  const scoredAt = pilots ? scaleAt(information, pilots) : BOUNDS.tau
  const observed = pilots ? refitAt(likelihood, start, scoredAt).score : NaN
  const constant = simulateIndices(design, values, survivorsAt(design, values), random)
  logIndices.set(constant.logIndices)
  const { slope, score } = refitAt(likelihood, constant.truth, scoredAt)
  return { information, observed, simulated: pilots ? score : slope / information }
}

export function medianOf(trials: Trial[], key: keyof Trial): number {
  return median(trials.map((trial) => trial[key]))
}

/**
 * The scores of trials that succeeded, made comparable. Without variation, found / expected follows a power of
 * the information, which a line through the medians of the outer thirds estimates.
 */
export function comparableScores(trials: Trial[]): Record<'observed' | 'simulated', number[]> {
  const ordered = trials.toSorted((a, b) => a.information - b.information)
  const third = Math.ceil(trials.length / 3)
  const [low, high] = [ordered.slice(0, third), ordered.slice(-third)]
  const exponent =
    Math.log((1 + medianOf(high, 'simulated')) / (1 + medianOf(low, 'simulated'))) /
    Math.log(medianOf(high, 'information') / medianOf(low, 'information'))
  const typical = medianOf(trials, 'information')
  const trend = (information: number): number =>
    Number.isFinite(exponent) ? (information / typical) ** exponent : 1
  return {
    observed: trials.map(({ information, observed }) => (1 + observed) / trend(information)),
    simulated: trials.map(({ information, simulated }) => (1 + simulated) / trend(information)),
  }
}
