/** A simulated fished stock: lognormal recruits, Baranov catches, and surveys that see every age. */
import type { AgeTable, Cell, Stock, Survey } from '@shared/stock/stock'
import type { Cohort, ModelData, SurveyIndex } from '../data/model-data'
import { dropUnseen } from '../data/subsets'
import type { RandomStream } from '../../../numerics/random'

export interface FishedTruth {
  tau: number
  /** Ages run from 1. There is no plus group. */
  ages: number
  surveys: number
  years: number
  sigma: number
  /** Known to the fit. */
  M: number
  omega: number
  /** The median fishing mortality of fully selected ages. */
  F: number
  /** The chance that each survey index is observed. */
  available: number
}

const FIRST_YEAR = 1981
const RECRUITS = { median: 1e5, logSd: 0.6 }
/** Log fishing effort is an AR(1) series. */
const EFFORT = { correlation: 0.8, innovationSd: 0.15 }
const FULLY_SELECTED_AGE = 3
const CATCHABILITY = 0.5

interface Fate {
  age: number
  numbers: number
  totalMortality: number
  caught: number
}

/** By year, then age. */
function simulatePopulation({ tau, ages, years, M, F }: FishedTruth, random: RandomStream): Fate[][] {
  const recruit = (): number => RECRUITS.median * Math.exp(RECRUITS.logSd * random.normal())
  const selection = (age: number): number => Math.min(1, age / FULLY_SELECTED_AGE)
  let survival = 1
  let alive = Array.from({ length: ages }, (_unused, index) => {
    if (index > 0) survival *= Math.exp(-M - F * selection(index))
    return recruit() * survival
  })
  let logEffort = (EFFORT.innovationSd / Math.sqrt(1 - EFFORT.correlation ** 2)) * random.normal()

  return Array.from({ length: years }, () => {
    const natural = M + tau * random.normal()
    const fates = alive.map((numbers, index): Fate => {
      const fishing = F * Math.exp(logEffort) * selection(index + 1)
      const total = natural + fishing
      const meanAlive = total === 0 ? 1 : -Math.expm1(-total) / total
      return { age: index + 1, numbers, totalMortality: total, caught: fishing * numbers * meanAlive }
    })
    alive = [recruit(), ...fates.slice(0, -1).map((fate) => fate.numbers * Math.exp(-fate.totalMortality))]
    logEffort = EFFORT.correlation * logEffort + EFFORT.innovationSd * random.normal()
    return fates
  })
}

function table(cells: Cell[]): AgeTable {
  return { source: { file: 'simulated' }, axis: 'age', plusAge: null, cells }
}

const surveyName = (survey: number): string => `Survey ${survey + 1}`
const timingOf = (survey: number, { surveys }: FishedTruth): number => (survey + 0.5) / surveys

/** Tells `record` each of a survey's indices, by year and then age; null for one that was not observed. */
function observe(
  population: Fate[][],
  timing: number,
  truth: FishedTruth,
  random: RandomStream,
  record: (year: number, age: number, value: number | null) => void,
): void {
  population.forEach((fates, elapsed) => {
    const yearEffect = truth.omega * random.normal()
    for (const { age, numbers, totalMortality } of fates) {
      // Drawn whether it is kept or not, so that designs that differ only in their gaps share their errors.
      const value =
        CATCHABILITY *
        numbers *
        Math.exp(-timing * totalMortality + yearEffect + truth.sigma * random.normal())
      record(FIRST_YEAR + elapsed, age, random.uniform() < truth.available ? value : null)
    }
  })
}

/** What the data rules would make of `simulateFishedStock`, at a small part of their cost. */
export function simulateFishedData(truth: FishedTruth, random: RandomStream): ModelData {
  const { years, ages, M } = truth
  const population = simulatePopulation(truth, random)
  const oldest = FIRST_YEAR - ages
  const cohorts = Array.from({ length: years + ages - 1 }, (_unused, position): Cohort => {
    const label = oldest + position
    return { label, firstYear: Math.max(label + 1, FIRST_YEAR), catches: [], mortality: [] }
  })
  population.forEach((fates, elapsed) => {
    for (const { age, caught } of fates) {
      const { catches, mortality } = cohorts[FIRST_YEAR + elapsed - age - oldest]
      catches.push(caught)
      mortality.push(M)
    }
  })
  const indices: SurveyIndex[] = []
  const surveys = Array.from({ length: truth.surveys }, (_unused, survey) => {
    const timing = timingOf(survey, truth)
    const byYear = population.map((): SurveyIndex[] => [])
    observe(population, timing, truth, random, (year, age, value) => {
      if (value) byYear[year - FIRST_YEAR].push({ survey, cohort: year - age - oldest, year, timing, value })
    })
    // Oldest first, which is the order that the model wants.
    for (const ofYear of byYear) indices.push(...ofYear.reverse())
    return surveyName(survey)
  })
  return dropUnseen({
    firstYear: FIRST_YEAR,
    yearCount: years,
    cohorts,
    surveys,
    indices,
    covariates: [],
    mortalityIsKnown: true,
    leastMortality: M,
  })
}

export function simulateFishedStock(truth: FishedTruth, random: RandomStream): Stock {
  const population = simulatePopulation(truth, random)
  const catches = population.flatMap((fates, elapsed) =>
    fates.map(({ age, caught }) => ({ year: FIRST_YEAR + elapsed, age, value: caught })),
  )
  return {
    name: 'Simulated fished stock',
    simulated: true,
    catch: table(catches),
    surveys: Array.from({ length: truth.surveys }, (_unused, survey): Survey => {
      const timing = timingOf(survey, truth)
      const cells: Cell[] = []
      observe(population, timing, truth, random, (year, age, value) => cells.push({ year, age, value }))
      return { ...table(cells), name: surveyName(survey), timing, biomass: false }
    }),
    mortality: truth.M,
    covariates: null,
    plusGroup: 'none',
  }
}
