/** Inference on τ with error rates set by simulation; docs/contributing/methods.md gives the method. */
import type { Calibration } from '@shared/results/calibration'
import { CALIBRATION_REPLICATES } from '@shared/settings/fit'
import { InputError } from '@shared/stock/messages'
import { DEFAULT_OPTIMISERS } from '../../laplace/maximise'
import { Calibrator } from './calibrator'
import { ScoreTests } from './score-tests'
import type { SimulableModel } from '../../models/model'

export const MAX_FAILED_SHARE = 0.2
/** A typical calibration takes this many times `replicates` refits. */
const TYPICAL_SAMPLES = 9
const STEADY_SHARE = 0.75

export interface CalibrationOptions {
  seed: number
  replicates?: number
  /** Called now and then with the share of the work that is done, roughly. */
  onProgress?: (share: number) => void
}

/** In step with the work, so that it can forecast the time left, but never reaching 1 however long that runs. */
function shareDone(ofTypical: number): number {
  return ofTypical < STEADY_SHARE ? ofTypical : 1 - (1 - STEADY_SHARE) * (STEADY_SHARE / ofTypical) ** 3
}

function cannotCalibrate(cause: string, remedy: string): InputError {
  return new InputError({ code: 'cannot-calibrate', cause: `τ cannot be calibrated: ${cause}.`, remedy })
}

/** Fits the model and lends its calibrator, for a caller that wants only some of the results. */
export function withCalibrator<Result>(
  model: SimulableModel,
  { seed, replicates = CALIBRATION_REPLICATES.usual, onProgress }: CalibrationOptions,
  use: (calibrator: Calibrator, counts: ScoreTests['counts']) => Result,
): Result {
  if (replicates < CALIBRATION_REPLICATES.min)
    throw cannotCalibrate(
      `${replicates} replicates are too few`,
      `Use ${CALIBRATION_REPLICATES.min} or more.`,
    )
  return model.withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    if (likelihood.map.slotOf[likelihood.tauVariable] < 0)
      throw cannotCalibrate('it is fixed', 'Let it be estimated.')
    if (best.exit !== 'converged') throw cannotCalibrate('the fit did not converge', 'Try a simpler model.')
    let refits = 0
    const tests = new ScoreTests(likelihood, best, seed, () => {
      if (++refits % 50 === 0) onProgress?.(shareDone(refits / (TYPICAL_SAMPLES * replicates)))
    })
    const requireMostToConverge = (): void => {
      const { failed } = tests.counts
      if (failed <= MAX_FAILED_SHARE * refits) return
      throw cannotCalibrate(`${failed} of ${refits} refits did not converge`, 'Try a simpler model.')
    }
    requireMostToConverge()
    const result = use(new Calibrator(tests, replicates, seed), tests.counts)
    requireMostToConverge()
    return result
  })
}

/** The test alone, as an aside to some other result. Undefined if it cannot be made. */
export function calibratedPValue(model: SimulableModel, options: CalibrationOptions): number | undefined {
  try {
    return withCalibrator(model, options, (calibrator) => calibrator.pValue().value)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export function calibrateFit(model: SimulableModel, options: CalibrationOptions): Calibration {
  const started = performance.now()
  return withCalibrator(model, options, (calibrator, counts) => {
    const pValue = calibrator.pValue()
    const low = calibrator.lowerLimit()
    const high = calibrator.upperLimit()
    const centre = calibrator.medianUnbiased()
    if (!low || !centre) {
      throw cannotCalibrate(
        'no τ gives data as variable as these',
        'The model may not suit them: see its checks.',
      )
    }
    const tau = Math.min(Math.max(centre.tau, low.tau), high?.tau ?? Infinity)
    const detectable = calibrator.detectable(tau)
    return {
      pValue: pValue.value,
      interval95: [low.tau, high?.tau ?? null],
      tau,
      detectableTau: detectable?.tau ?? null,
      replicates: options.replicates ?? CALIBRATION_REPLICATES.usual,
      seed: options.seed,
      monteCarloError: {
        pValue: pValue.error,
        low: low.error,
        high: high?.error ?? null,
        tau: centre.error,
        detectableTau: detectable?.error ?? null,
      },
      ...counts,
      curve: calibrator.curve(),
      seconds: (performance.now() - started) / 1000,
    }
  })
}
