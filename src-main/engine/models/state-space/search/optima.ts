/** The search for the likelihood's highest optimum, and for its highest with τ at the bound. */
import { isTauAtBound } from '@shared/settings/model'
import { BOUNDS, type ParameterName } from '@shared/settings/parameters'
import { CATCH } from '@shared/settings/state-space/structure'
import type { Curvature } from '../../../laplace/curvature'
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
const TRIAL_SDS: Partial<Record<ParameterName, number>> = { sdN: 0.15, omega: 0.2, eta: 0.1 }
/** Such a trial is rough, and is followed to its end only if it comes within `margin` of the best log-likelihood. */
const TRIAL = { gainTolerance: 0.05, margin: 1 }
/** The assumed level of mortality and one this many times as high can each be near an optimum. */
const TRIAL_LEVEL = 4
const TRIAL_TAU = 0.15
/** A search that starts from another's end first lifts each SD to this share of its trial's, so that it can move. */
const LIFT = 0.25
/** Under AR(1), independent years, a slow drift and a see-saw can each be an optimum. */
const TRIAL_RHOS = [0, 0.9, -0.7]
/** A rough search stops when it expects to gain less log-likelihood than this. */
const ROUGH_GAIN = 0.003

/** A search that stalls less far above the best optimum than this has found nothing new. */
const SPIKE_MARGIN = 0.1

const hasConverged = ({ exit }: LocalOptimum): boolean => exit === 'converged'

/** One that did not converge may be on a spike, whose height means nothing. */
function better(one: LocalOptimum, other: LocalOptimum): LocalOptimum {
  if (hasConverged(one) !== hasConverged(other)) return hasConverged(one) ? one : other
  return other.logLik > one.logLik + SAME_OPTIMUM ? other : one
}

function tradingVariances({ parameters, data }: Design): { variable: number; lower: number; sd: number }[] {
  return parameters.flatMap(({ parameter, at, isFixed, variable, lower }) => {
    const sd = TRIAL_SDS[parameter]
    const isOfRecruits = parameter === 'sdN' && at === data.ages[0]
    return sd === undefined || isFixed || isOfRecruits ? [] : { variable, lower, sd }
  })
}

export function findOptima(likelihood: Searched, optimisers: Optimisers): Optima {
  const { design, map, tauVariable } = likelihood
  const ofDeviations = variablesOf(likelihood, OF_DEVIATIONS)
  const variances = tradingVariances(design)
  const catchDrifts = design.parameters.filter(
    ({ parameter, name, isFixed }) => parameter === 'eta' && name === CATCH && !isFixed,
  )
  const free = (name: ParameterName): number[] =>
    variablesOf(likelihood, [name]).filter((variable) => map.slotOf[variable] >= 0)
  const search = (start: Point, hold: number[] = [], curvature?: Curvature): LocalOptimum =>
    maximiseLikelihood(likelihood, optimisers, start, { hold, curvature })
  const start = likelihood.firstStart()
  const stalled: LocalOptimum[] = []
  /** Most other starts lead back to the best optimum, so each is followed to its end only if it overtakes that. */
  const challenge = (best: LocalOptimum, start: Point, hold: number[] = []): LocalOptimum => {
    const rough = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, {
      hold,
      gainTolerance: ROUGH_GAIN,
      ...(hasConverged(best) && { toBeat: best.logLik, known: best.values }),
    })
    if (hasConverged(best) && rough.logLik <= best.logLik) return best
    const end = hasConverged(rough) ? search(rough.values, hold, rough.curvature) : rough
    stalled.push(...[best, end].filter((one) => !hasConverged(one)))
    return better(best, end)
  }

  /** Holds one parameter at a trial value, and lets it go if the rest can nearly make up for that. */
  const tryValue = (
    best: LocalOptimum,
    variable: number,
    value: number,
    hold: number[],
    { values, curvature }: Pick<LocalOptimum, 'values' | 'curvature'> = best,
  ): LocalOptimum => {
    if (!hasConverged(best)) return best
    const held = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, values.with(variable, value), {
      hold: [...hold, variable],
      gainTolerance: TRIAL.gainTolerance,
      toBeat: best.logLik - TRIAL.margin,
      curvature,
    })
    // An optimum between the two would lie below the tangent at the trial value.
    const rise = likelihood.laplaceGradient[variable] * (value - best.values[variable])
    const hasRoom = rise < 0 || held.logLik + rise > best.logLik
    return hasRoom && held.logLik > best.logLik - TRIAL.margin ? challenge(best, held.values, hold) : best
  }
  /** Whether the data would lose less than the margin with this variance at 0, even if nothing made up for it. */
  const isFaint = ({ values, curvature }: LocalOptimum, variable: number): boolean => {
    const diagonal = map.slotOf[variable] * (map.variableOf.length + 1)
    return curvature !== undefined && 0.5 * curvature.matrix[diagonal] * values[variable] ** 2 < TRIAL.margin
  }
  const withTrials = (from: LocalOptimum, hold: number[] = []): LocalOptimum => {
    let best = from
    for (const level of free('mLevel')) {
      const isHigh = best.values[level] > Math.log(TRIAL_LEVEL) / 2
      best = tryValue(best, level, isHigh ? 0 : Math.log(TRIAL_LEVEL), hold, { values: best.values })
    }
    for (const { variable, lower, sd } of variances) {
      if (best.values[variable] <= lower) best = tryValue(best, variable, sd ** 2, hold)
      else if (isFaint(best, variable)) best = tryValue(best, variable, lower, hold)
    }
    // The catch's drift can take over the steps in F, and a search does not find its way back unless they start afresh.
    for (const { variable, lower } of catchDrifts.filter((one) => best.values[one.variable] > one.lower)) {
      const afresh = best.values.slice()
      for (const ofSteps of variablesOf(likelihood, ['sdF', 'rhoF'])) afresh[ofSteps] = start[ofSteps]
      best = tryValue(best, variable, lower, hold, { values: afresh })
    }
    // A trial that failed from the old optimum may succeed from the new.
    return best === from || !design.takesShortCuts ? best : withTrials(best, hold)
  }
  const lifted = ({ values }: LocalOptimum, tau: number): Point => {
    const start = likelihood.withTau(values, tau).slice()
    for (const { variable, sd } of variances) start[variable] = Math.max(start[variable], (LIFT * sd) ** 2)
    return start
  }

  let atBound = withTrials(search(likelihood.withTau(start, BOUNDS.tau), ofDeviations), ofDeviations)
  if (tauVariable < 0) return { best: atBound, atBound }

  const tauIsFixed = free('tau').length === 0
  const otherStarts = free('rho').flatMap((rho) => TRIAL_RHOS.map((value) => start.with(rho, value)))
  let best = otherStarts.reduce(
    (sofar, point) => challenge(sofar, point),
    search(lifted(atBound, tauIsFixed ? likelihood.tauAt(start) : TRIAL_TAU)),
  )
  if (isTauAtBound(likelihood.tauAt(best.values))) atBound = better(atBound, best)
  else {
    best = withTrials(best)
    atBound = challenge(atBound, lifted(best, BOUNDS.tau), ofDeviations)
  }
  if (!tauIsFixed) best = better(atBound, best)
  const spike = stalled.find(({ logLik }) => logLik > best.logLik + SPIKE_MARGIN)
  return { best, atBound, boundIsApart: best !== atBound, ...(spike && hasConverged(best) && { spike }) }
}
