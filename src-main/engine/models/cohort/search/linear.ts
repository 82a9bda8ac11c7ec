/** The fit of a model whose whole profile in τ is cheap to scan. kernel/linear-profile.ts has the algebra. */
import { BOUNDS } from '@shared/settings/parameters'
import type { LocalOptimum } from '../../../laplace/maximise'
import { copyOf } from '../../../optimise/vectors'
import type { Optima } from '../../interface'
import type { LoadedKernel } from '../loaded-kernel'
import { setFixedValues } from '../parameters'
import { hasLinearProfile } from './short-cuts'
import { setRoughValues } from './start'

/** Null if the model has no such profile, or if another parameter's bound is in the way of a peak. */
export function scanLinearProfile(likelihood: LoadedKernel): Optima | null {
  const { kernel, design, map, values, counts } = likelihood
  if (!hasLinearProfile(design, map)) return null
  const { at } = design
  const minTauSquared = BOUNDS.tau ** 2
  setRoughValues(design, values)
  setFixedValues(design, values, at.logQ, at.logSize)
  const scanned = kernel.searchProfile(minTauSquared)
  if (scanned === 0) return null
  const peak = (isAtBound: boolean): LocalOptimum => {
    const logLik = -kernel.moveToProfilePeak(Number(isAtBound))
    if (isAtBound) values[at.tauSquared] = minTauSquared
    return { values: copyOf(values), logLik, exit: 'converged' }
  }
  const isWithinBounds = (optimum: LocalOptimum): boolean =>
    map.variableOf.every((variable, slot) => optimum.values[variable] >= map.lower[slot])
  const atBound = peak(true)
  const highest = peak(false)
  const best = highest.logLik > atBound.logLik ? highest : atBound
  if (!isWithinBounds(best) || !isWithinBounds(atBound)) return null
  counts.evaluations += scanned
  counts.gradients += scanned
  return { best, atBound }
}
