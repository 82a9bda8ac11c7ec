/** A fit's one verdict. Every place that shows a finding or a headline τ reads it from here. */
import { normalTail } from '../statistics'
import type { Fit } from './runs'

export const SIGNIFICANCE = 0.05

export interface Verdict {
  /** `void` if the fit cannot be believed, and `not-tested` if τ was fixed. */
  finding: 'varies' | 'not-detected' | 'void' | 'not-tested'
  /** Corrected for bias once calibrated, and until then as fitted. Null without a finding. */
  tau: number | null
  /** Whether a calibration could still change it. */
  provisional: boolean
}

export function verdictOf({ result, calibration }: Pick<Fit, 'result' | 'calibration'>): Verdict {
  if (!result.converged || !result.identified) return { finding: 'void', tau: null, provisional: false }
  if (result.tauFixed) return { finding: 'not-tested', tau: null, provisional: false }
  const pValue = calibration?.pValue ?? normalTail(Math.sqrt(result.likelihoodRatio))
  return {
    finding: pValue <= SIGNIFICANCE ? 'varies' : 'not-detected',
    tau: (calibration ?? result).tau,
    provisional: !calibration,
  }
}
