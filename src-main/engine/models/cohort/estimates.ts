/** From a point in the kernel's variables to the tables that an analyst reads. */
import type { CohortValue, FitResult, FittedIndex } from '@shared/results/fit'
import { mean } from '@shared/statistics'
import { yearVariable, type Design } from './design'
import { runBackward, runForward } from './dynamics'

export function yearsOf({ data }: Design): number[] {
  return Array.from({ length: data.yearCount }, (_, offset) => data.firstYear + offset)
}

/** What is added to the known mortality in each year: ε + M + Σβx. */
export function yearlyShift(design: Design, values: Float64Array): Float64Array {
  const { at, data } = design
  const shift = values.slice(0, data.yearCount)
  for (let offset = 0; offset < data.yearCount; offset++) {
    const effects = data.covariates.reduce(
      (sum, covariate, k) => sum + values[at.beta + k] * covariate.values[offset],
      0,
    )
    shift[yearVariable(design, data.firstYear + offset)] += values[at.M] + effects
  }
  return shift
}

/** Natural mortality, averaged over the modelled cells. */
export function meanMortality(design: Design, values: Float64Array): number {
  const shift = yearlyShift(design, values)
  const cells = design.data.cohorts.flatMap(({ firstYear, mortality }) =>
    Array.from(mortality, (known, offset) => known + shift[yearVariable(design, firstYear + offset)]),
  )
  return mean(cells)
}

/** A cohort that is run forward may be fished out after its last index: its tables stop there. */
export function cohortTables(
  design: Design,
  values: Float64Array,
): Pick<FitResult, 'numbers' | 'fishingMortality'> {
  const { data, model, at } = design
  const shift = yearlyShift(design, values)
  const run = model.anchor === 'survivors' ? runBackward : runForward
  const numbers: CohortValue[] = []
  const fishingMortality: CohortValue[] = []
  data.cohorts.forEach(({ label, firstYear, catches, mortality }, cohort) => {
    const z = mortality.map((known, offset) => known + shift[yearVariable(design, firstYear + offset)])
    const sizes = run(Math.exp(values[at.logSize + cohort]), catches, z, model.catchTiming)
    sizes.forEach((size, offset) => {
      const cell = { year: firstYear + offset, age: firstYear + offset - label, cohort: label }
      if (size > 0) numbers.push({ ...cell, value: size })
      if (!(sizes[offset + 1] > 0)) return
      const value = catches[offset] === 0 ? 0 : Math.log(size / sizes[offset + 1]) - z[offset]
      fishingMortality.push({ ...cell, value })
    })
  })
  const byYearAndAge = (a: CohortValue, b: CohortValue): number => a.year - b.year || a.age - b.age
  return { numbers: numbers.sort(byYearAndAge), fishingMortality: fishingMortality.sort(byYearAndAge) }
}

/** `residuals` are the kernel's: the mean without a year effect, less the log index. */
export function fittedIndices(design: Design, values: Float64Array, residuals: Float64Array): FittedIndex[] {
  const { at, data, indices, surveys } = design
  const sigmaOf = (survey: number): number => Math.exp(values[at.logSigma + survey])
  const misfit = residuals.slice()
  surveys.groupStart.forEach((start, group) => {
    const members = misfit.subarray(start, surveys.groupEnd[group])
    const { survey } = indices[start]
    const omegaSquared = values[at.omegaSquared + survey]
    const shrinkage = omegaSquared / (sigmaOf(survey) ** 2 + members.length * omegaSquared)
    const yearEffect = -shrinkage * members.reduce((sum, value) => sum + value)
    members.forEach((value, k) => (members[k] = value + yearEffect))
  })
  return indices.map(({ survey, cohort, year, value }, o) => ({
    survey: data.surveys[survey],
    year,
    age: year - data.cohorts[cohort].label,
    cohort: data.cohorts[cohort].label,
    observed: value,
    fitted: value * Math.exp(misfit[o]),
    residual: -misfit[o] / sigmaOf(survey),
  }))
}
