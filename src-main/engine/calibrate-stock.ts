import type { Calibration } from '@shared/results/calibration'
import type { FitSettings } from '@shared/settings/fit'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { calibrateFit, withCalibrator, type CalibrationOptions } from './inference/calibration'
import { designOfStock } from './model/stock-design'

/** Calibrates τ for a stock's model, always with the default optimisers. Throws an InputError if it cannot. */
export function calibrateStock(
  stock: Stock,
  { model }: FitSettings,
  { seed, replicates }: Omit<CalibrationOptions, 'onProgress'>,
  onProgress?: (share: number) => void,
): Calibration {
  const design = designOfStock(stock, model)
  const calibration = calibrateFit(design, { seed, replicates, onProgress })
  if (!design.hasYearEffect.includes(true)) return calibration
  try {
    const without = designOfStock(stock, { ...model, yearEffects: false })
    const { value } = withCalibrator(without, { seed, replicates }, (calibrator) => calibrator.pValue())
    return { ...calibration, pValueWithoutYearEffects: value }
  } catch (error) {
    // The comparison is an aside: the model that was asked for has its answer.
    if (error instanceof InputError) return calibration
    throw error
  }
}
