/**
 * τ and each survey's ω compete for the same variation, so the likelihood can peak once for each way of sharing
 * it out. The benchmark `peaks` measures how often the highest is still missed.
 */
import { BOUNDS } from '@shared/settings/parameters'
import { isTauAtBound } from '@shared/settings/model'
import { ENGINE_VERSION, YEAR_EFFECT_PEAKS_VERSION } from '../../../version'
import {
  areDefault,
  maximiseLikelihood,
  DEFAULT_OPTIMISERS,
  SAME_OPTIMUM,
  type Optimisers,
  type LocalOptimum,
} from '../../../laplace/maximise'
import type { LoadedKernel } from '../loaded-kernel'
import { isProper, tauAt, withTau } from '../points'
import { takesShortCuts } from './short-cuts'
import { followBriefly, PROBE_TAU, type Probe } from './probe'

/** The least move of τ or ω that can cross a valley. */
const MIN_SCALE = 0.04
const BRIEF: Optimisers = { ...DEFAULT_OPTIMISERS, maxSteps: 100 }

/** A probe goes on to the next stage only if it has come `within` this much log-likelihood of the best peak. */
function stagesFrom(tau: number): { isHeld: boolean; gainTolerance: number; within: number }[] {
  return [
    { isHeld: true, gainTolerance: 2, within: 9 },
    // As τ leaves its bound the cohorts shrink along a flat ridge, where a rougher search would stop short.
    { isHeld: true, gainTolerance: isTauAtBound(tau) ? 0.01 : 0.1, within: 3 },
    { isHeld: false, gainTolerance: 0.01, within: 0 },
  ]
}

function probesFrom({ design, map }: LoadedKernel, isQuick: boolean, optimum: LocalOptimum): Probe[] {
  const { at } = design
  const isFree = (variable: number): boolean => map.slotOf[variable] >= 0
  const omegas = design.data.surveys.map((_, survey) => at.omegaSquared + survey).filter(isFree)
  const tau = tauAt(design, optimum.values)
  const atTau = (moved: number): Float64Array =>
    withTau(design, optimum.values, isFree(at.tauSquared) ? Math.max(moved, BOUNDS.tau) : tau)

  const probes = omegas.flatMap((held): Probe[] => {
    const omega = Math.sqrt(optimum.values[held])
    if (isQuick && omega > 1.001 * BOUNDS.omega && omega < MIN_SCALE / 2) return []
    if (omega > 1.001 * BOUNDS.omega)
      return [{ held, start: atTau(Math.hypot(tau, omega)).with(held, BOUNDS.omega ** 2) }]
    if (isTauAtBound(tau)) return []
    return [{ held, start: atTau(0.7 * tau).with(held, Math.max(tau / 2, MIN_SCALE) ** 2) }]
  })
  if (omegas.length === 0 || !isFree(at.tauSquared) || !isTauAtBound(tau)) return probes
  const largestOmega = Math.sqrt(Math.max(...omegas.map((variable) => optimum.values[variable])))
  const moved = Math.max(0.7 * largestOmega, MIN_SCALE)
  // The first probe of τ has been that way.
  const isRepeat = isQuick && moved > PROBE_TAU / 2
  return isRepeat ? probes : [{ held: at.tauSquared, start: atTau(moved) }, ...probes]
}

/** A point that beats `best`, if the probe leads to one. Only the default optimisers can make such rough searches. */
function follow(likelihood: LoadedKernel, probe: Probe, best: LocalOptimum): Float64Array | null {
  if (takesShortCuts(likelihood.design)) return followBriefly(likelihood, probe, best)
  let values = probe.start
  for (const { isHeld, gainTolerance, within } of stagesFrom(tauAt(likelihood.design, best.values))) {
    const rough = maximiseLikelihood(likelihood, BRIEF, values, {
      gainTolerance,
      hold: isHeld ? [probe.held] : [],
    })
    if (!(rough.logLik > best.logLik - within + SAME_OPTIMUM)) return null
    values = rough.values
  }
  return values
}

/** The highest peak that is found by moving each ω onto its bound or off it, and τ to match. */
export function lookAmongYearEffects(
  likelihood: LoadedKernel,
  optimisers: Optimisers,
  first: LocalOptimum,
): LocalOptimum {
  const { engineVersion = ENGINE_VERSION } = likelihood.design
  if (first.exit !== 'converged' || engineVersion < YEAR_EFFECT_PEAKS_VERSION) return first
  let best = first
  for (const probe of probesFrom(likelihood, takesShortCuts(likelihood.design, optimisers), first)) {
    const counts = { ...likelihood.counts }
    const start = follow(likelihood, probe, best)
    // A fit reports the counts of the optimisers that were asked for, so those of these searches are taken back.
    if (!areDefault(optimisers)) Object.assign(likelihood.counts, counts)
    if (!start) continue
    const optimum = maximiseLikelihood(likelihood, optimisers, start)
    if (
      optimum.exit === 'converged' &&
      isProper(likelihood.design, optimum.values) &&
      optimum.logLik > best.logLik
    )
      best = optimum
  }
  return best
}
