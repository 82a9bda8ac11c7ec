/** Where searches start. */
import { BOUNDS } from '@shared/settings/parameters'
import { isSquaredScale, yearVariable, type Design } from '../design'
import { runBackward } from '../dynamics'
import { yearlyShift } from '../estimates'
import type { LoadedKernel } from '../loaded-kernel'
import { copyOf } from '../../../optimise/vectors'
import type { RandomStream } from '../../../numerics/random'
import { setFixedValues } from '../parameters'
import { withTau } from '../points'

const START_M = 0.2
export const START_TAU = 0.1
const START_OMEGA = 0.2
/** An ω² that starts from the residuals gets this share of their variance between years, and leaves the rest to τ. */
const SPLIT = { share: 0.7, minOmega: 0.05 }
/** In a scattered start, τ and ω lie anywhere between these, evenly on the log scale. */
const SCATTERED_SCALES = { min: 0.01, max: 0.8 }
/** Standard deviations: of the log of the whole stock's size, of other logs, and of M and ρ. */
const JITTER = { level: 0.7, log: 0.3, plain: 0.1 }
/** No cohort starts below this share of the largest. */
const MIN_SIZE_SHARE = 1e-3

/** Puts the likelihood at a feasible point made from the data alone, with no random effects. */
export function setStartingValues({ design, values, kernel, residuals }: LoadedKernel): void {
  const { at, surveys } = design
  setRoughValues(design, values)
  kernel.evaluateWithoutRandomEffects(0)
  const counts = design.catchabilities.map(() => 0)
  for (const variable of surveys.logQ) counts[variable - at.logQ]++
  for (let o = 0; o < residuals.length; o++) values[surveys.logQ[o]] -= residuals[o]
  counts.forEach((count, level) => (values[at.logQ + level] /= count))
  setFixedValues(design, values, at.logQ, at.logSize)
}

/** The same, but with every q at 1. */
export function setRoughValues(design: Design, values: Float64Array): void {
  const { at, data, model } = design
  values.fill(0)
  values[at.M] = model.estimateM && data.leastMortality === 0 ? START_M : 0
  setFixedValues(design, values, at.M, at.tauSquared)
  setFixedValues(design, values, at.rho, at.omegaSquared)
  const sizes = startingSizes(design, values)
  const least = MIN_SIZE_SHARE * sizes.reduce((largest, size) => Math.max(largest, size))
  sizes.forEach((size, cohort) => (values[at.logSize + cohort] = Math.log(Math.max(size, least))))
  setFixedValues(design, values, at.logSize, at.count)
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

/**
 * Splits each survey's residual variance between its years and its indices, as an analysis of variance would. The
 * kernel must hold the residuals of `start`.
 */
export function splitSurveyVariances({ design, map, residuals }: LoadedKernel, start: Float64Array): void {
  const { at, model, surveys, hasYearEffect } = design
  hasYearEffect.forEach((has, survey) => {
    if (!has || map.slotOf[at.omegaSquared + survey] < 0) return
    const count = surveys.firstIndex[survey + 1] - surveys.firstIndex[survey]
    const years = surveys.firstGroup[survey + 1] - surveys.firstGroup[survey]
    let [total, between] = [0, 0]
    for (let group = surveys.firstGroup[survey]; group < surveys.firstGroup[survey + 1]; group++) {
      let sum = 0
      for (let o = surveys.groupStart[group]; o < surveys.groupEnd[group]; o++) {
        sum += residuals[o]
        total += residuals[o] ** 2
      }
      between += sum ** 2 / (surveys.groupEnd[group] - surveys.groupStart[group])
    }
    const within = Math.max((total - between) / (count - years), BOUNDS.sigma ** 2)
    start[at.omegaSquared + survey] = Math.max(
      (SPLIT.share * (between - years * within)) / count,
      SPLIT.minOmega ** 2,
    )
    if (model.sigma === 'survey' && map.slotOf[at.logSigma + survey] >= 0)
      start[at.logSigma + survey] = 0.5 * Math.log(within)
  })
}

export function startOfPhaseTwo(design: Design, withoutRandomEffects: Float64Array): Float64Array {
  const start = copyOf(withoutRandomEffects)
  design.hasYearEffect.forEach(
    (has, survey) => (start[design.at.omegaSquared + survey] = has ? START_OMEGA ** 2 : 0),
  )
  setFixedValues(design, start, design.at.omegaSquared, design.at.logQ)
  return withTau(design, start, design.model.fix?.tau ?? START_TAU)
}

/** A random start around `centre`, for a search that looks for other optima. */
export function scatteredStart(
  { map, design }: LoadedKernel,
  centre: Float64Array,
  random: RandomStream,
  reach: number,
): Float64Array {
  const { at, hasCatch } = design
  const { variableOf, slotOf, lower, upper } = map
  // Numbers and catchability move against each other, along the ridge where other optima lie.
  const level = hasCatch ? JITTER.level * random.normal() : 0
  const bySlot = variableOf.map((variable, slot) => {
    if (isSquaredScale(at, variable))
      return (SCATTERED_SCALES.min * (SCATTERED_SCALES.max / SCATTERED_SCALES.min) ** random.uniform()) ** 2
    // A covariate's units are the user's, so no size of step suits its effect.
    if (variable >= at.beta && variable < at.tauSquared) return centre[variable]
    const along = variable >= at.logSize ? level : variable >= at.logQ ? -level : 0
    const step = along + (variable >= at.logSigma ? JITTER.log : JITTER.plain) * random.normal()
    return Math.min(Math.max(centre[variable] + reach * step, lower[slot]), upper[slot])
  })
  return centre.map((value, variable) => (slotOf[variable] < 0 ? value : bySlot[slotOf[variable]]))
}
