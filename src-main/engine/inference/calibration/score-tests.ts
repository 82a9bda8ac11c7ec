import { distinct } from '@shared/numbers'
import { BOUNDS } from '@shared/settings/parameters'
import { standardDeviation } from '@shared/statistics'
import { maximiseLikelihood, DEFAULT_OPTIMISERS, type LocalOptimum } from '../../laplace/maximise'
import { streamFor, type RandomStream } from '../../numerics/random'
import { ALONE, type Team } from '../../team'
import { Sample } from './sample'
import type { Likelihood, Optima, Point } from '../../models/model'

/**
 * Refits stop when they could gain no more than this, which leaves the score wrong by a few hundredths of its spread.
 * `Scoring` stops short on the side that lowers the simulated scores, and so p, and must go further for the same error.
 */
const GAIN_TOLERANCE = { scoring: 1e-4, other: 1e-3 }
export const SCALE_REPLICATES = 39
/** The score a little below a τ tells it best from the smaller values that upper limits must exclude. */
const SCORE_BELOW = 0.75
const STREAM_USES = { score: 'calibrationScore', slope: 'calibrationSlope' } as const
type TestStatistic = keyof typeof STREAM_USES

/** Puts one replicate's simulated data in the likelihood, and calls `use` on it. */
export type Simulator = <Result>(
  replicate: number,
  use: (likelihood: Likelihood, truth: Point, random: RandomStream) => Result,
) => Result

/** The slope and the score are NaN if it did not converge. */
export interface Refit {
  optimum: LocalOptimum
  slope: number
  score: number
}

/** Refits from `start` with τ held, and gives the statistics there. */
export function refitAt(likelihood: Likelihood, start: Point, tau: number): Refit {
  const { tauVariable, laplaceGradient } = likelihood
  const optimum = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, likelihood.withTau(start, tau), {
    hold: [tauVariable],
    gainTolerance: GAIN_TOLERANCE[likelihood.curvature ? 'scoring' : 'other'],
  })
  if (optimum.exit !== 'converged') return { optimum, slope: NaN, score: NaN }
  const slope = -laplaceGradient[tauVariable]
  return { optimum, slope, score: (2 * tau * tau * slope) / likelihood.effectiveYears() }
}

function higher(one: Refit | undefined, other: Refit): Refit {
  if (!one || Number.isNaN(one.slope)) return other
  return !Number.isNaN(other.slope) && other.optimum.logLik > one.optimum.logLik ? other : one
}

/**
 * The size of τ that these data can just notice, from the slopes at τ's bound in data simulated there. Where they can
 * notice next to nothing, it is still a τ that the model can have.
 */
export function scaleOf(slopes: number[], largestTau = Infinity): number {
  return Math.min(Math.max(standardDeviation(slopes) ** -0.5, 5 * BOUNDS.tau), 1, largestTau / 3)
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
  readonly largestTau: number
  private readonly observedRefits = new Map<number, Refit>()

  constructor(
    private readonly likelihood: Likelihood,
    private readonly optima: Optima,
    private readonly seed: number,
    readonly team: Team = ALONE,
    private readonly onRefit?: () => void,
  ) {
    this.largestTau = likelihood.largestTauAt(optima.best.values)
    const underNull = this.simulate(BOUNDS.tau, BOUNDS.tau, 'slope')
    this.scale = scaleOf(underNull.growTo(SCALE_REPLICATES).sorted(), this.largestTau)
  }

  /** Data sets simulated at `tau` from the other parameters refitted there. */
  testOf(tau: number): Sample {
    return this.simulate(tau, Math.max(this.scale, SCORE_BELOW * tau))
  }

  /** Simulates data sets at `tau`, with the other parameters as refitted at `fittedAt`. */
  simulator(tau: number, fittedAt: number, statistic: TestStatistic = 'score'): Simulator {
    const { likelihood } = this
    const { values } = this.refitObserved(fittedAt)[0].optimum
    const truth = likelihood.withTau(values, tau)
    const simulate = likelihood.simulatorOf(values)
    return (replicate, use) => {
      const random = streamFor(this.seed, STREAM_USES[statistic], replicate)
      const result = use(likelihood, simulate(truth, random), random)
      likelihood.restoreObservations()
      return result
    }
  }

  count(converged: boolean): void {
    this.counts.refits++
    this.onRefit?.()
    if (!converged) this.counts.failed++
  }

  private simulate(tau: number, scoredAt: number, statistic: TestStatistic = 'score'): Sample {
    const [observed] = this.refitObserved(scoredAt, tau)
    const withSimulated = this.simulator(tau, tau, statistic)
    return new Sample(tau, observed[statistic], (first, count) =>
      this.team.map(
        count,
        (k) =>
          withSimulated(first + k, (likelihood, truth) => refitAt(likelihood, truth, scoredAt)[statistic]),
        (value) => this.count(!Number.isNaN(value)),
      ),
    )
  }

  /** The real data's best refit at each τ. The team shares those that are new. */
  private refitObserved(...taus: number[]): Refit[] {
    const { likelihood, observedRefits } = this
    const { best, atBound, boundIsApart } = this.optima
    const starts = boundIsApart ? [best, atBound] : [best]
    const wanted = distinct(taus)
      .filter((tau) => !observedRefits.has(tau))
      .flatMap((tau) => starts.map(({ values }) => ({ tau, values })))
    const refits = this.team.map(
      wanted.length,
      (k) => refitAt(likelihood, wanted[k].values, wanted[k].tau),
      ({ optimum }) => this.count(optimum.exit === 'converged'),
    )
    wanted.forEach(({ tau }, k) => observedRefits.set(tau, higher(observedRefits.get(tau), refits[k])))
    return taus.flatMap((tau) => observedRefits.get(tau) ?? [])
  }
}
