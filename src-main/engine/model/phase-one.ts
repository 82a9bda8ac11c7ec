import { BOUNDS } from '@shared/settings/model'
import { minimise } from '../optimise/driver'
import { SeededQuasiNewton } from '../optimise/seeded-quasi-newton'
import type { Likelihood } from './likelihood'
import { LikelihoodProblem } from './seeded-problem'
import { logMultipleOfCatch } from './sizes'
import { setStartingValues } from './start'

/** Phase I only has to come near. */
const GAIN_TOLERANCE = 0.01
const MOST_STEPS = 200
/** So small a τ² pins ε to 0 in the seed. */
const NO_VARIATION = 1e-8
/** Keeps phase I off the plateau of huge cohorts; phase II is free to go there. */
const MOST_CATCHES_IN_COHORT = 300

/** Phase I: fits the model with ε and the year effects at 0. Returns the point, by variable. */
export function fitWithoutRandomEffects(likelihood: Likelihood): Float64Array {
  const { kernel, values, jointGradient, map, design } = likelihood
  const { at } = design
  setStartingValues(likelihood)
  values[at.tauSquared] = NO_VARIATION

  const isVariance = (variable: number): boolean => variable >= at.tauSquared && variable < at.logQ
  const start = Float64Array.from(map.variableOf, (variable) => values[variable])
  const limits = (bounds: number[]): Float64Array =>
    start.map((value, slot) => (isVariance(map.variableOf[slot]) ? value : bounds[slot]))
  const mostLogSize = logMultipleOfCatch(design, MOST_CATCHES_IN_COHORT)
  const upper = map.upper.map((bound, slot) =>
    map.variableOf[slot] >= at.logSize ? Math.max(mostLogSize, start[slot]) : bound,
  )
  const evaluate = (x: Float64Array, gradient: Float64Array): number => {
    for (let variable = at.M; variable < at.count; variable++) {
      if (map.slotOf[variable] >= 0 && !isVariance(variable)) values[variable] = x[map.slotOf[variable]]
    }
    const value = kernel.evaluateWithoutRandomEffects(Math.log(BOUNDS.sigma))
    gradient.fill(0)
    for (let variable = at.M; variable < at.count; variable++) {
      if (map.slotOf[variable] >= 0) gradient[map.slotOf[variable]] += jointGradient[variable]
    }
    return value
  }

  const problem = new LikelihoodProblem(likelihood, evaluate, limits(map.lower), limits(upper), [], false)
  const search = new SeededQuasiNewton(problem, start, GAIN_TOLERANCE)
  minimise(search, { mostSteps: MOST_STEPS })
  return values.slice()
}
