/** The search for the likelihood's highest optimum, and for its highest with τ at the bound. */
import { isTauAtBound } from '@shared/settings/model'
import { BOUNDS, type ParameterName } from '@shared/settings/parameters'
import {
  better,
  DEFAULT_OPTIMISERS,
  hasConverged,
  maximiseLikelihood,
  type LocalOptimum,
  type Optimisers,
} from '../../../laplace/maximise'
import type { Optima, Point } from '../../interface'
import { Trials, variablesOf, type Searched } from './trials'

const OF_DEVIATIONS: ParameterName[] = ['tau', 'rho', 'rhoAge']
const OF_PROCESS: ParameterName[] = ['sdF', 'sdN', 'rhoF', 'eta', 'mLevel']

const TRIAL_TAU = 0.15
/** A search that starts from another's end first lifts each SD to this share of its trial's, so that it can move. */
const LIFT = 0.25
/** Under AR(1), independent years, a slow drift and a see-saw can each be an optimum. */
const TRIAL_RHOS = [0, 0.9, -0.7]
/** A search that stalls less far above the best optimum than this has found nothing new. */
const SPIKE_MARGIN = 0.1

/** Fits roughly with small process errors held, since with large ones the states can settle on a poorer mode. */
export function settleStates(likelihood: Searched, start: Point): Point {
  const hold = variablesOf(likelihood, [...OF_DEVIATIONS, ...OF_PROCESS])
  return maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, { hold, gainTolerance: 1 }).values
}

export function findOptima(likelihood: Searched, optimisers: Optimisers): Optima {
  const ofDeviations = variablesOf(likelihood, OF_DEVIATIONS)
  const free = (name: ParameterName): number[] =>
    variablesOf(likelihood, [name]).filter((variable) => likelihood.map.slotOf[variable] >= 0)
  const start = likelihood.firstStart()
  const trials = new Trials(likelihood, optimisers, start)
  const lifted = ({ values }: LocalOptimum, tau: number): Point => {
    const point = likelihood.withTau(values, tau).slice()
    for (const { variable, sd } of trials.variances)
      point[variable] = Math.max(point[variable], (LIFT * sd) ** 2)
    return point
  }

  let atBound = trials.tryValues(
    trials.search(likelihood.withTau(start, BOUNDS.tau), ofDeviations),
    ofDeviations,
  )
  if (likelihood.tauVariable < 0) return { best: atBound, atBound }

  const tauIsFixed = free('tau').length === 0
  const otherStarts = free('rho').flatMap((rho) => TRIAL_RHOS.map((value) => start.with(rho, value)))
  let best = otherStarts.reduce(
    (sofar, point) => trials.challenge(sofar, point),
    trials.search(lifted(atBound, tauIsFixed ? likelihood.tauAt(start) : TRIAL_TAU)),
  )
  if (isTauAtBound(likelihood.tauAt(best.values))) atBound = better(atBound, best)
  else {
    best = trials.tryValues(best)
    atBound = trials.challenge(atBound, lifted(best, BOUNDS.tau), ofDeviations)
  }
  if (!tauIsFixed) best = better(atBound, best)
  const spike = trials.stalled.find(({ logLik }) => logLik > best.logLik + SPIKE_MARGIN)
  return { best, atBound, boundIsApart: best !== atBound, ...(spike && hasConverged(best) && { spike }) }
}
