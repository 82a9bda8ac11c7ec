import { copyOf, zeros } from './vectors'

/** For each variable i, the variables j whose mixed derivative with it may be nonzero. Either triangle will do. */
export type Pattern = readonly (readonly number[])[]

/**
 * A function to minimise. NaN or Infinity marks a point as infeasible. The vectors passed in are reused, so copy
 * any that you keep. A derivative that is left out is taken by differences, and counted as what it costs.
 */
export interface OptimisationProblem {
  start: ArrayLike<number>
  value(x: Float64Array): number
  gradient?(x: Float64Array): ArrayLike<number>
  /** By rows. */
  hessian?(x: Float64Array): ArrayLike<ArrayLike<number>>
  hessianProduct?(x: Float64Array, vector: Float64Array): ArrayLike<number>
  pattern?: Pattern
  /** -Infinity and Infinity leave a side open, and equal bounds hold a variable fixed. */
  lower?: ArrayLike<number>
  upper?: ArrayLike<number>
}

/**
 * Checks a returned value. An untyped script may return nothing, or a promise, which must not pass for an
 * infeasible point.
 */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value
  throw new TypeError(
    `value must return a number, but returned ${value instanceof Promise ? 'a promise' : typeof value}.`,
  )
}

/** A copy of a derivative that a problem has returned. */
export function toVector(entries: ArrayLike<number> | undefined, length: number, name: string): Float64Array {
  if (entries?.length === length) return copyOf(entries)
  throw new RangeError(`A ${name} must have ${length} entries, one for each variable.`)
}

/** Each row's columns in ascending order, with both triangles and the diagonal. */
export function completePattern(pattern: Pattern): number[][] {
  const rows = pattern.map((row, i) => new Set([...row, i]))
  pattern.forEach((row, i) => row.forEach((j) => rows[j].add(i)))
  return rows.map((row) => [...row].sort((a, b) => a - b))
}

/**
 * Makes a problem's `value` and `gradient` from one function that computes both. `evaluate` is given a zeroed
 * gradient to fill, and the last one is reused.
 */
export function together(
  evaluate: (x: Float64Array, gradient: Float64Array) => number,
): Required<Pick<OptimisationProblem, 'value' | 'gradient'>> {
  let last: { x: Float64Array; gradient: Float64Array } | undefined
  const evaluateAt = (x: Float64Array): { value: number; gradient: Float64Array } => {
    const gradient = zeros(x.length)
    const value = evaluate(x, gradient)
    last = { x: copyOf(x), gradient: Number.isFinite(value) ? gradient : gradient.fill(NaN) }
    return { value, gradient }
  }
  return {
    value: (x) => evaluateAt(x).value,
    gradient: (x) => (last?.x.every((entry, i) => entry === x[i]) ? last : evaluateAt(x)).gradient,
  }
}
