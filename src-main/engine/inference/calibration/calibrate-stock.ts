import type { Calibration } from '@shared/results/calibration'
import type { FitSettings } from '@shared/settings/fit'
import type { Stock } from '@shared/stock/stock'
import { calibratedPValue, calibrateFit, type CalibrationOptions } from '.'
import { knownMortality, mortalityAtTau, widestBand } from '../mortality'
import { DEFAULT_OPTIMISERS } from '../../laplace/maximise'
import type { Design } from '../../models/cohort/design'
import { tauOf, withFit } from '../../models/cohort/search/optima'
import { allowsYearEffects } from '../../models/cohort/restrictions'
import { designOfStock } from '../../models/cohort/stock-design'

/** Mortality by year at the τ that the calibration finds, where the fit's own holds for the fitted τ alone. */
function calibratedMortality(
  stock: Stock,
  design: Design,
  { tau, interval95: [, limit] }: Calibration,
): Pick<Calibration, 'mortality' | 'mortalityBand'> {
  const known = knownMortality(design, stock)
  return withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const at = (held: number): Calibration['mortality'] => mortalityAtTau(likelihood, known, best, held)
    const mortality = at(tau)
    const band = limit && widestBand(limit, [at(tauOf(design, best)), mortality, at(limit)])
    return { ...(mortality && { mortality }), ...(band && { mortalityBand: band }) }
  })
}

/** Calibrates τ for a stock's model, always with the default optimisers. Throws an InputError if it cannot. */
export function calibrateStock(
  stock: Stock,
  { model }: FitSettings,
  { seed, replicates }: Omit<CalibrationOptions, 'onProgress'>,
  onProgress?: (share: number) => void,
): Calibration {
  const design = designOfStock(stock, model)
  const calibration = calibrateFit(design, { seed, replicates, onProgress })
  const without =
    allowsYearEffects(design).includes(true) &&
    calibratedPValue(designOfStock(stock, { ...model, yearEffects: false }), { seed, replicates })
  return {
    ...calibration,
    ...calibratedMortality(stock, design, calibration),
    ...(without && { pValueWithoutYearEffects: without }),
  }
}
