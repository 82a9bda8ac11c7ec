/** The two-phase fit, and the check of both peaks in τ. */
import { BOUNDS, isTauAtBound } from '@shared/settings/model'
import { climb, type Optimisers, type Peak } from './climb'
import type { Design } from './design'
import { withKernel } from './kernel'
import { Likelihood } from './likelihood'
import { lowerBound, mapParameters } from './parameters'
import { fitWithoutRandomEffects } from './phase-one'

const START_TAU = 0.1
const START_OMEGA = 0.2

export interface Peaks {
  best: Peak
  /** The best with τ held at its bound. */
  atBound: Peak
}

export function tauOf({ at }: Design, peak: Peak): number {
  return Math.sqrt(peak.values[at.tauSquared])
}

/** The same point but for τ, with ε shrunk along with it so that the inner search starts near its mode. */
export function withTau({ at, data }: Design, values: Float64Array, tau: number): Float64Array {
  const moved = values.slice()
  const shrinkage = Math.min((tau * tau) / values[at.tauSquared], 1)
  for (let year = 0; year < data.yearCount; year++) moved[year] *= shrinkage
  moved[at.tauSquared] = tau * tau
  return moved
}

/** Fits the design, and lends the fitted likelihood to `use`. */
export function withFit<Result>(
  design: Design,
  optimisers: Optimisers,
  use: (likelihood: Likelihood, peaks: Peaks) => Result,
): Result {
  return withKernel((kernel) => {
    const { at, model } = design
    let likelihood = new Likelihood(kernel, design, mapParameters(design))
    const withoutRandomEffects = fitWithoutRandomEffects(likelihood)
    let peaks = findPeaks(likelihood, optimisers, withoutRandomEffects)

    // The inner search knows no bounds, so an integrated M that falls below its own is held there instead.
    const leastM = lowerBound(design, at.M)
    if (model.likelihood === 'reml' && model.estimateM && peaks.best.values[at.M] < leastM) {
      const { counts } = likelihood
      kernel.reset()
      likelihood = new Likelihood(kernel, design, mapParameters(design, { fixed: [at.M] }))
      Object.assign(likelihood.counts, counts)
      withoutRandomEffects[at.M] = leastM
      peaks = findPeaks(likelihood, optimisers, withoutRandomEffects)
    }
    return use(likelihood, peaks)
  })
}

/** Phase II. The likelihood often has one peak at τ's bound and another inside. */
function findPeaks(
  likelihood: Likelihood,
  optimisers: Optimisers,
  withoutRandomEffects: Float64Array,
): Peaks {
  const { design } = likelihood
  const start = withoutRandomEffects.slice()
  design.hasYearEffect.forEach(
    (has, survey) => (start[design.at.omegaSquared + survey] = has ? START_OMEGA ** 2 : 0),
  )
  const first = climb(likelihood, optimisers, withTau(design, start, START_TAU))
  if (isTauAtBound(tauOf(design, first))) return { best: first, atBound: first }

  const atBound = climb(likelihood, optimisers, withTau(design, start, BOUNDS.tau), true)
  if (atBound.logLik <= first.logLik) return { best: first, atBound }
  const released = climb(likelihood, optimisers, atBound.values)
  return { best: released.logLik > atBound.logLik ? released : { ...atBound, exit: released.exit }, atBound }
}
