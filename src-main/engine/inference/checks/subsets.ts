/** Smaller data sets, which keep to the data rules: no cohort or survey stays without an index. */
import { keepIndices } from '../../models/cohort/data/subsets'
import type { ModelData } from '../../models/cohort/data/model-data'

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
