/** What a fit says about its own future: recruits, mortality by age, and the habits of its surveys. */
import type { FutureFacts, FutureSurvey } from '@shared/runs/plan/schema'
import { MAX_FISHING_MORTALITY } from '@shared/results/plausibility'
import { mean } from '@shared/statistics'
import { distinct } from '@shared/numbers'
import { RECENT_YEARS, refuseIfNoneContinues } from '../../future-surveys'
import { yearVariable, type Design } from '../design'
import { runBackward } from '../dynamics'
import { yearlyShift } from '../estimates'
import { survivorsAt } from '../simulate/from-fit'

export interface SurveyHabit extends FutureSurvey {
  timing: number
  /** 1 if the survey has already seen the year after the last catch, and otherwise 0. */
  lead: number
}

export interface Outlook extends Omit<FutureFacts, 'fittedAt' | 'recruitments' | 'copied' | 'surveys'> {
  /** Cohorts that live side by side from the first year, with no ages and no recruits. */
  isClosed: boolean
  recruits: number[]
  survivors: number[]
  surveys: SurveyHabit[]
  /** Each covariate's recent mean. */
  covariates: number[]
}

export function classOf(isClosed: boolean, year: number, label: number): number {
  return isClosed ? label : year - label
}

interface CohortAge {
  year: number
  class: number
  numbers: number
  fishing: number
  natural: number
}

function cellsOf(design: Design, values: Float64Array, survivors: number[], isClosed: boolean): CohortAge[] {
  const shift = yearlyShift(design, values)
  return design.data.cohorts.flatMap(({ label, firstYear, catches, mortality }, cohort) => {
    const z = mortality.map((known, offset) => known + shift[yearVariable(design, firstYear + offset)])
    const numbers = runBackward(survivors[cohort], catches, z, design.model.catchTiming)
    return mortality.map((natural, offset) => {
      const year = firstYear + offset
      const fishing = catches[offset] > 0 ? Math.log(numbers[offset] / numbers[offset + 1]) - z[offset] : 0
      return { year, class: classOf(isClosed, year, label), numbers: numbers[offset], fishing, natural }
    })
  })
}

/** An age that no modelled cohort has had lately takes the last years in which one did. */
function recentRates(cells: CohortAge[]): Outlook['rates'] {
  return [...Map.groupBy(cells, (cell) => cell.class)]
    .map(([key, ofClass]) => {
      const recent = ofClass.toSorted((a, b) => a.year - b.year).slice(-RECENT_YEARS)
      return {
        class: key,
        // A cohort whose survivors are at their bound has a last F of about 14, which no fishery will repeat.
        fishing: mean(recent.map(({ fishing }) => Math.min(fishing, MAX_FISHING_MORTALITY))),
        natural: mean(recent.map(({ natural }) => natural)),
      }
    })
    .sort((a, b) => a.class - b.class)
}

/** From its own last five years, so that a survey that has ended can still be copied. */
function habitOf(design: Design, values: Float64Array, survey: number, isClosed: boolean): SurveyHabit {
  const { data, at, surveys } = design
  const lastYear = data.firstYear + data.yearCount - 1
  const own = design.indices.slice(surveys.firstIndex[survey], surveys.firstIndex[survey + 1])
  const latest = own[own.length - 1]
  const continues = latest.year > lastYear - RECENT_YEARS
  const end = continues ? Math.max(latest.year, lastYear) : latest.year
  const recent = own.filter(({ year }) => year > end - RECENT_YEARS)
  const years = distinct(recent.map(({ year }) => year)).length
  const classes = distinct(
    recent.map(({ year, cohort }) => classOf(isClosed, year, data.cohorts[cohort].label)),
  )
  return {
    name: data.surveys[survey],
    continues,
    classes,
    yearShare: years / Math.min(RECENT_YEARS, end - own[0].year + 1),
    indexShare: recent.length / (years * classes.length),
    sigma: Math.exp(values[at.logSigma + survey]),
    omega: Math.sqrt(values[at.omegaSquared + survey]),
    timing: latest.timing,
    lead: Number(latest.year > lastYear),
  }
}

export function outlookOf(design: Design, values: Float64Array, hasAges: boolean): Outlook {
  const { data } = design
  const isClosed = !hasAges && data.cohorts.every(({ firstYear }) => firstYear === data.firstYear)
  const survivors = survivorsAt(design, values)
  const cells = cellsOf(design, values, survivors, isClosed)
  const rates = recentRates(cells)
  const surveys = data.surveys.map((_, survey) => habitOf(design, values, survey, isClosed))
  refuseIfNoneContinues(surveys)
  return {
    isClosed,
    lastYear: data.firstYear + data.yearCount - 1,
    recruits: isClosed
      ? []
      : cells.filter((cell) => cell.class === rates[0].class).map((cell) => cell.numbers),
    survivors,
    rates,
    surveys,
    covariates: data.covariates.map((covariate) => mean(covariate.values.slice(-RECENT_YEARS))),
  }
}
