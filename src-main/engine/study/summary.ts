/** One estimator's running summary of a scenario, in constant memory. The order of arrival cannot change it. */
import type { EstimatorSummary, Histogram, Replicate, ReplicateDetails } from '@shared/runs/study/schema'
import { isTauAtBound } from '@shared/settings/model'
import type { ByTruthKey, Truth } from '@shared/settings/study'
import { Moments, type SavedMoments } from './moments'
import { errorOfShare, stepOf, TEST_LEVEL, type RatioCounts } from './power'

const MAX_BINS = 40
const MAX_REASONS = 20
const MAX_SUMMABLE_TAU = 2 ** 62

const SUMS = ['all', 'interior', 'difference', 'seconds'] as const
const COUNTS = ['failed', 'covered', 'rejected', 'unidentified'] as const
type Sum = (typeof SUMS)[number]
type Count = (typeof COUNTS)[number]

/** A tally as plain JSON, from which counting can go on. A part that is missing is empty. */
export interface TallyState extends Partial<Record<Sum, SavedMoments> & Record<Count, number>> {
  truth: Truth
  reasons?: [reason: string, count: number][]
  ratios?: RatioCounts
  histogram: Histogram
}

/** Bins of a round width that span the likely estimates. Year effects left out of a model pose as τ. */
function emptyHistogram(truth: Truth): Histogram {
  const { tau, sigma = 0.4, omega = truth.kind === 'messy' ? 0.15 : 0, qWalk = 0 }: ByTruthKey = truth
  const span = Math.max(0.02, 2 * tau + 0.4 * sigma + 1.5 * (omega + qWalk))
  const widths = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
  const width = widths.find((candidate) => candidate * MAX_BINS >= span) ?? 0.5
  return { width, counts: new Array<number>(Math.ceil(span / width)).fill(0) }
}

function recordOf<Key extends string, Value>(
  keys: readonly Key[],
  of: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, of(key)])) as Record<Key, Value>
}

function increase<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  counts.set(key, (counts.get(key) ?? 0) + by)
}

export class ScenarioTally {
  readonly truth: Truth
  readonly sums: Record<Sum, Moments>
  readonly counts: Record<Count, number>
  readonly ratios: Map<number, number>
  private readonly reasons: Map<string, number>
  private readonly histogram: Histogram

  constructor(state: TallyState) {
    this.truth = state.truth
    this.sums = recordOf(SUMS, (key) => new Moments(state[key]))
    this.counts = recordOf(COUNTS, (key) => state[key] ?? 0)
    this.ratios = new Map(state.ratios)
    this.reasons = new Map(state.reasons)
    this.histogram = { width: state.histogram.width, counts: [...state.histogram.counts] }
  }

  static empty(truth: Truth): ScenarioTally {
    return new ScenarioTally({ truth, histogram: emptyHistogram(truth) })
  }

  /** `baseline` is the first estimator's τ for the same data set. */
  add(replicate: Replicate, baseline: number | null = null): void {
    if (replicate.tau !== null && replicate.tau >= 0 && replicate.tau < MAX_SUMMABLE_TAU) {
      this.addEstimate(replicate.tau, replicate)
      if (baseline !== null && Number.isFinite(baseline)) this.sums.difference.add(replicate.tau - baseline)
      return
    }
    this.counts.failed += 1
    this.addReason(replicate.tau === null ? replicate.failure : 'The estimate was not a usable number.', 1)
  }

  private addEstimate(tau: number, details: ReplicateDetails): void {
    const { likelihoodRatio, pValue = 1, covered = 0, unidentified = 0, seconds } = details
    this.sums.all.add(tau)
    this.counts.covered += covered
    this.counts.unidentified += unidentified
    if (pValue <= TEST_LEVEL) this.counts.rejected += 1
    if (likelihoodRatio !== undefined) increase(this.ratios, stepOf(likelihoodRatio), 1)
    if (seconds !== undefined) this.sums.seconds.add(seconds)
    if (isTauAtBound(tau)) return
    this.sums.interior.add(tau)
    const { width, counts } = this.histogram
    counts[Math.min(Math.floor(tau / width), counts.length - 1)] += 1
  }

  private addReason(reason: string, count: number): void {
    increase(this.reasons, reason, count)
    // Keeping the alphabetically first, unlike the first to arrive, does not depend on order.
    if (this.reasons.size > MAX_REASONS) this.reasons.delete([...this.reasons.keys()].sort()[MAX_REASONS])
  }

  /** Takes in a tally of other replicates of the same truth. */
  merge(other: ScenarioTally): void {
    for (const key of SUMS) this.sums[key].merge(other.sums[key])
    for (const key of COUNTS) this.counts[key] += other.counts[key]
    for (const [step, count] of other.ratios) increase(this.ratios, step, count)
    for (const [reason, count] of other.reasons) this.addReason(reason, count)
    other.histogram.counts.forEach((count, bin) => (this.histogram.counts[bin] += count))
  }

  private sortedReasons(): [string, number][] {
    return [...this.reasons].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1))
  }

  private copyHistogram(): Histogram {
    return { width: this.histogram.width, counts: [...this.histogram.counts] }
  }

  save(): TallyState {
    return {
      truth: this.truth,
      ...recordOf(SUMS, (key) => this.sums[key].save()),
      ...this.counts,
      reasons: this.sortedReasons(),
      ratios: [...this.ratios],
      histogram: this.copyHistogram(),
    }
  }

  /** What every design measures. */
  summary(): EstimatorSummary {
    const { all, interior } = this.sums
    const { failed, unidentified } = this.counts
    const { tau } = this.truth
    const failures = this.sortedReasons().map(([reason, count]) => ({ reason, count }))
    const others = failures.reduce((left, { count }) => left - count, failed)
    if (others > 0) failures.push({ reason: 'Other reasons.', count: others })
    const { mean, errorOfMean } = all
    const atBound = all.count - interior.count
    const shareAtBound = all.count > 0 ? atBound / all.count : null
    return {
      replicates: all.count + failed,
      failed,
      failures,
      mean,
      sd: all.sd,
      meanInterior: interior.mean,
      sdInterior: interior.sd,
      atBound,
      shareAtBound,
      bias: mean === null ? null : mean - tau,
      rmse: all.spreadAbout(tau),
      unidentified,
      errors: {
        mean: errorOfMean,
        sd: all.errorOfSd,
        meanInterior: interior.errorOfMean,
        sdInterior: interior.errorOfSd,
        shareAtBound: errorOfShare(shareAtBound, all.count),
        bias: errorOfMean,
        rmse: all.errorOfSpreadAbout(tau),
      },
      histogram: this.copyHistogram(),
    }
  }
}
