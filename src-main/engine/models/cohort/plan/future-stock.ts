/** A fitted stock's numbers under fresh ε: back from today's survivors, and on from them into the future. */
import type { Design } from '../design'
import { runBackward } from '../dynamics'
import type { Cohort } from '../data/model-data'
import type { RandomStream } from '../../../numerics/random'
import type { FutureSetup } from './setup'
import { classOf, type Outlook } from './outlook'

const FISHING_LOG_SD = 0.25

export interface LivingCohort extends Cohort {
  /** At the start of each year, and after the last. */
  numbers: number[]
}

export interface FutureStock {
  /** By year, from the first. */
  epsilon: number[]
  /** The fit's own first, in its order, and then the new ones. */
  cohorts: LivingCohort[]
}

function drawEpsilon(years: number, tau: number, rho: number, random: RandomStream): number[] {
  const epsilon = [tau * random.normal()]
  const innovation = tau * Math.sqrt(1 - rho * rho)
  for (let t = 1; t < years; t++) epsilon.push(rho * epsilon[t - 1] + innovation * random.normal())
  return epsilon
}

/** A cohort too young to be in the fit is a recruit that has met the recent rates since. */
function newcomer(
  outlook: Outlook,
  year: number,
  age: number,
  shift: number,
  random: RandomStream,
): LivingCohort {
  const { recruits, rates } = outlook
  const lost = rates.reduce(
    (sum, rate) => sum + (rate.class < age ? rate.fishing + rate.natural + shift : 0),
    0,
  )
  const size = recruits[Math.floor(recruits.length * random.uniform())] * Math.exp(-lost)
  return { label: year - age, firstYear: year, catches: [], mortality: [], numbers: [size] }
}

export function simulateStock(
  { at, data, model }: Design,
  { values, outlook }: FutureSetup,
  { tau, years }: { tau: number; years: number },
  random: { mortality: RandomStream; fishery: RandomStream },
): FutureStock {
  const epsilon = drawEpsilon(data.yearCount + years, tau, values[at.rho], random.mortality)
  const usualShift = (t: number): number =>
    data.covariates.reduce(
      (sum, covariate, k) => sum + values[at.beta + k] * (covariate.values.at(t) ?? outlook.covariates[k]),
      values[at.M],
    )
  const shift = epsilon.map((deviation, t) => deviation + usualShift(t))
  const cohorts = data.cohorts.map(({ label, firstYear, catches, mortality }, cohort): LivingCohort => {
    const z = mortality.map((known, offset) => known + shift[firstYear + offset - data.firstYear])
    const numbers = runBackward(outlook.survivors[cohort], catches, z, model.catchTiming)
    return { label, firstYear, catches: [...catches], mortality: [...mortality], numbers }
  })

  for (let t = data.yearCount; t < epsilon.length; t++) {
    const year = data.firstYear + t
    const alive = cohorts.filter(({ firstYear, catches }) => firstYear + catches.length === year)
    for (const rate of outlook.rates) {
      let cohort = alive.find(({ label }) => classOf(outlook.isClosed, year, label) === rate.class)
      if (!cohort) {
        if (outlook.isClosed || cohorts.some(({ label }) => label === year - rate.class)) continue
        cohorts.push((cohort = newcomer(outlook, year, rate.class, usualShift(t), random.fishery)))
      }
      const z = rate.natural + shift[t]
      const fishing = rate.fishing * Math.exp(FISHING_LOG_SD * random.fishery.normal())
      const size = cohort.numbers[cohort.catches.length]
      // The catch with which equation (1) leaves just these survivors.
      cohort.catches.push(-size * Math.expm1(-fishing) * Math.exp(-model.catchTiming * z))
      cohort.mortality.push(rate.natural)
      cohort.numbers.push(size * Math.exp(-z - fishing))
    }
  }
  return { epsilon, cohorts }
}
