import { distinct } from '@shared/numbers'
import { omits, type Omission } from '@shared/settings/options'
import type { ModelData, SurveyIndex } from './model-data'

/** An index by the names that users know it by. */
export function labelIndex(
  data: ModelData,
  { survey, cohort, year }: SurveyIndex,
): Parameters<typeof omits>[1] {
  const { label } = data.cohorts[cohort]
  return { survey: data.surveys[survey], year, age: year - label, cohort: label }
}

export function leaveOut(data: ModelData, omissions: Omission[]): ModelData {
  return keepIndices(data, (index) => {
    const labelled = labelIndex(data, index)
    return !omissions.some((omission) => omits(omission, labelled))
  })
}

/** The data with only some indices, and so without the surveys and cohorts that have none left. */
export function keepIndices(data: ModelData, keep: (index: SurveyIndex) => boolean): ModelData {
  const kept = data.indices.filter(keep)
  if (kept.length === data.indices.length) return data
  const used = (key: 'survey' | 'cohort'): number[] => distinct(kept.map((index) => index[key]))
  const [surveys, cohorts] = [used('survey'), used('cohort')]
  return {
    ...data,
    surveys: surveys.map((survey) => data.surveys[survey]),
    cohorts: cohorts.map((cohort) => data.cohorts[cohort]),
    indices: kept.map((index) => ({
      ...index,
      survey: surveys.indexOf(index.survey),
      cohort: cohorts.indexOf(index.cohort),
    })),
  }
}
