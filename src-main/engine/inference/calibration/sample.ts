/** Statistics simulated at one τ, by replicate. A replicate whose refit failed is NaN. */
export class Sample {
  private readonly statistics: number[] = []

  /** `observed` is the real data's statistic; `draw` simulates and refits `count` replicates. */
  constructor(
    readonly tau: number,
    readonly observed: number,
    private readonly draw: (first: number, count: number) => number[],
  ) {}

  get size(): number {
    return this.statistics.length
  }

  growTo(size: number): this {
    if (size > this.size) for (const one of this.draw(this.size, size - this.size)) this.statistics.push(one)
    return this
  }

  /** The statistics in ascending order: all of them, or those of the given replicates. */
  sorted(replicates?: number[]): number[] {
    const chosen = replicates?.map((replicate) => this.statistics[replicate]) ?? this.statistics
    return chosen.filter(Number.isFinite).sort((a, b) => a - b)
  }
}
