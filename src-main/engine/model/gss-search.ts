import { minimise } from '../optimise/driver'
import { CurvatureGss } from '../optimise/gss-curvature'
import type { OuterSearch, SearchEnd } from './climb'
import { isSquaredScale } from './design'
import { onGradientNorm } from './laplace'
import type { Likelihood } from './likelihood'

const FIRST_STEP = 0.05
const STEP_TOLERANCE = 1e-5
const MOST_SWEEPS = 50_000
/** A parameter this close to its bound is on it: the search can only approach one. */
const ON_BOUND = 1e-7

/** A change of variable that takes a parameter's bounds out of the search. */
interface Unbounding {
  toBounded(free: number): number
  toFree(bounded: number): number
}

function unbound(lower: number, upper: number, isVariance: boolean): Unbounding {
  if (lower === -Infinity) return { toBounded: (free) => free, toFree: (bounded) => bounded }
  if (upper < Infinity) {
    return { toBounded: (free) => upper * Math.sin(free), toFree: (bounded) => Math.asin(bounded / upper) }
  }
  if (isVariance)
    return { toBounded: (free) => lower + free * free, toFree: (bounded) => Math.sqrt(bounded - lower) }
  // A hyperbola: flat at the bound, and of slope 1 a little way off it.
  return {
    toBounded: (free) => lower + Math.hypot(free, FIRST_STEP) - FIRST_STEP,
    toFree: (bounded) => Math.sqrt((bounded - lower) * (bounded - lower + 2 * FIRST_STEP)),
  }
}

/** The error in a value must stay below the differences that steps of this length can show. */
function toleranceForStep(step: number): number {
  return Math.min(Math.max(10 ** Math.floor(Math.log10(100 * step * step)), 1e-7), 1)
}

/** The outer search on values alone. */
export function searchByGss(
  { map, design: { at } }: Likelihood,
  { objective, start, lower, upper }: OuterSearch,
  fixedTolerance: number | null,
): SearchEnd {
  const slots = [...start.keys()].filter((slot) => lower[slot] < upper[slot])
  const changes = slots.map((slot) =>
    unbound(lower[slot], upper[slot], isSquaredScale(at, map.variableOf[slot])),
  )
  const x = start.slice()
  const moveTo = (free: Float64Array): Float64Array => {
    slots.forEach((slot, i) => (x[slot] = Math.max(changes[i].toBounded(free[i]), lower[slot])))
    return x
  }

  let tolerance = fixedTolerance ?? toleranceForStep(FIRST_STEP)
  const method = new CurvatureGss(
    (free) => objective.value(moveTo(free), onGradientNorm(tolerance)),
    Float64Array.from(slots, (slot, i) => changes[i].toFree(start[slot])),
    // A shorter step for τ keeps it from leaping an inner peak.
    slots.map((slot) => (map.variableOf[slot] === at.tauSquared ? FIRST_STEP / 5 : FIRST_STEP)),
    STEP_TOLERANCE,
  )
  const tighten = (): void => {
    if (fixedTolerance !== null || toleranceForStep(method.longestStep) >= tolerance) return
    tolerance = toleranceForStep(method.longestStep)
    objective.forgetBestValue()
    method.reevaluate()
  }
  const exit = minimise(method, { mostSteps: MOST_SWEEPS, afterStep: tighten })
  moveTo(method.x)
  for (const slot of slots) {
    if (x[slot] - lower[slot] < ON_BOUND) x[slot] = lower[slot]
    if (upper[slot] - x[slot] < ON_BOUND) x[slot] = upper[slot]
  }
  return { x, exit }
}
