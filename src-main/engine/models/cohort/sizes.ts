/**
 * Only the catch sets the scale of a stock. Where it tells little, the likelihood rises to a plateau as all the
 * cohorts grow together, and a search that gets there cannot find its way back.
 */
import type { Design } from './design'

/** The log of a cohort size that is this many times the largest catch of any cohort in any year. */
export function logMultipleOfCatch({ data, hasCatch }: Design, multiple: number): number {
  if (!hasCatch) return Infinity
  let largest = 0
  for (const { catches } of data.cohorts) for (const taken of catches) largest = Math.max(largest, taken)
  return Math.log(multiple * largest)
}

/** Whether a typical cohort is so large that the catch is nothing beside it. */
export function sizesHaveRunOff(design: Design, values: Float64Array): boolean {
  if (!design.hasCatch) return false
  const logSizes = values.subarray(design.at.logSize).toSorted()
  return logSizes[logSizes.length >> 1] > logMultipleOfCatch(design, 1e4)
}
