/** For each variable i, the variables j whose mixed derivative with it may be nonzero. Either triangle will do. */
export type Pattern = readonly (readonly number[])[]

/**
 * A function to minimise. NaN or Infinity marks a point as infeasible. The vectors passed in are reused, so copy
 * any that you keep. A derivative that is left out is taken by differences, and counted as what it costs.
 */
export interface Problem {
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

/** Each row's columns in ascending order, with both triangles and the diagonal. */
export function completePattern(pattern: Pattern): number[][] {
  const rows = pattern.map((row, i) => new Set([...row, i]))
  pattern.forEach((row, i) => row.forEach((j) => rows[j].add(i)))
  return rows.map((row) => [...row].sort((a, b) => a - b))
}
