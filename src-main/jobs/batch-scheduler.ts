import type { ReplicateRange } from '@main/store/batches'
import { countReplicates } from './replicate-ranges'

/**
 * How long a batch should take: long enough to hide the cost of messaging a thread, and short enough that stopping
 * loses little.
 */
const BATCH_MILLISECONDS = 100
const MAX_BATCH_SIZE = 2000

export interface ScheduledBatch extends ReplicateRange {
  series: number
}

/**
 * Hands out a study's replicates in batches, so that all scenarios advance together. The batching never affects a
 * result.
 */
export class BatchScheduler {
  private readonly todo: ReplicateRange[][]
  private readonly dealt: number[]
  private readonly sizes: number[]
  private total: number

  /** `todo` holds the replicates still to run, for each series of `seriesOf(design)`. */
  constructor(
    todo: ReplicateRange[][],
    private readonly workers: number,
  ) {
    this.todo = structuredClone(todo)
    this.dealt = todo.map(() => 0)
    this.sizes = todo.map(() => 1)
    this.total = countReplicates(todo)
  }

  next(): ScheduledBatch | null {
    if (this.total === 0) return null
    const progress = this.dealt.map((dealt, series) => (this.todo[series].length > 0 ? dealt : Infinity))
    const series = progress.indexOf(Math.min(...progress))
    const [range] = this.todo[series]
    // Batches shrink near the end, so that the workers finish together.
    const count = Math.min(this.sizes[series], range.count, Math.ceil(this.total / (2 * this.workers)))
    const batch = { series, first: range.first, count }
    range.first += count
    range.count -= count
    if (range.count === 0) this.todo[series].shift()
    this.dealt[series] += count
    this.total -= count
    return batch
  }

  /** Sizes the series' next batch by how long this one took. */
  record({ series, count }: ScheduledBatch, milliseconds: number): void {
    const fitting = Math.floor((count * BATCH_MILLISECONDS) / milliseconds)
    this.sizes[series] = Math.max(1, Math.min(fitting, 8 * count, MAX_BATCH_SIZE))
  }
}
