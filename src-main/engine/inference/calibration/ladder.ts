import { standardDeviation } from '@shared/statistics'
import type { RandomStream } from '../../numerics/random'

/** Enough to tell which side of a crossing a rung is on; only the two around it get all the replicates. */
const PILOT_REPLICATES = 19
const RESAMPLES = 60

/** Above zero below the τ that is sought. `replicates` picks a resample; without it, all are used. */
export type Margin<Sample> = (sample: Sample, replicates?: number[]) => number

export interface Crossing {
  tau: number
  /** Its Monte Carlo standard error. */
  error: number
}

/** Samples at rising values of τ, each simulated only when it is needed. */
export class Ladder<Sample extends { tau: number; growTo(size: number): Sample }> {
  readonly samples: (Sample | undefined)[] = []

  constructor(
    readonly taus: number[],
    private readonly sampleAt: (tau: number) => Sample,
    private readonly random: RandomStream,
  ) {}

  rung(k: number, size = PILOT_REPLICATES): Sample {
    return (this.samples[k] ??= this.sampleAt(this.taus[k])).growTo(size)
  }

  /** The least τ, from rung `first` up, at which the margin reaches zero. Null if it never does. */
  firstCrossing(margin: Margin<Sample>, size: number, first = 0): Crossing | null {
    for (let k = first; k < this.taus.length; k++) {
      if (!(margin(this.rung(k)) <= 0 && margin(this.rung(k, size)) <= 0)) continue
      // The small pilot sample may have passed a τ at which the full sample would stop, so step back.
      while (k > first && margin(this.rung(k - 1, size)) <= 0) k--
      if (k === first) return { tau: this.taus[k], error: 0 }
      return this.interpolate(margin, this.rung(k - 1), this.rung(k), size)
    }
    return null
  }

  private interpolate(margin: Margin<Sample>, below: Sample, above: Sample, size: number): Crossing {
    const root = (replicates?: number[]): number => {
      const [from, to] = [margin(below, replicates), margin(above, replicates)]
      const share = from > to ? Math.min(Math.max(from / (from - to), -1), 2) : 0.5
      return below.tau + share * (above.tau - below.tau)
    }
    // The rungs share their random numbers, so both are resampled by the same replicates.
    const resample = (): number[] =>
      Array.from({ length: size }, () => Math.floor(size * this.random.uniform()))
    return {
      tau: root(),
      error: standardDeviation(Array.from({ length: RESAMPLES }, () => root(resample()))),
    }
  }
}
