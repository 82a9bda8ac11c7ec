/** Inference on τ with error rates set by simulation; docs/contributing/methods.md gives the method. */
import type { Calibration, CatchBreak, EarlyAnswer } from '@shared/results/calibration'
import type { Interval } from '@shared/results/fit'
import { CALIBRATION_REPLICATES, usualReplicates } from '@shared/settings/fit'
import { InputError } from '@shared/stock/messages'
import { DEFAULT_OPTIMISERS } from '../../laplace/maximise'
import { searchedOnce, type Sharing } from '../searched-once'
import { Calibrator } from './calibrator'
import { allowingFor, findCatchBreak } from './catch-break'
import { ScoreTests } from './score-tests'
import type { Likelihood, Model, Optima } from '../../models/model'

export const MAX_FAILED_SHARE = 0.2
/** A typical calibration takes this many times `replicates` refits. */
const TYPICAL_SAMPLES = 9
const STEADY_SHARE = 0.75

export interface CalibrationOptions extends Sharing {
  seed: number
  replicates?: number
  /** Called now and then with the share of the work that is done, roughly. */
  onProgress?: (share: number) => void
  /** Called with each sharper answer on the way. */
  onEarlyAnswer?: (answer: EarlyAnswer) => void
  /** Of a further interval. */
  level?: number
}

/** The fit that a calibrator tests. Its model allows for the break in the catch, if there is one. */
export interface Tested {
  model: Model
  likelihood: Likelihood
  optima: Optima
  catchBreak?: CatchBreak
  counts: ScoreTests['counts']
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
  model: Model,
  { seed, replicates = usualReplicates(model.settings), onProgress, team, search }: CalibrationOptions,
  use: (calibrator: Calibrator, tested: Tested) => Result,
): Result {
  if (replicates < CALIBRATION_REPLICATES.min)
    throw cannotCalibrate(
      `${replicates} replicates are too few`,
      `Use ${CALIBRATION_REPLICATES.min} or more.`,
    )
  if (model.settings.fix?.tau !== undefined) throw cannotCalibrate('it is fixed', 'Let it be estimated.')
  if (!model.parameters().some(({ parameter }) => parameter === 'tau'))
    throw cannotCalibrate('this model has no yearly deviations', 'Fit it with deviations.')
  const plain = searchedOnce(model, { team, search })
  const catchBreak = findCatchBreak(plain, team)
  const tested = searchedOnce(allowingFor(plain, catchBreak), { team })
  return tested.withFit(DEFAULT_OPTIMISERS, (likelihood, optima) => {
    if (optima.best.exit !== 'converged')
      throw cannotCalibrate('the fit did not converge', 'Try a simpler model.')
    let refits = 0
    const tests = new ScoreTests(likelihood, optima, seed, team, () => {
      if (++refits % 10 === 0) onProgress?.(shareDone(refits / (TYPICAL_SAMPLES * replicates)))
    })
    const requireMostToConverge = (): void => {
      const { failed } = tests.counts
      if (failed <= MAX_FAILED_SHARE * refits) return
      throw cannotCalibrate(
        `${failed} of ${refits} refits did not converge`,
        tested.advice().refitsFail ?? 'Try a simpler model.',
      )
    }
    requireMostToConverge()
    const fit = { model: tested, likelihood, optima, catchBreak, counts: tests.counts }
    const result = use(new Calibrator(tests, replicates, seed), fit)
    requireMostToConverge()
    return result
  })
}

/** The test alone, as an aside to some other result. Undefined if it cannot be made. */
export function calibratedPValue(model: Model, options: CalibrationOptions): number | undefined {
  try {
    return withCalibrator(model, options, (calibrator) => calibrator.pValue().value)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** It always holds `tau`, which Monte Carlo error could otherwise leave outside a narrow one. */
function intervalAt(calibrator: Calibrator, level: number, tau: number): Interval {
  const [low, high] = [calibrator.lowerLimit(1 - level), calibrator.upperLimit(1 - level)]
  return [Math.min(low?.tau ?? tau, tau), high && Math.max(high.tau, tau)]
}

/** `started` is when the work began, by `performance.now`. */
export function calibrationOf(
  calibrator: Calibrator,
  { model, counts, catchBreak }: Tested,
  options: CalibrationOptions,
  started: number,
): Calibration {
  const { replicates = usualReplicates(model.settings), onEarlyAnswer, level } = options
  for (let size = CALIBRATION_REPLICATES.min; size < replicates; size = 2 * size + 1)
    onEarlyAnswer?.({ pValue: calibrator.pValue(size).value, replicates: size })
  const pValue = calibrator.pValue()
  onEarlyAnswer?.({ pValue: pValue.value, replicates })
  const low = calibrator.lowerLimit()
  const high = calibrator.upperLimit()
  if (low) onEarlyAnswer?.({ pValue: pValue.value, replicates, interval95: [low.tau, high?.tau ?? null] })
  const centre = calibrator.medianUnbiased()
  if (!low || !centre) {
    throw cannotCalibrate(
      'no τ gives data as variable as these',
      'The model may not suit them: see its checks.',
    )
  }
  const tau = Math.min(Math.max(centre.tau, low.tau), high?.tau ?? Infinity)
  const detectable = calibrator.detectable(tau)
  // It comes last, so that asking for it changes no other result.
  const atLevel = level !== undefined && { level, interval: intervalAt(calibrator, level, tau) }
  return {
    ...atLevel,
    pValue: pValue.value,
    interval95: [low.tau, high?.tau ?? null],
    tau,
    detectableTau: detectable?.tau ?? null,
    replicates,
    seed: options.seed,
    monteCarloError: {
      pValue: pValue.error,
      low: low.error,
      high: high?.error ?? null,
      tau: centre.error,
      detectableTau: detectable?.error ?? null,
    },
    ...(catchBreak && { catchBreak }),
    ...counts,
    curve: calibrator.curve(),
    seconds: (performance.now() - started) / 1000,
  }
}

export function calibrateFit(model: Model, options: CalibrationOptions): Calibration {
  const started = performance.now()
  return withCalibrator(model, options, (calibrator, tested) =>
    calibrationOf(calibrator, tested, options, started),
  )
}
