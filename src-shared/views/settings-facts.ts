import type { CohortSettings } from '../settings/cohort'
import { describeFixed, describeOmission, describeTies } from '../settings/option-text'
import type { Facts } from './tree'
import { listFixed } from '../settings/options'

/** Only the options that are in use. */
export function optionFacts({ fix, tieQFrom, leaveOut = [] }: CohortSettings): Facts['items'] {
  return [
    { label: 'Fixed parameters', value: listFixed(fix).map(describeFixed).join('; ') },
    { label: 'Catchability tied', value: describeTies(tieQFrom).join('; ') },
    { label: 'Indices left out', value: leaveOut.map(describeOmission).join('; ') },
  ].filter(({ value }) => value !== '')
}

export function modelFacts(model: CohortSettings): Facts['items'] {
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
    ...optionFacts(model),
  ]
}
