/** A scenario's running summary, in constant memory. Its sums are exact, so the order of arrival cannot matter. */
import type { Histogram, Replicate, ScenarioSummary } from '@shared/results/study'
import { isTauAtBound } from '@shared/settings/model'
import type { Truth } from '@shared/settings/study'

/** Every double from 2^-10 up, and so every τ from its bound up, is a whole number of 2^-62. */
const SCALE = 2 ** 62
const MOST_BINS = 40
const MOST_REASONS = 20

type SavedMoments = [count: number, sum: string, squares: string]

/** A tally as plain JSON, from which it can go on. */
export interface TallyState {
  truth: Truth
  all: SavedMoments
  interior: SavedMoments
  failed: number
  reasons: [reason: string, count: number][]
  histogram: Histogram
}

class Moments {
  count: number
  private sum: bigint
  private squares: bigint

  constructor([count, sum, squares]: SavedMoments) {
    this.count = count
    this.sum = BigInt(sum)
    this.squares = BigInt(squares)
  }

  add(scaled: bigint): void {
    this.count += 1
    this.sum += scaled
    this.squares += scaled * scaled
  }

  get mean(): number | null {
    return this.count > 0 ? Number(this.sum / BigInt(this.count)) / SCALE : null
  }

  get sd(): number | null {
    if (this.count < 2) return null
    const n = BigInt(this.count)
    return Math.sqrt(Number((n * this.squares - this.sum * this.sum) / (n * (n - 1n)))) / SCALE
  }

  save(): SavedMoments {
    return [this.count, String(this.sum), String(this.squares)]
  }
}

/** Bins of a round width that span the likely estimates. Year effects left out of a model pose as τ. */
function emptyHistogram({ tau, sigma, omega }: Truth): Histogram {
  const span = Math.max(0.02, 2 * tau + 0.4 * sigma + 1.5 * omega)
  const widths = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
  const width = widths.find((candidate) => candidate * MOST_BINS >= span) ?? 0.5
  return { width, counts: new Array<number>(Math.ceil(span / width)).fill(0) }
}

export class ScenarioTally {
  private readonly truth: Truth
  private readonly all: Moments
  private readonly interior: Moments
  private readonly reasons: Map<string, number>
  private readonly histogram: Histogram
  private failed: number

  constructor(state: TallyState) {
    this.truth = state.truth
    this.all = new Moments(state.all)
    this.interior = new Moments(state.interior)
    this.failed = state.failed
    this.reasons = new Map(state.reasons)
    this.histogram = structuredClone(state.histogram)
  }

  static empty(truth: Truth): ScenarioTally {
    const none: SavedMoments = [0, '0', '0']
    const histogram = emptyHistogram(truth)
    return new ScenarioTally({ truth, all: none, interior: none, failed: 0, reasons: [], histogram })
  }

  add(replicate: Replicate): void {
    if (replicate.tau === null) this.addFailure(replicate.failure)
    else if (replicate.tau >= 0 && replicate.tau < SCALE) this.addEstimate(replicate.tau)
    else this.addFailure('The estimate was not a usable number.')
  }

  private addEstimate(tau: number): void {
    const scaled = BigInt(Math.round(tau * SCALE))
    this.all.add(scaled)
    if (isTauAtBound(tau)) return
    this.interior.add(scaled)
    const { width, counts } = this.histogram
    counts[Math.min(Math.floor(tau / width), counts.length - 1)] += 1
  }

  private addFailure(reason: string): void {
    this.failed += 1
    this.reasons.set(reason, (this.reasons.get(reason) ?? 0) + 1)
    // Keeping the alphabetically first, unlike the first to arrive, does not depend on order.
    if (this.reasons.size > MOST_REASONS) this.reasons.delete([...this.reasons.keys()].sort()[MOST_REASONS])
  }

  private sortedReasons(): [string, number][] {
    return [...this.reasons].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1))
  }

  save(): TallyState {
    return {
      truth: this.truth,
      all: this.all.save(),
      interior: this.interior.save(),
      failed: this.failed,
      reasons: this.sortedReasons(),
      histogram: structuredClone(this.histogram),
    }
  }

  summary(): ScenarioSummary {
    const failures = this.sortedReasons().map(([reason, count]) => ({ reason, count }))
    const others = failures.reduce((left, { count }) => left - count, this.failed)
    if (others > 0) failures.push({ reason: 'Other reasons.', count: others })
    return {
      truth: this.truth,
      replicates: this.all.count + this.failed,
      failed: this.failed,
      failures,
      mean: this.all.mean,
      sd: this.all.sd,
      meanInterior: this.interior.mean,
      sdInterior: this.interior.sd,
      atBound: this.all.count - this.interior.count,
      histogram: structuredClone(this.histogram),
    }
  }
}
