/** The indices of a fit's past and future. */
import type { Design } from '../design'
import type { SurveyIndex } from '../data/model-data'
import type { RandomStream } from '../../../numerics/random'
import type { FutureSetup } from './setup'
import type { LivingCohort } from './future-stock'
import type { Effort } from '../../interface'

/** A run of indices that has one σ and one ω. */
export interface SurveySeries {
  /** The fit's survey whose parameters it has. */
  source: number
  /** The multiple of that survey's σ and ω. */
  cv: number
  /** An added survey must estimate its own q; the rest share their source's. */
  isCopy: boolean
  indices: Omit<SurveyIndex, 'survey'>[]
}

/** The variable that holds a survey's log q at an age: that of the nearest age, if it has not seen this one. */
export function logQFinder({ at, catchabilities }: Design): (survey: number, age: number | null) => number {
  const variables = catchabilities.map((level, position) => ({ ...level, variable: at.logQ + position }))
  const bySurvey = Map.groupBy(variables, ({ survey }) => survey)
  return (survey, age) => {
    const levels = bySurvey.get(survey) ?? []
    return (levels.find((level) => (level.age ?? Infinity) >= (age ?? 0)) ?? levels[levels.length - 1])
      .variable
  }
}

/** Equation (2) without q or error; undefined where the data rules would drop the index. */
function logAbundance(
  { firstYear, numbers }: LivingCohort,
  year: number,
  timing: number,
): number | undefined {
  const offset = year - firstYear
  if (offset < 0 || offset + Math.ceil(timing) >= numbers.length) return undefined
  const atStart = Math.log(numbers[offset])
  return timing === 0 ? atStart : (1 - timing) * atStart + timing * Math.log(numbers[offset + 1])
}

export function simulateSeries(
  design: Design,
  { values, outlook, copied }: FutureSetup,
  cohorts: LivingCohort[],
  effort: Effort,
  streamOf: (survey: number) => RandomStream,
): SurveySeries[] {
  const positions = new Map(cohorts.map(({ label }, position) => [label, position]))
  const logQOf = logQFinder(design)
  const all: SurveySeries[] = []
  const begin = (source: number, cv: number, isCopy: boolean): SurveySeries =>
    all[all.push({ source, cv, isCopy, indices: [] }) - 1]
  const record = (
    series: SurveySeries,
    cohort: number,
    year: number,
    timing: number,
    noise: number,
  ): void => {
    const seen = logAbundance(cohorts[cohort], year, timing)
    if (seen === undefined) return
    const logQ = values[logQOf(series.source, year - cohorts[cohort].label)]
    series.indices.push({ cohort, year, timing, value: Math.exp(logQ + seen + series.cv * noise) })
  }

  const observePast = (series: SurveySeries, random: RandomStream): void => {
    const { sigma, omega } = outlook.surveys[series.source]
    const { firstIndex } = design.surveys
    let [current, yearEffect] = [NaN, 0]
    for (let o = firstIndex[series.source]; o < firstIndex[series.source + 1]; o++) {
      const { cohort, year, timing } = design.indices[o]
      if (year !== current) [current, yearEffect] = [year, omega * random.normal()]
      record(series, cohort, year, timing, yearEffect + sigma * random.normal())
    }
  }

  const observeFuture = (series: SurveySeries, random: RandomStream): void => {
    const { sigma, omega, lead, timing, classes, yearShare, indexShare } = outlook.surveys[series.source]
    for (let ahead = 1; ahead <= effort.years; ahead++) {
      const year = outlook.lastYear + lead + ahead
      const sails = random.uniform() < yearShare
      const yearEffect = omega * random.normal()
      for (const key of classes) {
        const noise = yearEffect + sigma * random.normal()
        const cohort = positions.get(outlook.isClosed ? key : year - key)
        const isSeen = random.uniform() < indexShare && sails
        if (isSeen && cohort !== undefined) record(series, cohort, year, timing, noise)
      }
    }
  }

  outlook.surveys.forEach(({ continues }, survey) => {
    const random = streamOf(survey)
    const past = begin(survey, 1, false)
    observePast(past, random)
    if (continues) observeFuture(effort.cv === 1 ? past : begin(survey, effort.cv, false), random)
  })
  for (let copy = 0; copy < effort.surveys; copy++)
    observeFuture(begin(copied, effort.cv, true), streamOf(outlook.surveys.length + copy))
  return all.filter(({ indices }) => indices.length > 0)
}
