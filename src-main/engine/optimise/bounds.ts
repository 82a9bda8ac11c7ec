import { completePattern, type Problem } from './problem'

/** A start on a bound moves this share of the margin inside, since the fold is flat at the bound itself. */
const START_INSET = 0.01

/** A bounded variable and its first two derivatives by the free one. */
type Folded = [value: number, slope: number, bend: number]

/** Maps the whole line onto [lower, upper]: a mirror beyond each bound, rounded off by a parabola in a margin. */
class Fold {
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

  toBounded(free: number): Folded {
    const { lower, upper, lowMargin, highMargin } = this
    const [low, high] = [lower - lowMargin, upper + highMargin]
    const period = 2 * (high - low)
    let z = free
    if (Number.isFinite(period) && (z < low || z > high)) z -= period * Math.floor((z - low) / period)
    const sign = z < low || z > high ? -1 : 1
    if (sign < 0) z = 2 * (z < low ? low : high) - z

    const parabola = (bound: number, offset: number, width: number): Folded => [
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
      2 * Math.sqrt(margin * (gap > 0 ? gap : START_INSET * margin)) - margin
    if (bounded < lower + lowMargin) return lower + inset(bounded - lower, lowMargin)
    if (bounded > upper - highMargin) return upper - inset(upper - bounded, highMargin)
    return bounded
  }
}

/** A problem with no bounds, and the way back to the variables of the one that it came from. */
export interface Unbounded {
  problem: Problem
  toBounded(free: Float64Array): Float64Array
}

/** Takes the bounds out by a change of variable, so that every method can keep to them. Fixed variables drop out. */
export function removeBounds(original: Problem): Unbounded {
  const { lower, upper, start } = original
  if (!lower && !upper) return { problem: original, toBounded: (free) => free.slice() }

  const base = Float64Array.from(start, (value, i) =>
    Math.min(Math.max(value, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity),
  )
  const moving = [...base.keys()].filter((i) => (lower?.[i] ?? -Infinity) < (upper?.[i] ?? Infinity))
  const folds = moving.map((i) => new Fold(lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity))
  const foldAll = (free: Float64Array): Folded[] => folds.map((fold, k) => fold.toBounded(free[k]))
  const toBounded = (free: Float64Array): Float64Array => {
    const x = base.slice()
    folds.forEach((fold, k) => (x[moving[k]] = fold.toBounded(free[k])[0]))
    return x
  }

  const problem: Problem = {
    start: folds.map((fold, k) => fold.toFree(base[moving[k]])),
    value: (free) => original.value(toBounded(free)),
  }
  if (original.pattern) {
    const rows = completePattern(original.pattern)
    const positionOf = new Map(moving.map((i, k) => [i, k]))
    problem.pattern = moving.map((i) => rows[i].flatMap((j) => positionOf.get(j) ?? []))
  }
  const gradientAt = original.gradient?.bind(original)
  const hessianAt = original.hessian?.bind(original)
  const productAt = original.hessianProduct?.bind(original)
  if (!gradientAt) return { problem, toBounded }

  // The second derivatives need the gradient too, and are asked for where it was last taken.
  let last: { free: Float64Array; gradient: Float64Array } | undefined
  const boundedGradient = (free: Float64Array): Float64Array => {
    if (!last?.free.every((value, k) => value === free[k]))
      last = { free: free.slice(), gradient: Float64Array.from(gradientAt(toBounded(free))) }
    return last.gradient
  }
  problem.gradient = (free) => {
    last = undefined
    const gradient = boundedGradient(free)
    return foldAll(free).map(([, slope], k) => slope * gradient[moving[k]])
  }
  if (hessianAt) {
    problem.hessian = (free) => {
      const [folded, gradient, rows] = [foldAll(free), boundedGradient(free), hessianAt(toBounded(free))]
      return moving.map((i, k) =>
        moving.map(
          (j, m) => folded[k][1] * rows[i][j] * folded[m][1] + (k === m ? folded[k][2] * gradient[i] : 0),
        ),
      )
    }
  }
  if (productAt) {
    problem.hessianProduct = (free, vector) => {
      const [folded, gradient] = [foldAll(free), boundedGradient(free)]
      const spread = new Float64Array(base.length)
      moving.forEach((i, k) => (spread[i] = folded[k][1] * vector[k]))
      const product = productAt(toBounded(free), spread)
      return moving.map((i, k) => folded[k][1] * product[i] + folded[k][2] * gradient[i] * vector[k])
    }
  }
  return { problem, toBounded }
}
