import { forScreen, type SettingProblem } from '@shared/settings/labels'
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
  gridExcess,
  type Excess,
} from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { refuseIfUnsuitable } from '../laplace/suitability'
import type { DataSet } from '../models/model'
import { simulatorOf, type Study } from './simulate'

/** In one simulated data set. Far more would exhaust a worker's memory. */
const MAX_INDICES = 1_000_000

function refuse(excess: Excess | undefined): void {
  if (excess) throw new InputError({ code: 'study-too-large', ...excess })
}

/** The scenario with the most data. A grid has every combination, so it holds the largest of each. */
function largestScenario({ generator }: StudyDesign): Truth {
  const largest = Object.entries<unknown>(generator).map(([key, values]) => [
    key,
    Array.isArray(values) ? Math.max(...(values as number[])) : values,
  ])
  const [truth] = expandScenarios({ generator: Object.fromEntries(largest) as typeof generator })
  // One data set is checked in place of all the others, so it must keep every cohort alive.
  return truth.kind === 'fished' ? { ...truth, tau: 0, M: 0, F: 0.01 } : truth
}

const TAU_FIXED: SettingProblem = {
  code: 'tau-fixed',
  cause: 'The model fixes τ, which is what a study estimates.',
  remedy: 'Remove "fix.tau", and give its true value as "generator.tau".',
  onScreen: { remedy: 'Remove the fixed τ from the fitted model, and enter it as the true variation.' },
}

function checkModel(data: DataSet, { model }: Estimator): void {
  if (model.fix?.tau !== undefined) throw new InputError(TAU_FIXED)
  data.check(model)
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
export function checkStudy({ design, basis }: Study): void {
  checkEach(design, refuseIfUnsuitable)
  refuse(gridExcess(design))
  const truth = largestScenario(design)
  const { years = 0, surveys = 0, cohorts = 1, ages = 1 }: ByTruthKey = truth
  const remedy = 'Use fewer years, ages, cohorts or surveys.'
  refuse(excessOver(MAX_INDICES, years * surveys * cohorts * ages, 'indices in one data set', remedy))
  const data = simulatorOf({ truth, isNull: false }, design.seed, basis)(0)
  checkEach(design, (estimator) => checkModel(data, estimator))
}
