/** What a fit says, in words. */
import type { FitResult, Interval } from '../../results/fit'
import type { Fit } from '../../results/runs'
import { BOUNDS, PROFILE_CUTOFF } from '../../settings/model'
import { fixed, NO_VALUE, percent, significant } from '../../numbers'
import { mean, normalTail } from '../../statistics'

type Estimate = Pick<FitResult, 'tau' | 'tauAtBound' | 'tauFixed'>
type Standing = Pick<FitResult, 'converged' | 'identified'>

export const TAU_LABEL = 'Yearly variation in mortality (τ)'

export function formatTau({ tau, tauAtBound, tauFixed }: Estimate): string {
  if (tauFixed) return `${Number(tau.toPrecision(6))} (fixed)`
  return tauAtBound ? String(BOUNDS.tau) : significant(tau)
}

export function formatInterval([low, high]: Interval): string {
  return high === null ? `${fixed(low, 3)} or more` : `${fixed(low, 3)} to ${fixed(high, 3)}`
}

/** Why a fit's numbers cannot be trusted, in a few words. */
export function fault({ converged, identified }: Standing): string | undefined {
  if (!converged) return 'did not converge'
  return identified ? undefined : 'is not identified'
}

/** Whether a fit could be calibrated, and has not been. */
export function awaitsCalibration({ calibration, result }: Fit): boolean {
  return !calibration && !result.tauFixed && !fault(result)
}

export function fitCaveat(fit: Standing): string | undefined {
  const reason = fault(fit)
  return reason && `This fit ${reason}: do not rely on these numbers.`
}

/** The textbook null distribution is half zero and half chi-square with one degree of freedom. */
export function textbookPValue(likelihoodRatio: number): number {
  return likelihoodRatio < 1e-6 ? 1 : normalTail(Math.sqrt(likelihoodRatio))
}

export function formatPValue(likelihoodRatio: number): string {
  if (!Number.isFinite(likelihoodRatio)) return NO_VALUE
  const p = textbookPValue(likelihoodRatio)
  if (p === 1) return 'p = 1'
  return p < 0.001 ? 'p < 0.001' : `p = ${significant(p, 2)}`
}

function estimateInWords(result: FitResult): string {
  const { profile95, tauStandardError } = result
  const estimate = result.tauAtBound ? `τ is at its lower bound of ${BOUNDS.tau}` : `τ = ${formatTau(result)}`
  if (profile95) return `${estimate} (uncalibrated 95% interval ${formatInterval(profile95)})`
  return tauStandardError === null
    ? estimate
    : `${estimate} (standard error ${significant(tauStandardError, 2)})`
}

export function leadSentence(result: FitResult): string {
  const reason = fault(result)
  if (reason) {
    return `This fit ${reason}, so it cannot say whether natural mortality varies. It ended at τ = ${formatTau(result)}, which should not be relied on.`
  }
  const estimate = estimateInWords(result)
  if (result.tauAtBound) return `No yearly variation in natural mortality was detected: ${estimate}.`
  if (result.likelihoodRatio > PROFILE_CUTOFF) {
    return `Natural mortality appears to vary from year to year: ${estimate}.`
  }
  return textbookPValue(result.likelihoodRatio) < 0.05
    ? `There is weak evidence that natural mortality varies from year to year: ${estimate}.`
    : `Natural mortality may vary from year to year, but these data do not rule out a constant rate: ${estimate}.`
}

export function meaningOfTau(result: FitResult): string {
  const { tau, profile95, mortality } = result
  if (result.tauAtBound) {
    const upper = profile95?.[1] ?? null
    const room =
      upper === null
        ? ''
        : ` Values up to ${fixed(upper, 3)} fit nearly as well, and the true τ can lie above that.`
    return `That is not proof that mortality is constant. τ is biased low, and often ends at its bound when real variation is small beside the surveys' noise.${room}`
  }
  const level = mean(mortality.map(({ baseline }) => baseline))
  const doubt =
    tau > level
      ? ' A τ above mortality itself is hard to explain by deaths alone: suspect migration, or errors in the catches or surveys.'
      : ''
  return (
    `τ is the standard deviation of natural mortality between years, here around an average of ${significant(level, 2)} a year. ` +
    `At this estimate, survival falls at least ${percent(1 - Math.exp(-tau))} below normal in about one year in six, ` +
    `and at least ${percent(1 - Math.exp(-1.96 * tau))} in one year in 40.${doubt}`
  )
}
