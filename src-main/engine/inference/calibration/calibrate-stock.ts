import type { Calibration } from '@shared/results/calibration'
import type { FitSettings } from '@shared/settings/fit'
import type { Stock } from '@shared/stock/stock'
import { calibratedPValue, calibrationOf, withCalibrator, type CalibrationOptions, type Tested } from '.'
import { modelOf } from '../../models/model'
import { ALONE, type Team } from '../../team'
import { mortalityAtTau, widestBand } from '../mortality-band'

/** Mortality by year at the τ that the calibration finds, where the fit's own holds for the fitted τ alone. */
function calibratedMortality(
  { model, likelihood, optima: { best } }: Tested,
  { tau, interval95: [, limit] }: Calibration,
  team: Team,
): Pick<Calibration, 'mortality' | 'mortalityBand'> {
  const taus = limit ? [tau, likelihood.tauAt(best.values), limit] : [tau]
  const refits = team.map(taus.length, (k) => mortalityAtTau(model, likelihood, best, taus[k]))
  const [mortality] = refits
  const band = limit && widestBand(limit, refits)
  return { ...(mortality && { mortality }), ...(band && { mortalityBand: band }) }
}

/** Calibrates τ for a stock's model, always with the default optimisers. Throws an InputError if it cannot. */
export function calibrateStock(
  stock: Stock,
  settings: FitSettings,
  { seed, replicates, team = ALONE, search, onEarlyAnswer }: Omit<CalibrationOptions, 'onProgress'>,
  onProgress?: (share: number) => void,
): Calibration {
  const started = performance.now()
  const model = modelOf(stock, settings.model)
  const options = { seed, replicates, team, search, onProgress, onEarlyAnswer, level: settings.level }
  const calibration = withCalibrator(model, options, (calibrator, tested) => {
    const found = calibrationOf(calibrator, tested, options, started)
    return { ...found, ...calibratedMortality(tested, found, team) }
  })
  const without =
    model.hasYearEffects &&
    calibratedPValue(model.withSettings({ yearEffects: false }), { seed, replicates, team })
  return { ...calibration, ...(without && { pValueWithoutYearEffects: without }) }
}
