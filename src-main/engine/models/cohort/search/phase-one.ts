import { BOUNDS } from '@shared/settings/parameters'
import { minimise } from '../../../optimise/driver'
import { SeededQuasiNewton } from '../../../optimise/seeded-quasi-newton'
import { copyOf } from '../../../optimise/vectors'
import { isVariance } from '../design'
import type { LoadedKernel } from '../loaded-kernel'
import { Climb } from './climb'
import { takesShortCuts } from './short-cuts'
import { setStartingValues } from './start'
import { bySlot } from '../../../laplace/problem'
import { SeededLikelihood } from '../../../laplace/seeded-likelihood'
import { logMultipleOfCatch } from '../points'

/** Phase I only finds a start for phase II, so it can stop early. */
const GAIN_TOLERANCE = 0.5
const MAX_STEPS = 200
/** So small a τ² pins ε to 0 in the seed. */
const NO_VARIATION = 1e-8
/** Keeps phase I off the plateau of huge cohorts; phase II is free to go there. */
export const MAX_CATCHES_IN_COHORT = 300

/** Phase I: fits the model with ε and the year effects at 0. Returns the point, by variable. */
export function fitWithoutRandomEffects(likelihood: LoadedKernel): Float64Array {
  const { kernel, values, jointGradient, map, design } = likelihood
  const { at } = design
  setStartingValues(likelihood)
  values[at.tauSquared] = NO_VARIATION

  const maxLogSize = logMultipleOfCatch(design, MAX_CATCHES_IN_COHORT)
  if (takesShortCuts(design)) {
    const climb = new Climb(likelihood, values, { maxLogSize })
    climb.run(GAIN_TOLERANCE, MAX_STEPS)
    return climb.point()
  }

  const start = bySlot(map, values)
  const [lower, upper] = [copyOf(map.lower), copyOf(map.upper)]
  map.variableOf.forEach((variable, slot) => {
    if (isVariance(at, variable)) lower[slot] = upper[slot] = start[slot]
    if (variable >= at.logSize) upper[slot] = Math.max(maxLogSize, start[slot])
  })
  const evaluate = (x: Float64Array, gradient: Float64Array): number => {
    for (let variable = at.M; variable < at.count; variable++) {
      if (map.slotOf[variable] >= 0 && !isVariance(at, variable)) values[variable] = x[map.slotOf[variable]]
    }
    const value = kernel.evaluateWithoutRandomEffects(Math.log(BOUNDS.sigma))
    gradient.fill(0)
    for (let variable = at.M; variable < at.count; variable++) {
      if (map.slotOf[variable] >= 0) gradient[map.slotOf[variable]] += jointGradient[variable]
    }
    return value
  }

  const problem = new SeededLikelihood(likelihood, evaluate, lower, upper, [])
  problem.withoutRandomEffects = true
  const search = new SeededQuasiNewton(problem, start, GAIN_TOLERANCE)
  minimise(search, { maxSteps: MAX_STEPS })
  return copyOf(values)
}
