import { BOUNDS } from '@shared/settings/model'
import { climb, DEFAULT_OPTIMISERS, type Peak } from '../../model/climb'
import type { Likelihood } from '../../model/likelihood'
import { withTau } from '../../model/peaks'
import { simulateIndices, survivorsAt } from '../../study/from-fit'
import { RandomStream } from '../../study/random'
import { Sample, standardDeviation } from './sample'

/** Leaves an error in the score of a few hundredths of its spread. */
const REFIT = { holdTau: true, gainTolerance: 1e-3 }
const SCALE_REPLICATES = 39
/** The score a little below a τ tells it best from the smaller values that upper limits must exclude. */
const SCORE_BELOW = 0.75
/** Keeps a calibration's random streams apart from those of a study with the same seed. */
const FIRST_STREAM = 2 ** 31

/**
 * Tests of τ by the profile score: the slope in τ² of the log-likelihood, with all else refitted. Unlike the
 * likelihood ratio it still ranks the data sets whose estimate is at the bound, and it takes one short refit.
 */
export class ScoreTests {
  readonly counts = { refits: 0, failed: 0 }
  /** The τ at which variation begins to show: there τ² times the null score's spread is 1. */
  readonly scale: number
  private readonly observedRefits = new Map<number, { peak: Peak; score: number }>()

  constructor(
    private readonly likelihood: Likelihood,
    private readonly best: Peak,
    private readonly seed: number,
    private readonly onRefit?: () => void,
  ) {
    const underNull = this.simulate(BOUNDS.tau, BOUNDS.tau, BOUNDS.tau, -FIRST_STREAM / 2)
    const scale = standardDeviation(underNull.growTo(SCALE_REPLICATES).sorted()) ** -0.5
    this.scale = Math.min(Math.max(scale, 5 * BOUNDS.tau), 1)
  }

  /** Data sets simulated at `tau` from the other parameters refitted there. */
  testOf(tau: number): Sample {
    return this.simulate(tau, tau, Math.max(this.scale, SCORE_BELOW * tau))
  }

  /** The statistic that tests τ = 0, in data sets simulated at `tau` from the parameters refitted at `fittedAt`. */
  detectionAt(tau: number, fittedAt: number): Sample {
    return this.simulate(tau, fittedAt, this.scale)
  }

  private simulate(tau: number, fittedAt: number, scoredAt: number, streamOffset = 0): Sample {
    const { design, logIndices } = this.likelihood
    const { values } = this.refitObserved(fittedAt).peak
    const survivors = survivorsAt(design, values)
    const point = withTau(design, values, tau)
    return new Sample(tau, this.refitObserved(scoredAt).score, (replicate) => {
      const random = new RandomStream(this.seed, FIRST_STREAM + streamOffset + replicate)
      const simulated = simulateIndices(design, point, survivors, random)
      logIndices.set(simulated.logIndices)
      const { score } = this.refit(simulated.truth, scoredAt)
      logIndices.set(design.surveys.logIndex)
      return score
    })
  }

  private refitObserved(tau: number): { peak: Peak; score: number } {
    const refit = this.observedRefits.get(tau) ?? this.refit(this.best.values, tau)
    this.observedRefits.set(tau, refit)
    return refit
  }

  private refit(start: Float64Array, tau: number): { peak: Peak; score: number } {
    const { design, laplaceGradient } = this.likelihood
    const peak = climb(this.likelihood, DEFAULT_OPTIMISERS, withTau(design, start, tau), REFIT)
    this.counts.refits++
    this.onRefit?.()
    if (peak.exit === 'converged') return { peak, score: -laplaceGradient[design.at.tauSquared] }
    this.counts.failed++
    return { peak, score: NaN }
  }
}
