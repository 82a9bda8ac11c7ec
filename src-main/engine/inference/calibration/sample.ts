/** Statistics simulated at one τ, by replicate. A replicate whose refit failed is NaN. */
export class Sample {
  private readonly statistics: number[] = []

  /** `observed` is the real data's statistic; `draw` simulates and refits one replicate. */
  constructor(
    readonly tau: number,
    readonly observed: number,
    private readonly draw: (replicate: number) => number,
  ) {}

  get size(): number {
    return this.statistics.length
  }

  growTo(size: number): this {
    while (this.statistics.length < size) this.statistics.push(this.draw(this.statistics.length))
    return this
  }

  /** The statistics in ascending order: all of them, or those of the given replicates. */
  sorted(replicates?: number[]): number[] {
    const chosen = replicates?.map((replicate) => this.statistics[replicate]) ?? this.statistics
    return chosen.filter(Number.isFinite).sort((a, b) => a - b)
  }
}
