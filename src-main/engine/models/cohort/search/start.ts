import { yearVariable, type Design } from '../design'
import { runBackward } from '../dynamics'
import { yearlyShift } from '../estimates'
import type { Likelihood } from '../likelihood'
import { setFixedValues } from '../restrictions'

const START_M = 0.2
/** No cohort starts below this share of the largest. */
const LEAST_SIZE_SHARE = 1e-3

/** Puts the likelihood at a feasible point made from the data alone, with no random effects. */
export function setStartingValues({ design, values, kernel, residuals }: Likelihood): void {
  const { at, data, model, surveys } = design
  values.fill(0)
  values[at.M] = model.estimateM && data.leastMortality === 0 ? START_M : 0
  setFixedValues(design, values, at.M, at.tauSquared)
  setFixedValues(design, values, at.rho, at.omegaSquared)
  const sizes = startingSizes(design, values)
  const least = LEAST_SIZE_SHARE * sizes.reduce((largest, size) => Math.max(largest, size))
  sizes.forEach((size, cohort) => (values[at.logSize + cohort] = Math.log(Math.max(size, least))))
  setFixedValues(design, values, at.logSize, at.count)

  kernel.evaluateWithoutRandomEffects(0)
  const counts = design.catchabilities.map(() => 0)
  for (const variable of surveys.logQ) counts[variable - at.logQ]++
  for (let o = 0; o < residuals.length; o++) values[surveys.logQ[o]] -= residuals[o]
  counts.forEach((count, level) => (values[at.logQ + level] /= count))
  setFixedValues(design, values, at.logQ, at.logSize)
}

function startingSizes(design: Design, values: Float64Array): number[] {
  const { data, model, hasCatch, indices } = design
  if (!hasCatch) {
    const sizes = data.cohorts.map(() => 0)
    for (const { cohort, value } of indices) if (2 * value > sizes[cohort]) sizes[cohort] = 2 * value
    return sizes
  }
  const shift = yearlyShift(design, values)
  return data.cohorts.map(({ firstYear, catches, mortality }) => {
    const survivors = catches.reduce((largest, taken) => Math.max(largest, taken))
    if (model.anchor === 'survivors') return survivors
    // Running back from some survivors keeps N above zero on the way forward.
    const z = mortality.map((known, offset) => known + shift[yearVariable(design, firstYear + offset)])
    return runBackward(survivors, catches, z, model.catchTiming)[0]
  })
}
