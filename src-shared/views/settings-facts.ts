import type { CohortSettings } from '../settings/cohort'
import { describeFixed, describeOmission, describeTies } from '../settings/option-text'
import type { ModelSettings } from '../settings/model'
import { additionFacts, structureFacts } from './state-space-facts'
import type { Facts } from './tree'
import { listFixed, type ModelOptions } from '../settings/options'

/** Only the options that are in use. */
export function optionFacts(options: ModelOptions & Pick<ModelSettings, 'family'>): Facts['items'] {
  const { fix, tieQFrom, leaveOut = [] } = options
  const omitted = options.family === 'state-space' ? 'Data' : 'Indices'
  return [
    { label: 'Fixed parameters', value: listFixed(fix).map(describeFixed).join('; ') },
    { label: 'Catchability tied', value: describeTies(tieQFrom).join('; ') },
    { label: `${omitted} left out`, value: leaveOut.map(describeOmission).join('; ') },
  ].filter(({ value }) => value !== '')
}

function cohortFacts(model: CohortSettings): Facts['items'] {
  return [
    { label: 'Survey year effects (ω)', value: model.yearEffects ? 'On' : 'Off' },
    { label: 'Level of mortality (M)', value: model.estimateM ? 'Estimated' : 'Not estimated' },
    {
      label: 'Cohort anchor',
      value: model.anchor === 'survivors' ? 'Survivors after the last catch' : 'Numbers in the first year',
    },
    { label: 'Mortality before the catch (κ)', value: String(model.catchTiming) },
    { label: 'Catchability (q)', value: model.catchability === 'age' ? 'By survey and age' : 'By survey' },
    { label: 'Survey noise (σ)', value: model.sigma === 'survey' ? 'By survey' : 'Common to all surveys' },
    { label: 'Yearly deviations (ε)', value: model.ar1 ? 'Autocorrelated, AR(1)' : 'Independent' },
    { label: 'Likelihood', value: model.likelihood === 'ml' ? 'Maximum likelihood' : 'Restricted (REML)' },
  ]
}

export function modelFacts(model: ModelSettings): Facts['items'] {
  return [
    ...(model.family === 'state-space'
      ? [...additionFacts(model), ...structureFacts(model.structure)]
      : cohortFacts(model)),
    ...optionFacts(model),
  ]
}
