import { parseWith } from '@shared/parse'
import type { StudySource } from '@shared/runs/study/schema'
import { z } from '@shared/schema'
import { forScreen, type SettingProblem } from '@shared/settings/labels'
import { modelChoicesSchema } from '@shared/settings/model'
import { resolveAdditions } from '@shared/settings/state-space/settings'
import {
  expandScenarios,
  type ByTruthKey,
  type Estimator,
  type StudyDesign,
  type Truth,
} from '@shared/settings/study'
import {
  estimatorNames,
  estimatorsOf,
  excessOver,
  fitsStateSpace,
  gridExcess,
  type Excess,
} from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { refuseIfUnsuitable } from '../laplace/suitability'
import { simulatorOf, type Study } from './simulate'

/** In one simulated data set. Far more would exhaust a worker's memory. */
const MAX_INDICES = 1_000_000

function refuse(excess: Excess | undefined): void {
  if (excess) throw new InputError({ code: 'study-too-large', ...excess })
}

/** The scenario with the most data. A grid has every combination, so it holds the largest of each. */
function largestScenario(design: StudyDesign): Truth {
  const { generator } = design
  const largest = Object.entries<unknown>(generator).map(([key, values]) => [
    key,
    // The messy stocks are all of one size.
    Array.isArray(values) ? (key === 'scenario' ? 'clean' : Math.max(...(values as number[]))) : values,
  ])
  const [truth] = expandScenarios({ generator: Object.fromEntries(largest) as typeof generator })
  // One data set is checked in place of all the others, so it must keep every cohort alive.
  const M = fitsStateSpace(design) ? 0.01 : 0
  return truth.kind === 'fished' ? { ...truth, tau: 0, M, F: 0.01 } : truth
}

const TAU_FIXED: SettingProblem = {
  code: 'tau-fixed',
  cause: 'The model fixes τ, which is what a study estimates.',
  remedy: 'Remove "fix.tau", and give its true value as "generator.tau".',
  onScreen: { remedy: 'Remove the fixed τ from the fitted model, and enter it as the true variation.' },
}

const NO_DEVIATIONS: SettingProblem = {
  code: 'tau-fixed',
  cause: 'The model has no yearly deviations, so it has no τ for a study to estimate.',
  remedy: 'Add "deviations": "proportional" to it.',
  onScreen: { remedy: 'Give it proportional deviations.' },
}

type SourcedStudy = Study & { source?: StudySource }

/** What the state-space model needs and some scenario lacks. */
function whyNoStateSpace({ design: { generator }, basis, source }: SourcedStudy): string | undefined {
  if (generator.kind === 'paper')
    return 'ages, catches and a known mortality, and the paper’s design has none of them'
  if (basis?.axis === 'cohort') return 'ages, and the data of this fit are by cohort'
  if (source?.mortalityIsKnown === false) return 'a known mortality, and the stock of this fit has none'
  if (generator.kind !== 'fished') return undefined
  if ([generator.M].flat().includes(0)) return 'a known mortality above 0, and a scenario has M = 0'
  return [generator.F].flat().includes(0) ? 'catches, and a scenario has F = 0' : undefined
}

const wholeModelSchema = z.object({ model: modelChoicesSchema })

function checkModel(study: SourcedStudy, { model }: Estimator): void {
  // Only now is it known which family the keys of a model that names none were meant for.
  parseWith(wholeModelSchema, { model })
  if (model.fix?.tau !== undefined) throw new InputError(TAU_FIXED)
  if (model.family !== 'state-space') return
  const lack = whyNoStateSpace(study)
  if (lack)
    throw new InputError({
      code: 'unsuitable-data',
      cause: `The state-space model needs ${lack}.`,
      remedy: 'Fit the cohort model, or simulate other stocks.',
    })
  if (resolveAdditions(model).deviations === 'none') throw new InputError(NO_DEVIATIONS)
}

/** A screen shows one estimator at a time, so it is told which of several is at fault. */
function checkEach(design: StudyDesign, check: (estimator: Estimator) => void): void {
  const names = estimatorNames(design)
  for (const [position, estimator] of estimatorsOf(design).entries()) {
    try {
      check(estimator)
    } catch (error) {
      if (!(error instanceof InputError) || names.length < 2) throw error
      const named = error.problems.map((problem): SettingProblem => {
        const { cause, remedy } = forScreen(problem)
        return { ...problem, onScreen: { cause: `In “${names[position]}”: ${cause}`, remedy } }
      })
      throw new InputError(named)
    }
  }
}

/** Throws an InputError for a grid, a data set or a model past its limit, or a model that cannot apply, before any fit. */
export function checkStudy({ design, basis, source }: SourcedStudy): void {
  checkEach(design, refuseIfUnsuitable)
  checkEach(design, (estimator) => checkModel({ design, basis, source }, estimator))
  refuse(gridExcess(design))
  const truth = largestScenario(design)
  const { years = 0, surveys = 0, cohorts = 1, ages = 1 }: ByTruthKey = truth
  const remedy = 'Use fewer years, ages, cohorts or surveys.'
  refuse(excessOver(MAX_INDICES, years * surveys * cohorts * ages, 'indices in one data set', remedy))
  const data = simulatorOf({ truth, isNull: false }, design.seed, basis)(0)
  checkEach(design, ({ model }) => data.check(model))
}
