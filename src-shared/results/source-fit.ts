import type { Fit } from './runs'
import { verdictOf, type Verdict } from './verdict'

/** What the fit behind a study or a plan had found when that began. Early runs have only `identified`. */
export interface SourceFinding {
  identified: boolean
  verdict?: Verdict
  fittedTau?: number
}

export function findingOf(fit: Pick<Fit, 'result' | 'calibration'>): Required<SourceFinding> {
  const { identified, tau } = fit.result
  return { identified, verdict: verdictOf(fit), fittedTau: tau }
}
