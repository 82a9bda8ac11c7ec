import { BOUNDS } from '@shared/settings/model'
import { standardDeviation } from '@shared/statistics'
import { maximiseLikelihood, DEFAULT_OPTIMISERS, type LocalOptimum } from '../../laplace/maximise'
import type { Likelihood } from '../../models/cohort/likelihood'
import { withTau } from '../../models/cohort/search/optima'
import { simulateIndices, survivorsAt } from '../../models/cohort/simulate/from-fit'
import { RandomStream } from '../../numerics/random'
import { Sample } from './sample'

/** Leaves an error in the score of a few hundredths of its spread. */
const REFIT = { holdTau: true, gainTolerance: 1e-3 }
export const SCALE_REPLICATES = 39
/** The score a little below a τ tells it best from the smaller values that upper limits must exclude. */
const SCORE_BELOW = 0.75
/** Keeps a calibration's random streams apart from those of a study with the same seed. */
const FIRST_STREAM = { score: 2 ** 31, slope: 2 ** 30 }
type Statistic = keyof typeof FIRST_STREAM

/** Lends the likelihood while it holds a replicate's simulated data. */
export type Simulator = <Result>(
  replicate: number,
  use: (likelihood: Likelihood, truth: Float64Array, random: RandomStream) => Result,
) => Result

/** The slope and the score are NaN if it did not converge. */
export interface Refit {
  peak: LocalOptimum
  slope: number
  score: number
}

/** Refits from `start` with τ held, and gives the statistics there. */
export function refitAt(likelihood: Likelihood, start: Float64Array, tau: number): Refit {
  const { design, kernel, laplaceGradient } = likelihood
  const peak = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, withTau(design, start, tau), REFIT)
  if (peak.exit !== 'converged') return { peak, slope: NaN, score: NaN }
  const slope = -laplaceGradient[design.at.tauSquared]
  return { peak, slope, score: (2 * tau * tau * slope) / kernel.effectiveYears() }
}

/** The τ scale, from slopes at the bound in data simulated there. */
export function scaleOf(slopes: number[]): number {
  return Math.min(Math.max(standardDeviation(slopes) ** -0.5, 5 * BOUNDS.tau), 1)
}

/**
 * Tests of τ by the profile score: the slope in τ² of the log-likelihood, with all else refitted. Unlike the
 * likelihood ratio it still ranks the data sets whose estimate is at the bound, and it takes one short refit.
 *
 * The slope is (variation found - variation expected) / 2τ², and the statistic is found / expected - 1. The bare
 * slope grows as σ shrinks, and σ is biased low, which doubled the false alarms on short series.
 */
export class ScoreTests {
  readonly counts = { refits: 0, failed: 0 }
  /** The τ at which variation begins to show: there τ² times the spread of the slope under τ = 0 is 1. */
  readonly scale: number
  private readonly observedRefits = new Map<number, Refit>()

  constructor(
    private readonly likelihood: Likelihood,
    private readonly best: LocalOptimum,
    private readonly seed: number,
    private readonly onRefit?: () => void,
  ) {
    const underNull = this.simulate(BOUNDS.tau, BOUNDS.tau, 'slope')
    this.scale = scaleOf(underNull.growTo(SCALE_REPLICATES).sorted())
  }

  /** Data sets simulated at `tau` from the other parameters refitted there. */
  testOf(tau: number): Sample {
    return this.simulate(tau, Math.max(this.scale, SCORE_BELOW * tau))
  }

  /** Of data sets at `tau`, from the parameters refitted at `fittedAt`. */
  simulator(tau: number, fittedAt: number, statistic: Statistic = 'score'): Simulator {
    const { design, logIndices } = this.likelihood
    const { values } = this.refitObserved(fittedAt).peak
    const point = withTau(design, values, tau)
    const survivors = survivorsAt(design, values)
    return (replicate, use) => {
      const random = new RandomStream(this.seed, FIRST_STREAM[statistic] + replicate)
      const simulated = simulateIndices(design, point, survivors, random)
      logIndices.set(simulated.logIndices)
      const result = use(this.likelihood, simulated.truth, random)
      logIndices.set(design.surveys.logIndex)
      return result
    }
  }

  count(converged: boolean): void {
    this.counts.refits++
    this.onRefit?.()
    if (!converged) this.counts.failed++
  }

  private simulate(tau: number, scoredAt: number, statistic: Statistic = 'score'): Sample {
    const withSimulated = this.simulator(tau, tau, statistic)
    return new Sample(tau, this.refitObserved(scoredAt)[statistic], (replicate) =>
      withSimulated(replicate, (_, truth) => this.refit(truth, scoredAt)[statistic]),
    )
  }

  private refitObserved(tau: number): Refit {
    const refit = this.observedRefits.get(tau) ?? this.refit(this.best.values, tau)
    this.observedRefits.set(tau, refit)
    return refit
  }

  private refit(start: Float64Array, tau: number): Refit {
    const refit = refitAt(this.likelihood, start, tau)
    this.count(refit.peak.exit === 'converged')
    return refit
  }
}
