/** The two-phase fit, and the search for other optima in τ, ω and ρ. */
import { BOUNDS } from '@shared/settings/parameters'
import { isTauAtBound } from '@shared/settings/model'
import {
  areDefault,
  better,
  maximiseLikelihood,
  SAME_OPTIMUM,
  type LocalOptimum,
  type Optimisers,
} from '../../../laplace/maximise'
import type { Optima } from '../../interface'
import { refuseIfTooLarge, type Design } from '../design'
import { meanMortality } from '../estimates'
import { CohortLikelihood } from '../likelihood'
import type { LoadedKernel } from '../loaded-kernel'
import { lowestM, mapParameters } from '../parameters'
import { degeneracyAt, isProper, sizesHaveRunOff, tauAt, withTau } from '../points'
import { cohortKernels, type Kernel } from '../wasm'
import { takesShortCuts } from './short-cuts'
import { scanLinearProfile } from './linear'
import { fitWithoutRandomEffects, MAX_CATCHES_IN_COHORT } from './phase-one'
import { followBriefly, PROBE_TAU, withSmallerStock } from './probe'
import { splitSurveyVariances, startOfPhaseTwo } from './start'
import { lookAmongYearEffects } from './year-effects'

/** A rough refit at this τ starts a full search if it comes within this much of the peak at the bound. */
const PROBE = { tau: PROBE_TAU, gainTolerance: 0.1, withinLogLik: 3, maxSteps: 100 }
/** Under AR(1), independent years and a slow drift are often separate peaks. */
const START_RHOS = [0, 0.9]

/** Fits the design, and lends the fitted likelihood to `use`. */
export function withFit<Result>(
  design: Design,
  optimisers: Optimisers,
  use: (likelihood: CohortLikelihood, peaks: Optima) => Result,
): Result {
  refuseIfTooLarge(design)
  return cohortKernels.lend((kernel) => {
    const quick = fitIn(kernel, design, optimisers)
    const { best } = quick[1]
    if (!takesShortCuts(design, optimisers) || !sizesHaveRunOff(design, best.values, MAX_CATCHES_IN_COHORT))
      return use(...quick)
    // Long steps can pass a peak and land on the plateau of huge cohorts, from which there is no way back.
    return cohortKernels.lend((other) => {
      const careful = fitIn(other, { ...design, isCareful: true }, optimisers)
      const isHigher = better(best, careful[1].best) !== best && !degeneracyAt(design, careful[1].best.values)
      return use(...(isHigher ? careful : quick))
    })
  })
}

function fitIn(kernel: Kernel, design: Design, optimisers: Optimisers): [CohortLikelihood, Optima] {
  const { at, model } = design
  const likelihood = new CohortLikelihood(kernel, design, (design.map ??= mapParameters(design)))
  const isQuick = takesShortCuts(design, optimisers)
  const exact = isQuick && scanLinearProfile(likelihood)
  if (exact) return [likelihood, exact]
  const start = startOfPhaseTwo(design, fitWithoutRandomEffects(likelihood))
  if (isQuick) splitSurveyVariances(likelihood, start)
  const peaks = findOptima(likelihood, optimisers, start)

  // The inner search knows no bounds, so an integrated M that falls below its own is held there instead.
  const minM = lowestM(design)
  if (!(model.likelihood === 'reml' && model.estimateM && peaks.best.values[at.M] < minM))
    return [likelihood, peaks]
  const held = new CohortLikelihood(kernel, design, mapParameters(design, { fixed: [at.M] }))
  Object.assign(held.counts, likelihood.counts)
  return [held, findOptima(held, optimisers, start.with(at.M, minM))]
}

/** Phase II of a fit: maximises the Laplace approximation from each start that may lead to another optimum. */
function findOptima(likelihood: LoadedKernel, optimisers: Optimisers, start: Float64Array): Optima {
  const { design, map } = likelihood
  const peaks = findOptimaInTau(likelihood, optimisers, start)
  const higher = lookAmongYearEffects(likelihood, optimisers, peaks.best)
  if (higher !== peaks.best) {
    peaks.best = higher
    if (isTauAtBound(tauAt(design, higher.values))) peaks.atBound = higher
  }
  const estimatesRho = map.slotOf[design.at.rho] >= 0
  return estimatesRho && peaks.best.logLik > -Infinity && !hasGivenUp(peaks.best, optimisers)
    ? lookAlongRho(likelihood, optimisers, peaks)
    : peaks
}

/** A drift that never turns stands in for the level of mortality, about which catches mislead: it can end below 0. */
function lookAlongRho(likelihood: LoadedKernel, optimisers: Optimisers, { best, atBound }: Optima): Optima {
  const { design } = likelihood
  const found = [best]
  const passedOver: LocalOptimum[] = []
  for (const rho of START_RHOS) {
    const from = withTau(design, atBound.values, design.model.fix?.tau ?? PROBE.tau).with(design.at.rho, rho)
    const held = maximiseLikelihood(likelihood, optimisers, from, {
      hold: [design.at.tauSquared, design.at.rho],
      gainTolerance: PROBE.gainTolerance,
    })
    if (held.logLik === -Infinity) continue
    const peak = maximiseLikelihood(likelihood, optimisers, held.values)
    const isNew = found.every(({ logLik }) => Math.abs(logLik - peak.logLik) > SAME_OPTIMUM)
    if (!isNew || !isInside(design, peak)) continue
    if (isProper(design, peak.values)) found.push(peak)
    else passedOver.push(peak)
  }
  // The first search can itself end on such a drift. It stands only if no proper peak beats the one at the bound.
  const hasProperRival = found.some((peak) => peak !== best && peak.logLik > atBound.logLik)
  if (hasProperRival && meanMortality(design, best.values) < 0) passedOver.push(...found.splice(0, 1))
  const [highest, ...lower] = found.sort((a, b) => b.logLik - a.logLik)
  const rivals = lower.filter((peak) => isInside(design, peak))
  return {
    best: highest,
    atBound,
    rivals,
    improper: passedOver.find(({ logLik }) => logLik > highest.logLik),
  }
}

/** A peak at τ's bound does not rule out a second one at a larger τ. */
function findOptimaInTau(likelihood: LoadedKernel, optimisers: Optimisers, start: Float64Array): Optima {
  const { design } = likelihood
  const fixedTau = design.model.fix?.tau
  const first = maximiseLikelihood(likelihood, optimisers, start)
  if (fixedTau !== undefined)
    return {
      best: first,
      atBound: maximiseLikelihood(likelihood, optimisers, withTau(design, first.values, BOUNDS.tau)),
    }
  if (isTauAtBound(tauAt(design, first.values)))
    return { best: lookBeyondValley(likelihood, optimisers, first, start), atBound: first }

  // Year effects can take up the variation, so the peak at the bound is then near the first.
  // But there is no way back from the plateau of huge cohorts.
  const hasRunOff = takesShortCuts(design, optimisers) && sizesHaveRunOff(design, first.values)
  const startsNearOptimum = design.hasYearEffect.includes(true) && !hasRunOff
  // The search along ρ starts from the peak at the bound, and so needs it even if it is the lower.
  const mayGiveUp = optimisers.estimatesOnly && !design.model.ar1 && first.exit === 'converged'
  const atBound = maximiseLikelihood(
    likelihood,
    optimisers,
    withTau(design, startsNearOptimum ? first.values : start, BOUNDS.tau),
    { hold: [design.at.tauSquared], startsNearOptimum, toBeat: mayGiveUp ? first.logLik : undefined },
  )
  if (atBound.logLik <= first.logLik) return { best: first, atBound }
  if (hasGivenUp(first, optimisers)) return { best: { ...atBound, exit: first.exit }, atBound }
  const released = maximiseLikelihood(likelihood, optimisers, atBound.values)
  const best = released.logLik > atBound.logLik ? released : { ...atBound, exit: released.exit }
  // A first search that stalled has not ruled out a peak inside.
  const mustLookAgain = first.exit !== 'converged' && isTauAtBound(tauAt(design, best.values))
  return { best: mustLookAgain ? lookBeyondValley(likelihood, optimisers, best, start) : best, atBound }
}

/** With noisy surveys the valley between the peaks can lie above the first start, which then slides to the bound. */
function lookBeyondValley(
  likelihood: LoadedKernel,
  optimisers: Optimisers,
  atBound: LocalOptimum,
  firstStart: Float64Array,
): LocalOptimum {
  const { design } = likelihood
  const from = takesShortCuts(design, optimisers)
    ? withSmallerStock(likelihood, atBound.values, firstStart)
    : atBound.values
  const best = probeAt(likelihood, optimisers, atBound, withTau(design, from, PROBE.tau))
  // At the bound, a very large τ poses as noise of about its own size in every survey. That peak is too far off
  // for a brief probe to judge.
  const noise = minSurveyNoise(design, atBound)
  return best === atBound && noise > 2 * PROBE.tau
    ? probeAt(likelihood, optimisers, atBound, withTau(design, atBound.values, noise), false)
    : best
}

/** Searches on from `start`. Gives the optimum that it finds if that is higher than `atBound`, and else `atBound`. */
function probeAt(
  likelihood: LoadedKernel,
  optimisers: Optimisers,
  atBound: LocalOptimum,
  start: Float64Array,
  isBrief = takesShortCuts(likelihood.design, optimisers),
): LocalOptimum {
  const { design } = likelihood
  const onward = isBrief
    ? followBriefly(likelihood, { start, held: design.at.tauSquared }, atBound)
    : refitRoughly(likelihood, optimisers, start, atBound)
  if (!onward) return atBound
  const far = maximiseLikelihood(likelihood, optimisers, onward)
  if (hasGivenUp(far, optimisers)) return { ...atBound, exit: far.exit }
  const isHigher = far.logLik > atBound.logLik && isInside(design, far)
  return isHigher && (!degeneracyAt(design, far.values) || degeneracyAt(design, atBound.values))
    ? far
    : atBound
}

/** With τ held. Null unless it comes near the peak at the bound. */
function refitRoughly(
  likelihood: LoadedKernel,
  optimisers: Optimisers,
  start: Float64Array,
  atBound: LocalOptimum,
): Float64Array | null {
  const { values, logLik } = maximiseLikelihood(
    likelihood,
    { maxSteps: PROBE.maxSteps, ...optimisers },
    start,
    {
      hold: [likelihood.design.at.tauSquared],
      gainTolerance: PROBE.gainTolerance,
    },
  )
  return logLik > atBound.logLik - PROBE.withinLogLik ? values : null
}

function minSurveyNoise({ at, data }: Design, { values }: LocalOptimum): number {
  const variances = data.surveys.map(
    (_, survey) => Math.exp(2 * values[at.logSigma + survey]) + values[at.omegaSquared + survey],
  )
  return Math.sqrt(Math.min(...variances))
}

function isInside(design: Design, peak: LocalOptimum): boolean {
  return peak.exit === 'converged' && !isTauAtBound(tauAt(design, peak.values))
}

/** Other optimisers than the defaults can fail short of a peak that is there, and may be the higher. */
function hasGivenUp({ exit }: LocalOptimum, optimisers: Optimisers): boolean {
  return exit !== 'converged' && !areDefault(optimisers)
}
