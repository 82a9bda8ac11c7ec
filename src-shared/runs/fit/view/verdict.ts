/** The verdict in a few words, for lists, tables and marks. */
import { fixed, NO_VALUE, significant } from '../../../numbers'
import type { EarlyAnswer } from '../../../results/calibration'
import type { FitResult, Interval } from '../../../results/fit'
import { formatPValue } from '../../../results/p-value'
import { faultOf, type Fault, type Soundness, type Verdict } from '../../../results/verdict'
import { BOUNDS, type FamilyName } from '../../../settings/parameters'
import { isTauAtBound } from '../../../settings/model'

export const TAU_LABEL = 'Yearly variation in mortality (τ)'
export const FITTED_TAU_LABEL = 'Fitted τ'

export const FAMILY_LABELS: Record<FamilyName, string> = { cohort: 'Cohort', 'state-space': 'State-space' }

export const FAULT_WORDS: Record<Fault, string> = {
  'not-converged': 'did not converge',
  'not-identified': 'is not identified',
  impossible: 'has an impossible mortality',
}

const FINDING_WORDS: Record<Verdict['finding'], string> = {
  varies: 'Varies',
  'not-detected': 'Not detected',
  void: 'No finding',
  'not-tested': 'Not tested',
}

export function formatFittedTau({ tau, tauFixed }: Pick<FitResult, 'tau' | 'tauFixed'>): string {
  if (!Number.isFinite(tau)) return NO_VALUE
  if (tauFixed) return String(Number(tau.toPrecision(6)))
  return isTauAtBound(tau) ? String(BOUNDS.tau) : significant(tau)
}

/** Simulation leaves the corrected τ sure to two digits at best. */
export function formatCorrectedTau(tau: number): string {
  return isTauAtBound(tau) ? String(BOUNDS.tau) : significant(tau, 2)
}

export function formatInterval([low, high]: Interval): string {
  return high === null ? `${fixed(low, 3)} or more` : `${fixed(low, 3)} to ${fixed(high, 3)}`
}

/** As in "So far p = 0.03", and then "p = 0.03, τ 0.020 to 0.210". */
export function describeEarlyAnswer({ pValue, replicates, interval95 }: EarlyAnswer): string {
  const p = formatPValue(pValue, replicates)
  return interval95 ? `${p}, τ ${formatInterval(interval95)}` : `So far ${p}`
}

/** The headline τ, as in "τ = 0.22" or "fitted τ at its bound". Undefined if there is none. */
export function describeTau({ tau, provisional }: Verdict): string | undefined {
  if (tau === null) return undefined
  const name = provisional ? 'fitted τ' : 'τ'
  if (isTauAtBound(tau)) return `${name} at its bound`
  return `${name} = ${provisional ? formatFittedTau({ tau }) : formatCorrectedTau(tau)}`
}

/** A model without yearly deviations has its τ held at 0, below any value at which it can be fixed. */
export function hasNoDeviations({ tau }: Pick<FitResult, 'tau'>): boolean {
  return tau === 0
}

/** As in "Varies, τ = 0.22". The estimate is needed only for the value of a fixed τ. */
export function describeVerdict(verdict: Verdict, estimate: Pick<FitResult, 'tau' | 'tauFixed'>): string {
  const held = hasNoDeviations(estimate) ? 'no τ' : `τ fixed at ${formatFittedTau(estimate)}`
  const tau = verdict.finding === 'not-tested' ? held : describeTau(verdict)
  return [FINDING_WORDS[verdict.finding], tau].filter(Boolean).join(', ')
}

/** Why a fit's numbers cannot be trusted, to follow "this fit". */
export function fault(fit: Soundness): string | undefined {
  const kind = faultOf(fit)
  return kind && FAULT_WORDS[kind]
}

export function fitCaveat(fit: Soundness): string | undefined {
  const reason = fault(fit)
  return reason && `This fit ${reason}: do not rely on these numbers.`
}
