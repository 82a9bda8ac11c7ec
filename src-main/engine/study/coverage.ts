/** Whether `profile95` would hold a given τ, mostly at the cost of one refit instead of forty. */
import { BOUNDS } from '@shared/settings/parameters'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import {
  deviance,
  MAX_PROFILE_TAU,
  profileFromScan,
  refit,
  SCAN_DEVIANCE,
  scanTau,
} from '../inference/profile'
import type { Likelihood, Optima } from '../models/model'

/** The ratio between the τ of one refit and the next, in the search for a second peak. */
const STEP = 1.25
/** Below this τ, the profile is the same as at the bound. */
const MIN_SCANNED_TAU = 0.004

/** An interval that reaches the bound holds a τ of 0. Null if a refit fails, so that there is no telling. */
export function profileHolds(likelihood: Likelihood, optima: Optima, trueTau: number): boolean | null {
  const { best, atBound } = optima
  const isBelow = trueTau <= Math.max(likelihood.tauAt(best.values), BOUNDS.tau)
  // The interval runs over any dip between two peaks, and one of them is often at the bound.
  if (isBelow && deviance(best, atBound) <= PROFILE_CUTOFF) return true
  if (trueTau <= BOUNDS.tau) return false

  let last = refit(likelihood, best, trueTau)
  if (last.exit === 'converged' && deviance(best, last) <= PROFILE_CUTOFF) return true
  // Outside the cutoff, only another peak further out can bring it in, and the profile would turn on the way.
  for (let tau = trueTau; last.exit === 'converged' && !optima.rivals?.length;) {
    tau = isBelow ? tau / STEP : Math.max(tau * STEP, MIN_SCANNED_TAU)
    if (deviance(best, last) >= SCAN_DEVIANCE || tau < MIN_SCANNED_TAU || tau > MAX_PROFILE_TAU) return false
    const next = refit(likelihood, last, tau)
    if (next.logLik > last.logLik) break
    last = next
  }
  const { interval, complete } = profileFromScan(likelihood, best, scanTau(likelihood, optima))
  const holds = interval[0] <= trueTau && trueTau <= (interval[1] ?? Infinity)
  return holds || complete ? holds : null
}
