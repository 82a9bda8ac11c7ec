/** A fit's one verdict. Every place that shows a finding or a headline τ reads it from here. */
import { z } from '../schema'
import { normalTail } from '../statistics'
import type { Calibration } from './calibration'
import type { FitResult } from './fit'

export const SIGNIFICANCE = 0.05

export const verdictSchema = z.object({
  /** `void` if the fit cannot be believed, and `not-tested` if τ was fixed. */
  finding: z.enum(['varies', 'not-detected', 'void', 'not-tested']),
  /** Corrected for bias once calibrated, and until then as fitted. Null without a finding. */
  tau: z.number().nullable(),
  /** Whether a calibration could still change it. */
  provisional: z.boolean(),
})
export type Verdict = z.infer<typeof verdictSchema>

export type Soundness = Pick<FitResult, 'converged' | 'identified'> & { impossible?: boolean }
export const FAULTS = ['not-converged', 'not-identified', 'impossible'] as const
export type Fault = (typeof FAULTS)[number]

/** All that a verdict rests on. Any fit is one. */
export interface Evidence {
  result: Soundness & Pick<FitResult, 'tau' | 'tauFixed' | 'likelihoodRatio'>
  calibration?: Pick<Calibration, 'tau' | 'pValue'>
}

/** Why a fit is void, if it is. */
export function faultOf({ converged, identified, impossible }: Soundness): Fault | undefined {
  if (!converged) return 'not-converged'
  if (!identified) return 'not-identified'
  return impossible ? 'impossible' : undefined
}

/** The textbook null distribution is half zero and half chi-square with one degree of freedom. */
export function textbookPValue(likelihoodRatio: number): number {
  return likelihoodRatio < 1e-6 ? 1 : normalTail(Math.sqrt(likelihoodRatio))
}

export function verdictOf({ result, calibration }: Evidence): Verdict {
  if (faultOf(result)) return { finding: 'void', tau: null, provisional: false }
  if (result.tauFixed) return { finding: 'not-tested', tau: null, provisional: false }
  const pValue = calibration?.pValue ?? textbookPValue(result.likelihoodRatio)
  return {
    finding: pValue <= SIGNIFICANCE ? 'varies' : 'not-detected',
    tau: (calibration ?? result).tau,
    provisional: !calibration,
  }
}

/** What the fit behind a study or a plan had found when that began. Early runs have only `identified`. */
export const findingSchema = z.object({
  identified: z.boolean(),
  verdict: verdictSchema.optional(),
  fittedTau: z.number().optional(),
})
export type SourceFinding = z.infer<typeof findingSchema>

export function findingOf(fit: Evidence): Required<SourceFinding> {
  const { identified, tau } = fit.result
  return { identified, verdict: verdictOf(fit), fittedTau: tau }
}
