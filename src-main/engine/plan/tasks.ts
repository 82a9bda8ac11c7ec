/** The two things that a plan asks of a worker. Both take and give plain data. */
import { significant } from '@shared/numbers'
import type { FutureFacts } from '@shared/runs/plan/schema'
import type { ModelChoices, ModelSettings } from '@shared/settings/model'
import type { PlanDesign, PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { withCalibrator, type CalibrationOptions } from '../inference/calibration'
import { FAILED_REPLICATE, runPowerReplicate, type PowerReplicate } from '../inference/calibration/power'
import { refitAt } from '../inference/calibration/score-tests'
import { DEFAULT_OPTIMISERS } from '../laplace/maximise'
import {
  modelOf,
  planSetupOf,
  replicateSimulatorOf,
  type Effort,
  type Model,
  type PlanDraw,
  type PlanSetup,
} from '../models/model'
import { streamFor } from '../numerics/random'
import { NO_EFFORT } from './schedule'

/** The streams of one data set. It leaves room for a stock's surveys and their copies together. */
const PART_COUNT = 256
/** The test has this part of a data set's streams, and the model those after it. */
const TEST_PART = 0
/** The replicates of a state-space plan's own calibration, which needs only a median. */
const STATE_SPACE_CALIBRATION = 79

export type PlanSource = { stock: Stock; model: ModelChoices } | PlanDesign

export interface Prepared {
  setup: PlanSetup
  model: ModelSettings
  future?: FutureFacts
}

type Helping = Pick<CalibrationOptions, 'team' | 'search' | 'onProgress'>

export function drawOf(effort: Effort, tau: number, seed: number, replicate: number): PlanDraw {
  return { effort, tau, streamOf: (part) => streamFor(seed, 'plan', replicate * PART_COUNT + part) }
}

/** The fitted τ is biased low and leaves its share to ω, so the fit is taken at the corrected τ instead. */
function futureOf(
  model: Model,
  { seed, survey, tau }: PlanSettings,
  helping: Helping,
): Omit<Prepared, 'model'> {
  const replicates = model.settings.family === 'state-space' ? STATE_SPACE_CALIBRATION : undefined
  const { fittedAt, tested } = withCalibrator(model, { seed, replicates, ...helping }, (calibrator, fit) => ({
    fittedAt: calibrator.medianUnbiased()?.tau,
    tested: fit.model,
  }))
  return tested.withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const refit = fittedAt === undefined ? undefined : refitAt(likelihood, best.values, fittedAt).optimum
    if (fittedAt === undefined || refit?.exit !== 'converged') {
      throw new InputError({
        code: 'cannot-plan',
        cause: 'τ cannot be calibrated for this fit, so its future cannot be simulated.',
        remedy: 'Try a simpler model.',
      })
    }
    const { setup, facts } = tested.futureOf(likelihood, refit.values, survey)
    if (tau > (setup.largestTau ?? Infinity)) {
      throw new InputError({
        code: 'cannot-plan',
        cause: `A τ of ${tau} is too large for this stock's mortality: some years would wipe it out.`,
        remedy: `Plan for a τ below ${significant(setup.largestTau ?? 0, 2)}.`,
      })
    }
    return { setup, future: { ...facts, fittedAt } }
  })
}

export function preparePlan(source: PlanSource, settings: PlanSettings, helping: Helping = {}): Prepared {
  const isOfFit = 'stock' in source
  if (!isOfFit && source.model.fix?.tau !== undefined) {
    throw new InputError({
      code: 'cannot-plan',
      cause: 'A model whose τ is fixed cannot detect it.',
      remedy: 'Let τ be estimated.',
    })
  }
  const [maxYears, maxSurveys] = [Math.max(...settings.years), Math.max(...settings.surveys)]
  const prepared = isOfFit
    ? futureOf(modelOf(source.stock, source.model), settings, helping)
    : { setup: planSetupOf(source, maxYears) }
  const largest = [{ years: maxYears }, { years: isOfFit ? settings.horizon : 0, surveys: maxSurveys }].map(
    (effort) => drawOf({ ...NO_EFFORT, ...effort }, 0, settings.seed, 0),
  )
  return { ...prepared, model: replicateSimulatorOf(prepared.setup).check(largest) }
}

export interface PlanBatch {
  setup: PlanSetup
  effort: Effort
  tau: number
  seed: number
  /** The first, smaller sample that the test is tuned on. Without it, this batch is part of that sample. */
  pilots?: PowerReplicate[]
  first: number
  count: number
}

export function runPlanBatch({
  setup,
  effort,
  tau,
  seed,
  pilots,
  first,
  count,
}: PlanBatch): PowerReplicate[] {
  const simulator = replicateSimulatorOf(setup)
  return Array.from({ length: count }, (_, offset) => {
    const draw = drawOf(effort, tau, seed, first + offset)
    const scored = simulator.withReplicate(draw, (likelihood, start) =>
      runPowerReplicate(likelihood, start, draw.streamOf(TEST_PART), pilots, setup.largestTau),
    )
    return scored ?? FAILED_REPLICATE
  })
}
