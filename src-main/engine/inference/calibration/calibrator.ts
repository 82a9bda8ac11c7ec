import type { CalibrationPoint } from '@shared/results/calibration'
import { BOUNDS } from '@shared/settings/parameters'
import { quantile, standardDeviation } from '@shared/statistics'
import { streamFor, type RandomStream } from '../../numerics/random'
import { Detection } from './detection'
import { Ladder, type Crossing, type Margin } from './ladder'
import { type Sample } from './sample'
import { SCALE_REPLICATES, type ScoreTests } from './score-tests'

export const SIZE = 0.05
const POWER = 0.8
const RUNG_RATIO = 1.3
const RUNGS_BELOW_SCALE = 3
/** Most stocks reach 80% power at a τ of about this many times their τ scale. */
const USUAL_DETECTABLE = 3

/** How far `value` lies above a quantile of the sorted statistics, in their standard deviations. */
function above(value: number, sorted: number[], level: number): number {
  return (value - quantile(sorted, level)) / standardDeviation(sorted)
}

/**
 * Inverts the score tests. Below their scale all 5% goes to rejecting τ as too small: the interval then leaves
 * out 0 just when p ≤ 0.05, and lucky data cannot exclude a τ that they had no power to see.
 */
export class Calibrator {
  private readonly taus: number[] = [BOUNDS.tau]
  private readonly ladder: Ladder<Sample>
  private readonly resampling: RandomStream

  constructor(
    private readonly tests: ScoreTests,
    private readonly replicates: number,
    seed: number,
  ) {
    for (let k = -RUNGS_BELOW_SCALE; tests.scale * RUNG_RATIO ** k < tests.largestTau; k++) {
      this.taus.push(tests.scale * RUNG_RATIO ** k)
    }
    this.resampling = streamFor(seed, 'calibrationResampling')
    this.ladder = new Ladder(this.taus, (tau) => tests.testOf(tau), this.resampling)
  }

  /** Fewer `replicates` give an early answer. */
  pValue(replicates = this.replicates): { value: number; error: number } {
    const sample = this.ladder.rung(0, replicates)
    const sorted = sample.sorted()
    const value = (1 + sorted.filter((score) => !(score < sample.observed)).length) / (1 + sorted.length)
    return { value, error: Math.sqrt((value * (1 - value)) / sorted.length) }
  }

  /** `size` is 1 less the interval's level. */
  lowerLimit(size = SIZE): Crossing | null {
    const level = (tau: number): number => (tau < this.tests.scale ? 1 - size : 1 - size / 2)
    this.ladder.rung(0, this.replicates)
    return this.ladder.firstCrossing(this.observedAbove(level), this.replicates)
  }

  upperLimit(size = SIZE): Crossing | null {
    const margin = this.observedAbove(() => size / 2)
    return this.ladder.firstCrossing(margin, this.replicates, 1 + RUNGS_BELOW_SCALE)
  }

  /** The τ at which the observed score is the median. A central quantile needs fewer replicates. */
  medianUnbiased(): Crossing | null {
    return this.ladder.firstCrossing(
      this.observedAbove(() => 0.5),
      this.replicates >> 1,
    )
  }

  /** The least τ that the test of τ = 0 finds with 80% power, with the other parameters as refitted at `fittedAt`. */
  detectable(fittedAt: number): Crossing | null {
    const { tests } = this
    const pilots = new Detection(tests, USUAL_DETECTABLE * tests.scale, fittedAt).growTo(
      SCALE_REPLICATES,
    ).scored
    const succeeded = pilots.filter(({ simulated }) => Number.isFinite(simulated))
    const ladder = new Ladder(
      this.taus,
      (tau) => new Detection(tests, tau, fittedAt, succeeded),
      this.resampling,
    )
    const margin: Margin<Detection> = (detection, replicates) => {
      const { observed, simulated } = detection.sorted(replicates)
      return above(quantile(simulated, 1 - SIZE), observed, 1 - POWER)
    }
    return ladder.firstCrossing(margin, this.replicates >> 1, RUNGS_BELOW_SCALE)
  }

  curve(): CalibrationPoint[] {
    return this.ladder.samples.flatMap((sample) => {
      const sorted = sample?.sorted() ?? []
      if (!sample || sorted.length === 0 || Number.isNaN(sample.observed)) return []
      const share = sorted.filter((score) => score < sample.observed).length / sorted.length
      return { tau: sample.tau, share, replicates: sorted.length }
    })
  }

  private observedAbove(level: (tau: number) => number): Margin<Sample> {
    return (sample, replicates) => above(sample.observed, sample.sorted(replicates), level(sample.tau))
  }
}
