/** Reading and moving a point of the cohort model. */
import { isAtBound } from '@shared/settings/parameters'
import { copyOf } from '../../optimise/vectors'
import type { Degeneracy, Point } from '../interface'
import type { Design } from './design'
import { meanMortality } from './estimates'
import { fixedVariables } from './parameters'

export function tauAt({ at }: Design, point: Point): number {
  return Math.sqrt(point[at.tauSquared])
}

/** The same point but for τ, with ε shrunk along with it so that the inner search starts near its mode. */
export function withTau({ at, data }: Design, point: Point, tau: number): Point {
  const moved = copyOf(point)
  const shrinkage = Math.min((tau * tau) / point[at.tauSquared], 1)
  for (let year = 0; year < data.yearCount; year++) moved[year] *= shrinkage
  moved[at.tauSquared] = tau * tau
  return moved
}

/** The log of a cohort size that is this many times the largest catch of any cohort in any year. */
export function logMultipleOfCatch({ data, hasCatch }: Design, multiple: number): number {
  if (!hasCatch) return Infinity
  let largest = 0
  for (const { catches } of data.cohorts) for (const taken of catches) largest = Math.max(largest, taken)
  return Math.log(multiple * largest)
}

/**
 * Only the catch sets the scale of a stock. Where it tells little, the likelihood rises to a plateau as all the
 * cohorts grow together, and a search that gets there cannot find its way back.
 */
export function sizesHaveRunOff(design: Design, point: Point, catches = 1e4): boolean {
  if (!design.hasCatch) return false
  const logSizes = point.subarray(design.at.logSize).toSorted()
  return logSizes[logSizes.length >> 1] > logMultipleOfCatch(design, catches)
}

export function degeneracyAt(design: Design, point: Point): Degeneracy | undefined {
  const { logSigma, omegaSquared } = design.at
  for (let variable = logSigma; variable < omegaSquared; variable++) {
    if (isAtBound('sigma', Math.exp(point[variable])) && !fixedVariables(design).has(variable))
      return 'survey-fitted-exactly'
  }
  return sizesHaveRunOff(design, point) ? 'cohorts-ran-off' : undefined
}

/** Whether a point is a real estimate: not degenerate, and of a stock that could exist. */
export function isProper(design: Design, point: Point): boolean {
  return !degeneracyAt(design, point) && meanMortality(design, point) >= 0
}
