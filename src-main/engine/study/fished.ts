/** A simulated fished stock: lognormal recruits, Baranov catches, and surveys that see every age. */
import type { AgeTable, Cell, Stock, Survey } from '@shared/stock/stock'
import type { RandomStream } from './random'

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

function simulateSurvey(
  population: Fate[][],
  number: number,
  truth: FishedTruth,
  random: RandomStream,
): Survey {
  const timing = (number - 0.5) / truth.surveys
  const cells = population.flatMap((fates, elapsed) => {
    const yearEffect = truth.omega * random.normal()
    return fates.map(({ age, numbers, totalMortality }): Cell => {
      // Drawn whether it is kept or not, so that designs that differ only in their gaps share their errors.
      const value =
        CATCHABILITY *
        numbers *
        Math.exp(-timing * totalMortality + yearEffect + truth.sigma * random.normal())
      return { year: FIRST_YEAR + elapsed, age, value: random.uniform() < truth.available ? value : null }
    })
  })
  return { ...table(cells), name: `Survey ${number}`, timing, biomass: false }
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
    surveys: Array.from({ length: truth.surveys }, (_unused, index) =>
      simulateSurvey(population, index + 1, truth, random),
    ),
    mortality: truth.M,
    covariates: null,
    plusGroup: 'none',
  }
}
