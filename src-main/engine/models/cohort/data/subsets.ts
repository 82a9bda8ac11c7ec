/** Smaller data sets, which keep to the data rules: no cohort or survey stays without an index. */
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

/** Leaves out the cohorts and surveys that kept no index, as the data rules do. It renumbers the indices in place. */
export function dropUnseen(data: ModelData): ModelData {
  const cohortIsSeen = data.cohorts.map(() => false)
  const surveyIsSeen = data.surveys.map(() => false)
  for (const { cohort, survey } of data.indices) cohortIsSeen[cohort] = surveyIsSeen[survey] = true
  if (!cohortIsSeen.includes(false) && !surveyIsSeen.includes(false)) return data
  return {
    ...data,
    cohorts: keepSeen(data.cohorts, cohortIsSeen, data.indices, 'cohort'),
    surveys: keepSeen(data.surveys, surveyIsSeen, data.indices, 'survey'),
  }
}

function keepSeen<Item>(
  items: Item[],
  isSeen: boolean[],
  indices: SurveyIndex[],
  key: 'cohort' | 'survey',
): Item[] {
  let kept = 0
  const numbers = isSeen.map((seen) => (seen ? kept++ : -1))
  for (const index of indices) index[key] = numbers[index[key]]
  return items.filter((_, number) => isSeen[number])
}

/** The last year with both a catch and, then or later, an index. */
export function lastDataYear({ firstYear, yearCount, indices }: ModelData): number {
  const lastIndexYear = indices.reduce((last, { year }) => Math.max(last, year), -Infinity)
  return Math.min(firstYear + yearCount - 1, lastIndexYear)
}

/** The data as they stood after `lastYear`. A survey that now runs a year ahead of the catch did so then. */
export function peel(data: ModelData, lastYear: number): ModelData {
  const afterCatch = data.firstYear + data.yearCount
  const runsAhead = new Set(
    data.indices.filter(({ year }) => year === afterCatch).map(({ survey }) => survey),
  )
  const kept = keepIndices(data, ({ survey, cohort, year, timing }) => {
    const seesSurvivors = year === lastYear + 1 && timing === 0 && data.cohorts[cohort].firstYear <= lastYear
    return year <= lastYear || (seesSurvivors && runsAhead.has(survey))
  })
  const yearCount = lastYear - data.firstYear + 1
  return {
    ...kept,
    yearCount,
    cohorts: kept.cohorts.map((cohort) => ({
      ...cohort,
      catches: cohort.catches.slice(0, lastYear - cohort.firstYear + 1),
      mortality: cohort.mortality.slice(0, lastYear - cohort.firstYear + 1),
    })),
    covariates: data.covariates.map((one) => ({ ...one, values: one.values.slice(0, yearCount) })),
  }
}

/**
 * Without a year's indices, and with its mortality set free of τ. A die-off shows in every later index of the
 * cohorts that lived through it, so dropping the year's own would hide none of it.
 */
export function withoutYear(data: ModelData, year: number): ModelData {
  const kept = keepIndices(data, (index) => index.year !== year)
  const seenBefore = new Set(kept.indices.filter((index) => index.year < year).map(({ cohort }) => cohort))
  if (!kept.indices.some((index) => index.year > year && seenBefore.has(index.cohort))) return kept
  const values = Array.from({ length: data.yearCount }, (_, offset) =>
    Number(data.firstYear + offset === year),
  )
  return { ...kept, covariates: [...kept.covariates, { name: `the year ${year} left out`, values }] }
}
