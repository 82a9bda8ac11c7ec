/** The transform has zero slope at a bound, so a search starts at least this share of the margin inside it. */
const INSET = 1e-4

/** A bounded variable, and its first two derivatives with respect to the free one. */
export type Transformed = [value: number, slope: number, bend: number]

/** A variable that is close to a bound, with the free values that put it exactly on the bound and a little inside. */
export interface NearBound {
  variable: number
  on: number
  inside: number
}

/**
 * Maps the real line onto [lower, upper]. It is the identity in the interior and reflects beyond each bound, with a
 * parabola in a margin at the bound to keep it smooth.
 */
export class BoundTransform {
  private readonly lowMargin: number
  private readonly highMargin: number

  constructor(
    private readonly lower: number,
    private readonly upper: number,
  ) {
    const marginAt = (bound: number): number =>
      Number.isFinite(bound) ? Math.min((upper - lower) / 2, (1 + Math.abs(bound)) / 20) : 0
    this.lowMargin = marginAt(lower)
    this.highMargin = marginAt(upper)
  }

  toBounded(free: number): Transformed {
    const { lower, upper, lowMargin, highMargin } = this
    const [low, high] = [lower - lowMargin, upper + highMargin]
    const period = 2 * (high - low)
    let z = free
    if (Number.isFinite(period) && (z < low || z > high)) z -= period * Math.floor((z - low) / period)
    const sign = z < low || z > high ? -1 : 1
    if (sign < 0) z = 2 * (z < low ? low : high) - z

    const parabola = (bound: number, offset: number, width: number): Transformed => [
      bound + offset ** 2 / (4 * width),
      (sign * offset) / (2 * width),
      1 / (2 * width),
    ]
    if (z < lower + lowMargin) return parabola(lower, z - low, lowMargin)
    if (z > upper - highMargin) return parabola(upper, z - high, -highMargin)
    return [z, sign, 0]
  }

  toFree(bounded: number): number {
    const { lower, upper, lowMargin, highMargin } = this
    const inset = (gap: number, margin: number): number =>
      2 * Math.sqrt(margin * Math.max(gap, INSET * margin)) - margin
    if (bounded < lower + lowMargin) return lower + inset(bounded - lower, lowMargin)
    if (bounded > upper - highMargin) return upper - inset(upper - bounded, highMargin)
    return bounded
  }

  /** Null unless the variable is nearer to a bound than a search would start. */
  boundNear(free: number): Omit<NearBound, 'variable'> | null {
    const { lower, upper, lowMargin, highMargin } = this
    const [bounded] = this.toBounded(free)
    if (bounded - lower < INSET * lowMargin) return { on: lower - lowMargin, inside: this.toFree(lower) }
    if (upper - bounded < INSET * highMargin) return { on: upper + highMargin, inside: this.toFree(upper) }
    return null
  }
}
