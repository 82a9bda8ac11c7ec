import { resolveModel } from '@shared/settings/model'
import { expandScenarios, type ByTruthKey, type StudyDesign, type Truth } from '@shared/settings/study'
import { estimatorsOf, excessOver, gridExcess, type Excess } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { checkOptions } from '../model/check-options'
import { buildDesign } from '../model/design'
import { refuseIfTooLarge } from '../model/size-limit'
import { refuseIfUnsuitable } from '../model/suitability'
import type { Study } from './replicates'
import { simulatorOf } from './simulate'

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
  // No cohort may die out of the data set that stands for all the others.
  return truth.kind === 'fished' ? { ...truth, tau: 0, M: 0, F: 0.01 } : truth
}

/** Throws an InputError for a grid, a data set or a model past its limit, or a model that cannot apply, before any fit. */
export function checkStudy({ design, basis }: Study): void {
  estimatorsOf(design).forEach(refuseIfUnsuitable)
  refuse(gridExcess(design))
  const truth = largestScenario(design)
  const { years = 0, surveys = 0, cohorts = 1, ages = 1 }: ByTruthKey = truth
  const remedy = 'Use fewer years, ages, cohorts or surveys.'
  refuse(excessOver(MAX_INDICES, years * surveys * cohorts * ages, 'indices in one data set', remedy))
  const data = simulatorOf({ truth, isNull: false }, design.seed, basis)(0)
  if (data.indices.length === 0) return
  for (const estimator of estimatorsOf(design)) {
    const model = resolveModel(estimator.model, data.mortalityIsKnown)
    if (model.fix?.tau !== undefined) {
      const cause = 'The model fixes τ, which is what a study estimates.'
      throw new InputError({
        code: 'tau-fixed',
        cause,
        remedy: 'Let τ be estimated, and give its true value to the generator.',
      })
    }
    checkOptions(data, model)
    refuseIfTooLarge(buildDesign(data, model))
  }
}
