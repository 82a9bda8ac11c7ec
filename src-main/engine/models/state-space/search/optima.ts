/** The search for the likelihood's highest optimum, and for its highest with τ at the bound. */
import { BOUNDS, type ParameterName } from '@shared/settings/parameters'
import {
  DEFAULT_OPTIMISERS,
  maximiseLikelihood,
  SAME_OPTIMUM,
  type LocalOptimum,
  type Optimisers,
} from '../../../laplace/maximise'
import type { Likelihood, Optima, Point } from '../../interface'
import type { Design } from '../design'

interface Searched extends Likelihood {
  design: Design
}

const OF_DEVIATIONS: ParameterName[] = ['tau', 'rho', 'rhoAge']
const OF_PROCESS: ParameterName[] = ['sdF', 'sdN', 'rhoF', 'eta', 'mLevel']

function variablesOf({ design }: Searched, names: ParameterName[]): number[] {
  return design.parameters
    .filter(({ parameter }) => names.includes(parameter))
    .map(({ variable }) => variable)
}

/** Fits roughly with small process errors held, since with large ones the states can settle on a poorer mode. */
export function settleStates(likelihood: Searched, start: Point): Point {
  const hold = variablesOf(likelihood, [...OF_DEVIATIONS, ...OF_PROCESS])
  return maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, { hold, gainTolerance: 1 }).values
}

/** The variances that can take each other's place, and the SD at which each is tried away from its bound. */
const PROBE_SDS: Partial<Record<ParameterName, number>> = { tau: 0.15, sdN: 0.15, omega: 0.2, eta: 0.1 }
/** A probe is followed to its end only if its rough search comes this near the best log-likelihood. */
const PROBE = { gainTolerance: 0.02, margin: 0.3 }

/** One that did not converge may be on its way up a spike, where the inner Hessian turns singular. */
function isBetter(one: LocalOptimum, other: LocalOptimum): boolean {
  const [converged, otherConverged] = [one, other].map(({ exit }) => exit === 'converged')
  return converged === otherConverged ? one.logLik > other.logLik + SAME_OPTIMUM : converged
}

export function findOptima(likelihood: Searched, optimisers: Optimisers): Optima {
  const { design, tauVariable } = likelihood
  const trace = (what: string, o: LocalOptimum) => { if (process.env.TRACE) console.log('  ', what, o.logLik.toFixed(4), o.exit, likelihood.counts.gradients); return o }
  const ofDeviations = variablesOf(likelihood, OF_DEVIATIONS)
  const search = (what, start, hold: number[] = []) => trace(what, maximiseLikelihood(likelihood, optimisers, start, { hold }))
  const better = (one, other) => (isBetter(other, one) ? other : one)
  const probes = design.parameters.filter((p) => !p.isFixed && PROBE_SDS[p.parameter] && p.parameter !== 'tau' && !(p.parameter === 'sdN' && p.at === design.data.ages[0]))
  const probe = (from: LocalOptimum, hold: number[]): LocalOptimum => {
    let best = from
    for (const p of probes) {
      if (best.values[p.variable] > p.lower) continue
      const start = best.values.with(p.variable, PROBE_SDS[p.parameter] ** 2)
      const held = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, { hold: [...hold, p.variable], gainTolerance: 0.05 })
      trace('held ' + p.parameter, held)
      if (held.logLik < best.logLik - Number(process.env.MARGIN ?? 1)) continue
      best = better(best, search('probe', held.values, hold))
    }
    return best
  }
  const start = likelihood.firstStart()
  let atBound = probe(search('null', likelihood.withTau(start, BOUNDS.tau), ofDeviations), ofDeviations)
  if (tauVariable < 0) return { best: atBound, atBound }
  const revived = (point: Point) => { const v = point.slice(); for (const p of probes) v[p.variable] = Math.max(v[p.variable], (PROBE_SDS[p.parameter] / 4) ** 2); return v }
  let best = search('from null', likelihood.withTau(revived(atBound.values), 0.15))
  if (process.env.FIRST) best = better(best, search('first', start))
  if (likelihood.tauAt(best.values) > 0.0011) {
    best = probe(best, [])
    if (process.env.BACK) atBound = better(atBound, search('back', likelihood.withTau(revived(best.values), BOUNDS.tau), ofDeviations))
  } else atBound = better(atBound, best)
  return { best: better(atBound, best), atBound }
}
