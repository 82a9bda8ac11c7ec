/** Exact sums of powers, so that neither the order of values nor how they are split can change a statistic. */

/** Every double from 2^-10 up, and so every τ from its bound up, is a whole number of 2^-62. */
const SCALE = 2 ** 62

/** The count, then the sums of the first four powers. Stores of schema 1 hold only two. */
export type SavedMoments = [count: number, ...sums: string[]]

export class Moments {
  count: number
  private readonly sums: bigint[]

  constructor([count, ...sums]: SavedMoments = [0, '0', '0', '0', '0']) {
    this.count = count
    this.sums = sums.map(BigInt)
  }

  add(value: number): void {
    const scaled = BigInt(Math.round(value * SCALE))
    const square = scaled * scaled
    this.count += 1
    this.sums[0] += scaled
    this.sums[1] += square
    if (this.sums.length < 4) return
    this.sums[2] += square * scaled
    this.sums[3] += square * square
  }

  merge(other: Moments): void {
    this.count += other.count
    this.sums.length = Math.min(this.sums.length, other.sums.length)
    this.sums.forEach((sum, power) => (this.sums[power] = sum + other.sums[power]))
  }

  get mean(): number | null {
    return this.count > 0 ? Number(this.sums[0] / BigInt(this.count)) / SCALE : null
  }

  get sd(): number | null {
    if (this.count < 2) return null
    const n = BigInt(this.count)
    return Math.sqrt(Number((n * this.sums[1] - this.sums[0] ** 2n) / (n * (n - 1n)))) / SCALE
  }

  get errorOfMean(): number | null {
    const { sd } = this
    return sd === null ? null : sd / Math.sqrt(this.count)
  }

  /** The root mean square distance from `centre`. */
  spreadAbout(centre: number): number | null {
    return this.count > 0 ? Math.sqrt(this.momentAbout(centre, 2)) : null
  }

  /** The mean is itself estimated, without which two values would have an SD with no error. */
  get errorOfSd(): number | null {
    return this.errorOfSpreadAbout(this.mean, (this.count - 3) / (this.count - 1))
  }

  /** By the delta method. A spike at the bound makes the normal theory's SD / √(2n) wrong by half or more. */
  errorOfSpreadAbout(centre: number | null, weight = 1): number | null {
    if (centre === null || this.count < 2 || this.sums.length < 4) return null
    const [second, fourth] = [this.momentAbout(centre, 2), this.momentAbout(centre, 4)]
    if (second === 0) return 0
    return Math.sqrt(Math.max(fourth - weight * second ** 2, 0) / (this.count - 1) / second) / 2
  }

  private momentAbout(centre: number, order: 2 | 4): number {
    const shift = -BigInt(Math.round(centre * SCALE))
    const binomials = order === 2 ? [1n, 2n, 1n] : [1n, 4n, 6n, 4n, 1n]
    const sums = [BigInt(this.count), ...this.sums]
    const total = binomials.reduce(
      (sum, binomial, power) => sum + binomial * sums[power] * shift ** BigInt(order - power),
      0n,
    )
    return Number(total) / SCALE ** order / this.count
  }

  save(): SavedMoments {
    return [this.count, ...this.sums.map(String)]
  }
}
