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

/** At position (n + 1) × level, so that a new draw falls below it with just that chance. */
export function quantile(sorted: number[], level: number): number {
  const position = Math.min(Math.max((sorted.length + 1) * level - 1, 0), sorted.length - 1)
  const below = Math.floor(position)
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below])
}

export function standardDeviation(values: number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1))
}
