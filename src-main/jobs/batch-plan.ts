import type { ReplicateRange } from '@main/store/batches'
import { countIn } from './spans'

/** Long enough to hide the cost of a message, short enough that stopping loses little. */
const BATCH_MILLISECONDS = 100
const MAX_BATCH_SIZE = 2000

export interface PlannedBatch extends ReplicateRange {
  series: number
}

/** Deals out a study's replicates so that all scenarios advance together. No result depends on how. */
export class BatchPlan {
  private readonly todo: ReplicateRange[][]
  private readonly dealt: number[]
  private readonly sizes: number[]
  private total: number

  /** `todo` is by series. */
  constructor(
    todo: ReplicateRange[][],
    private readonly workers: number,
  ) {
    this.todo = structuredClone(todo)
    this.dealt = todo.map(() => 0)
    this.sizes = todo.map(() => 1)
    this.total = countIn(todo)
  }

  next(): PlannedBatch | null {
    if (this.total === 0) return null
    const progress = this.dealt.map((dealt, series) => (this.todo[series].length > 0 ? dealt : Infinity))
    const series = progress.indexOf(Math.min(...progress))
    const [span] = this.todo[series]
    // Batches shrink near the end, so that the workers finish together.
    const count = Math.min(this.sizes[series], span.count, Math.ceil(this.total / (2 * this.workers)))
    const batch = { series, first: span.first, count }
    span.first += count
    span.count -= count
    if (span.count === 0) this.todo[series].shift()
    this.dealt[series] += count
    this.total -= count
    return batch
  }

  /** Sizes the series' next batch by how long this one took. */
  record({ series, count }: PlannedBatch, milliseconds: number): void {
    const fitting = Math.floor((count * BATCH_MILLISECONDS) / milliseconds)
    this.sizes[series] = Math.max(1, Math.min(fitting, 8 * count, MAX_BATCH_SIZE))
  }
}
