/** Long enough to hide the cost of a message, short enough that stopping loses little. */
const BATCH_MILLISECONDS = 100
const LARGEST_BATCH = 2000

export interface PlannedBatch {
  scenario: number
  first: number
  count: number
}

/** Deals out a study's replicates so that all scenarios advance together. No result depends on how. */
export class BatchPlan {
  private readonly dealt: number[]
  private readonly sizes: number[]

  constructor(
    scenarios: number,
    private readonly replicates: number,
    private readonly workers: number,
  ) {
    this.dealt = new Array<number>(scenarios).fill(0)
    this.sizes = new Array<number>(scenarios).fill(1)
  }

  next(): PlannedBatch | null {
    const first = Math.min(...this.dealt)
    const left = this.replicates - first
    if (left === 0) return null
    const scenario = this.dealt.indexOf(first)
    // Batches shrink near the end, so that the workers finish together.
    const share = Math.ceil((left * this.dealt.length) / this.workers)
    const count = Math.min(this.sizes[scenario], left, share)
    this.dealt[scenario] += count
    return { scenario, first, count }
  }

  /** Sizes the scenario's next batch by how long this one took. */
  record({ scenario, count }: PlannedBatch, milliseconds: number): void {
    const fitting = Math.floor((count * BATCH_MILLISECONDS) / milliseconds)
    this.sizes[scenario] = Math.max(1, Math.min(fitting, 4 * count, LARGEST_BATCH))
  }
}
