/** Reading and moving one peak of the likelihood. */
import { BOUNDS } from '@shared/settings/model'
import { copyOf } from '../../optimise/vectors'
import type { LocalOptimum } from '../../laplace/maximise'
import type { Design } from './design'
import { meanMortality } from './estimates'
import { sizesHaveRunOff } from './sizes'

/** Two climbs that end this near in log-likelihood have found the same peak. */
export const SAME_PEAK = 1e-3

export function tauOf({ at }: Design, peak: LocalOptimum): number {
  return Math.sqrt(peak.values[at.tauSquared])
}

/** The same point but for τ, with ε shrunk along with it so that the inner search starts near its mode. */
export function withTau({ at, data }: Design, values: Float64Array, tau: number): Float64Array {
  const moved = copyOf(values)
  const shrinkage = Math.min((tau * tau) / values[at.tauSquared], 1)
  for (let year = 0; year < data.yearCount; year++) moved[year] *= shrinkage
  moved[at.tauSquared] = tau * tau
  return moved
}

/** The likelihood can also rise without a peak: as a survey is fitted exactly, or as the catch ceases to matter. */
export function isDegenerate(design: Design, { values }: LocalOptimum): boolean {
  const logSigmas = values.subarray(design.at.logSigma, design.at.omegaSquared)
  return logSigmas.some((logSigma) => logSigma <= Math.log(BOUNDS.sigma)) || sizesHaveRunOff(design, values)
}

/** Whether it is an estimate, of a stock that could exist. */
export function isProper(design: Design, peak: LocalOptimum): boolean {
  return !isDegenerate(design, peak) && meanMortality(design, peak.values) >= 0
}
