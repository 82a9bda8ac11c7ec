import type { Objective } from '../objective'
import { dot, plus } from '../vectors'
import { pointAt, type Iterate } from './gradient-search'

export const SUFFICIENT_DECREASE = 1e-4
export const MAX_TRIALS = 50

export interface LinePoint {
  length: number
  /** Where the function or its gradient is not finite, this is Infinity, `slope` is NaN and `point` is null. */
  value: number
  slope: number
  point: Iterate | null
}

/** The function along one downhill direction. */
export class Line {
  readonly start: LinePoint

  constructor(
    private readonly objective: Objective,
    private readonly origin: Iterate,
    private readonly direction: Float64Array,
    readonly valueError: number,
  ) {
    this.start = { length: 0, value: origin.value, slope: dot(origin.gradient, direction), point: origin }
  }

  valueAt(length: number): number {
    return this.objective.value(plus(this.origin.x, length, this.direction))
  }

  /** Evaluates the point at this length. Pass `value` if it is already known, to save an evaluation. */
  trialAt(length: number, value?: number): LinePoint {
    const point = pointAt(this.objective, plus(this.origin.x, length, this.direction), value)
    if (!point) return { length, value: Infinity, slope: NaN, point }
    return { length, value: point.value, slope: dot(point.gradient, this.direction), point }
  }

  /** Whether the value has fallen by this share of what the initial slope predicts, within the error of a value. */
  gains(share: number, length: number, value: number): boolean {
    return value <= this.start.value + share * length * this.start.slope + this.valueError
  }

  /** Whether two lengths give the same point, after rounding. */
  coincide(length: number, other: number): boolean {
    const { origin, direction } = this
    return origin.x.every((x, i) => x + length * direction[i] === x + other * direction[i])
  }
}

/** Searches a line, starting with a trial of this length. Null if it finds no lower point. */
export type LineSearch = (line: Line, length: number) => LinePoint | null

/** The minimum of the parabola with the value and slope of `from`, and this value at this length. */
export function parabolaMinimum(from: LinePoint, length: number, value: number): number {
  const width = length - from.length
  return from.length - (from.slope * width * width) / (2 * (value - from.value - from.slope * width))
}
