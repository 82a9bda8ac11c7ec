/** The default outer search: quasi-Newton, seeded by the Hessian of the joint density. */
import { minimise, type Exit, type Method } from '../optimise/driver'
import { SeededQuasiNewton, type SeededProblem } from '../optimise/seeded-quasi-newton'
import { zeros } from '../optimise/vectors'
import { unlessCrawling } from './crawling'
import { minimiseAcrossFolds } from './folds'
import { onGradientNorm } from './objective'
import type { OuterSearch, SearchEnd } from './outer-search'
import type { InnerTolerance, LaplaceProblem } from './problem'
import { Scoring } from './scoring'
import { INNER_DECREMENT_PER_GAIN, SeededLikelihood } from './seeded-likelihood'

/** The loosest inner solution. `Scoring` takes long steps, for which a rough one will do. */
const MAX_DECREMENT = { seeded: 0.01, scoring: 0.3 }

type Vectors = Pick<OuterSearch, 'start' | 'lower' | 'upper'> & { variableOf: number[] }

/**
 * Appends the random effects to the search's slots. The seed also says how their mode moves with the parameters,
 * so most inner searches then start near enough to need one Hessian.
 */
function appendModePrediction(
  { map, hints, randomEffectCount }: LaplaceProblem,
  { objective, start, lower, upper }: OuterSearch,
): Vectors {
  if (!hints.predictsMode) return { variableOf: map.variableOf, start, lower, upper }
  const extend = (slots: Float64Array, fill: number): Float64Array => {
    const extended = zeros(slots.length + randomEffectCount).fill(fill)
    extended.set(slots)
    return extended
  }
  const point = extend(start, 0)
  point.set(objective.start.subarray(0, randomEffectCount), start.length)
  return {
    variableOf: map.variableOf.concat(Array.from({ length: randomEffectCount }, (_, variable) => variable)),
    start: point,
    lower: extend(lower, -Infinity),
    upper: extend(upper, Infinity),
  }
}

export function searchByQuasiNewton(
  likelihood: LaplaceProblem,
  search: OuterSearch,
  fixedTolerance: number | null,
): SearchEnd {
  const end = searchOnce(likelihood, search, fixedTolerance, likelihood.curvature)
  // Rough modes can stall `Scoring` where the Hessian changes fast. The seeded search finds them more exactly.
  const hasStalled = likelihood.curvature && end.exit === 'no-descent'
  return hasStalled ? searchOnce(likelihood, { ...search, start: end.x }, fixedTolerance) : end
}

function searchOnce(
  likelihood: LaplaceProblem,
  search: OuterSearch,
  fixedTolerance: number | null,
  curvature?: LaplaceProblem['curvature'],
): SearchEnd {
  const { objective, gainTolerance, maxSteps = likelihood.hints.maxSteps } = search
  const isRough = curvature !== undefined
  const toleranceFor = (gain: number): InnerTolerance => {
    if (fixedTolerance !== null) return onGradientNorm(fixedTolerance)
    const wanted = Math.max(INNER_DECREMENT_PER_GAIN * gain, 1e-9)
    return {
      decrement: Math.min(wanted, MAX_DECREMENT[isRough ? 'scoring' : 'seeded']),
      gradientNorm: 0,
      isRough,
    }
  }
  const evaluate: SeededProblem['evaluate'] = (x, gradient, gain, ceiling) =>
    objective.valueAndGradient(x, gradient, toleranceFor(gain), ceiling)
  const { variableOf, start, lower, upper } = appendModePrediction(likelihood, search)
  const startAt = (x: Float64Array, evaluateAt: typeof evaluate): Method => {
    objective.forgetBestValue()
    if (curvature) return new Scoring(likelihood, curvature, search, evaluateAt, x)
    const { integrated } = likelihood.map
    const problem = new SeededLikelihood(likelihood, evaluateAt, lower, upper, integrated, variableOf)
    problem.trustsExactSeed = search.startsNearOptimum ?? false
    return new SeededQuasiNewton(problem, x, gainTolerance)
  }
  const minimiseOnce = (): { exit: Exit; method: Method } => {
    const method = startAt(start, evaluate)
    const watched = likelihood.hints.stopsIfCrawling ? unlessCrawling(method, likelihood) : method
    return { exit: minimise(watched, { maxSteps }), method }
  }
  const { exit, method } = likelihood.hints.hasFolds
    ? minimiseAcrossFolds(startAt, start, evaluate, maxSteps)
    : minimiseOnce()
  const isTight = exit === 'converged' && likelihood.kernel.decrementAtMode() <= gainTolerance
  const scoring = method instanceof Scoring ? method : undefined
  // Nobody needs the exact height of a search that has lost.
  const tightValue = isTight || scoring?.hasGivenUp ? method.value : undefined
  return { exit, x: method.x, tightValue, curvature: scoring?.curvature }
}
