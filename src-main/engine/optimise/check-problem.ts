import type { Problem } from './problem'

/** Refuses a problem that no method could make sense of. */
export function checkProblem({ start, lower, upper, pattern }: Problem): void {
  const n = start.length
  for (const [name, list] of Object.entries({ lower, upper, pattern })) {
    if (list && list.length !== n)
      throw new RangeError(`${name} has ${list.length} entries, but start has ${n}.`)
  }
  for (let i = 0; i < n; i++) {
    if (!Number.isFinite(start[i])) throw new RangeError(`start[${i}] is ${start[i]}, not a finite number.`)
    const [low, high] = [lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity]
    if (!(low <= high) || low === Infinity || high === -Infinity)
      throw new RangeError(`No number lies between lower[${i}] = ${low} and upper[${i}] = ${high}.`)
    const stray = pattern?.[i].find((j) => !Number.isInteger(j) || j < 0 || j >= n)
    if (stray !== undefined)
      throw new RangeError(`pattern[${i}] holds ${stray}, but the variables run from 0 to ${n - 1}.`)
  }
}
