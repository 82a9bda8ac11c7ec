import { yearVariable, type Design } from '../design'
import { runBackward, runForward } from '../dynamics'
import { yearlyShift } from '../estimates'
import type { ModelData } from '../data/model-data'
import type { RandomStream } from '../../../numerics/random'
import { zeros } from '../../../optimise/vectors'

/** Survivors that a forward run leaves at or below zero are taken as this share of the cohort's first size. */
const MIN_SURVIVAL = 1e-9

/** Each cohort's survivors after its last catch year, at a point in the kernel's variables. */
export function survivorsAt(design: Design, values: Float64Array): number[] {
  const { data, model, at } = design
  const shift = yearlyShift(design, values)
  return data.cohorts.map((cohort, number) => {
    const size = Math.exp(values[at.logSize + number])
    if (model.anchor === 'survivors') return size
    const sizes = runForward(size, cohort.catches, totalMortality(design, number, shift), model.catchTiming)
    return Math.max(sizes[cohort.catches.length], MIN_SURVIVAL * size)
  })
}

function totalMortality(design: Design, cohort: number, shift: Float64Array): number[] {
  const { firstYear, mortality } = design.data.cohorts[cohort]
  const total: number[] = []
  for (let offset = 0; offset < mortality.length; offset++)
    total.push(mortality[offset] + shift[yearVariable(design, firstYear + offset)])
  return total
}

export interface Simulated {
  /** By index, in the design's order. */
  logIndices: Float64Array
  /** The point that made them: `values` with the new ε, and with sizes to match. */
  truth: Float64Array
}

/**
 * New indices from a fitted model. It keeps the catches, survivors, parameters and gaps, draws ε, the year
 * effects and the errors afresh, and runs (1) backward. The draws are the same whatever the parameters.
 */
export function simulateIndices(
  design: Design,
  values: Float64Array,
  survivors: number[],
  random: RandomStream,
): Simulated {
  const { data, model, at, indices, surveys } = design
  const truth = values.slice()
  const tau = Math.sqrt(values[at.tauSquared])
  const rho = values[at.rho]
  for (let offset = 0, u = 0; offset < data.yearCount; offset++) {
    u = offset === 0 ? random.normal() : rho * u + Math.sqrt(1 - rho * rho) * random.normal()
    truth[yearVariable(design, data.firstYear + offset)] = tau * u
  }

  const shift = yearlyShift(design, truth)
  const logNumbers = data.cohorts.map(({ catches }, cohort) => {
    const numbers = runBackward(
      survivors[cohort],
      catches,
      totalMortality(design, cohort, shift),
      model.catchTiming,
    )
    for (let offset = 0; offset < numbers.length; offset++) numbers[offset] = Math.log(numbers[offset])
    return numbers
  })
  if (model.anchor === 'initial')
    logNumbers.forEach(([first], cohort) => (truth[at.logSize + cohort] = first))

  const logIndices = zeros(indices.length)
  for (let survey = 0; survey < data.surveys.length; survey++) {
    const omega = Math.sqrt(values[at.omegaSquared + survey])
    const sigma = Math.exp(values[at.logSigma + survey])
    const first = surveys.firstIndex[survey]
    for (let o = first, yearEffect = 0; o < surveys.firstIndex[survey + 1]; o++) {
      const { cohort, year, timing } = indices[o]
      if (o === first || year !== indices[o - 1].year) yearEffect = omega * random.normal()
      const offset = year - data.cohorts[cohort].firstYear
      const logN = logNumbers[cohort]
      const seen = timing === 0 ? logN[offset] : (1 - timing) * logN[offset] + timing * logN[offset + 1]
      logIndices[o] = values[surveys.logQ[o]] + seen + yearEffect + sigma * random.normal()
    }
  }
  return { logIndices, truth }
}

/** The same as a data set of its own, for any model to fit. */
export function simulateFromFit(
  design: Design,
  values: Float64Array,
  survivors: number[],
  random: RandomStream,
): ModelData {
  const { logIndices } = simulateIndices(design, values, survivors, random)
  return {
    ...design.data,
    indices: design.indices.map(({ survey, cohort, year, timing }, o) => ({
      survey,
      cohort,
      year,
      timing,
      value: Math.exp(logIndices[o]),
    })),
  }
}
