/** Natural mortality by year, as the verdict has it. */
import type { MortalityBand, YearMortality } from './fit'
import type { Fit } from '../runs/fit/schema'
import { verdictOf } from './verdict'

export const NORMAL_975 = 1.959963984540054

type Analysed = Pick<Fit, 'result' | 'calibration'>

/** At the corrected τ once there is one, and otherwise as fitted. */
export function headlineMortality(fit: Analysed): YearMortality[] {
  return (verdictOf(fit).tau === null ? undefined : fit.calibration?.mortality) ?? fit.result.mortality
}

/** The years in which it is below 0 at some age, at either τ. */
export function negativeYears(fit: Analysed): number[] {
  return headlineMortality(fit)
    .filter(({ negative }, row) => negative || fit.result.mortality[row].negative)
    .map(({ year }) => year)
}

/** For every τ that the verdict allows. Undefined if it has no τ, or no upper limit on it. */
export function mortalityBandOf(fit: Analysed): MortalityBand | undefined {
  const { result, calibration } = fit
  const tau = (calibration?.interval95 ?? result.profile95)?.[1] ?? null
  if (tau === null || verdictOf(fit).tau === null) return undefined
  // Without a refit at the limit, as in early runs, only the spread of the deviations themselves is known.
  const reach = NORMAL_975 * tau
  const years = result.mortality.map(({ year, mortality, baseline }) => ({
    year,
    low: Math.min(baseline - reach, mortality),
    high: Math.max(baseline + reach, mortality),
  }))
  return (calibration ?? result).mortalityBand ?? { tau, years }
}
