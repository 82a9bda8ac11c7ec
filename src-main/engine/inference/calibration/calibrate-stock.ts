import type { Calibration } from '@shared/results/calibration'
import type { FitSettings } from '@shared/settings/fit'
import type { Stock } from '@shared/stock/stock'
import { calibratedPValue, calibrateFit, type CalibrationOptions } from '.'
import { DEFAULT_OPTIMISERS } from '../../laplace/maximise'
import { modelOf, type Model } from '../../models/model'
import { mortalityAtTau, widestBand } from '../mortality-band'
import { allowingFor } from './catch-break'

/** Mortality by year at the τ that the calibration finds, where the fit's own holds for the fitted τ alone. */
function calibratedMortality(
  model: Model,
  { tau, interval95: [, limit] }: Calibration,
): Pick<Calibration, 'mortality' | 'mortalityBand'> {
  return model.withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const at = (held: number): Calibration['mortality'] => mortalityAtTau(model, likelihood, best, held)
    const mortality = at(tau)
    const band = limit && widestBand(limit, [at(likelihood.tauAt(best.values)), mortality, at(limit)])
    return { ...(mortality && { mortality }), ...(band && { mortalityBand: band }) }
  })
}

/** Calibrates τ for a stock's model, always with the default optimisers. Throws an InputError if it cannot. */
export function calibrateStock(
  stock: Stock,
  settings: FitSettings,
  { seed, replicates, team, onEarlyAnswer }: Omit<CalibrationOptions, 'onProgress'>,
  onProgress?: (share: number) => void,
): Calibration {
  const model = modelOf(stock, settings.model)
  const calibration = calibrateFit(model, {
    seed,
    replicates,
    team,
    onProgress,
    onEarlyAnswer,
    level: settings.level,
  })
  const without =
    model.hasYearEffects &&
    calibratedPValue(model.withSettings({ yearEffects: false }), { seed, replicates, team })
  return {
    ...calibration,
    ...calibratedMortality(allowingFor(model, calibration.catchBreak), calibration),
    ...(without && { pValueWithoutYearEffects: without }),
  }
}
