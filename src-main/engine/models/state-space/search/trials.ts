/** Tries for a higher optimum than the best so far, from other starts and from trial values of single parameters. */
import type { ParameterName } from '@shared/settings/parameters'
import { CATCH } from '@shared/settings/state-space/structure'
import type { Curvature } from '../../../laplace/curvature'
import {
  better,
  DEFAULT_OPTIMISERS,
  hasConverged,
  maximiseLikelihood,
  type LocalOptimum,
  type Optimisers,
} from '../../../laplace/maximise'
import type { Likelihood, Point } from '../../interface'
import type { Design } from '../design'

export interface Searched extends Likelihood {
  design: Design
}

/** The variances that can take each other's place, and the SD at which each is tried away from its bound. */
const TRIAL_SDS: Partial<Record<ParameterName, number>> = { sdN: 0.15, omega: 0.2, eta: 0.1 }
/** The assumed level of mortality and one this many times as high can each be near an optimum. */
const TRIAL_LEVEL = 4
/** Steps in F that are more alike than `from` are also tried small and opposed. */
const OPPOSED_STEPS = { from: 0.95, sd: 0.03, rho: -0.5 }
/** A search stops when it expects to gain less log-likelihood than this: at a trial value, and from another start. */
const ROUGH_GAIN = { held: 0.05, free: 0.003 }
/**
 * A trial value is let go only if it comes this near the best log-likelihood. One at a bound must be about level,
 * as it is itself the other optimum.
 */
const MARGIN = { inside: 1, atBound: 0.1 }
/** A trial that lost by this much, and by `perGain` times all that the best has gained since, is not made again. */
const HOPELESS = { loss: 50, perGain: 2 }

export function variablesOf({ design }: Searched, names: ParameterName[]): number[] {
  return design.parameters
    .filter(({ parameter }) => names.includes(parameter))
    .map(({ variable }) => variable)
}

interface TradingVariance {
  variable: number
  lower: number
  sd: number
  isCatchDrift: boolean
}

function tradingVariances({ parameters, data }: Design): TradingVariance[] {
  return parameters.flatMap(({ parameter, name, at, isFixed, variable, lower }) => {
    const sd = TRIAL_SDS[parameter]
    const isOfRecruits = parameter === 'sdN' && at === data.ages[0]
    const isCatchDrift = parameter === 'eta' && name === CATCH
    return sd === undefined || isFixed || isOfRecruits ? [] : { variable, lower, sd, isCatchDrift }
  })
}

interface Trial {
  variable: number
  value: number
  /** The rest of its start, and the likelihood's shape there if that is known. */
  from: Pick<LocalOptimum, 'values' | 'curvature'>
  margin?: number
}

const keyOf = (variable: number, value: number): string => `${variable} ${value}`

export class Trials {
  readonly variances: TradingVariance[]
  /** The searches that did not converge. */
  readonly stalled: LocalOptimum[] = []
  /** By trial, as it was last made: the best log-likelihood then, and how far it fell short. */
  private readonly made = new Map<string, { best: number; loss: number }>()

  constructor(
    private readonly likelihood: Searched,
    private readonly optimisers: Optimisers,
    private readonly firstStart: Point,
  ) {
    this.variances = tradingVariances(likelihood.design)
  }

  search(start: Point, hold: number[] = [], curvature?: Curvature): LocalOptimum {
    return maximiseLikelihood(this.likelihood, this.optimisers, start, { hold, curvature })
  }

  /** Most other starts lead back to the best optimum, so each is followed to its end only if it overtakes that. */
  challenge(best: LocalOptimum, start: Point, hold: number[] = []): LocalOptimum {
    const rough = maximiseLikelihood(this.likelihood, DEFAULT_OPTIMISERS, start, {
      hold,
      gainTolerance: ROUGH_GAIN.free,
      ...(hasConverged(best) && { toBeat: best.logLik, known: best.values }),
    })
    if (hasConverged(best) && rough.logLik <= best.logLik) return best
    const end = hasConverged(rough) ? this.search(rough.values, hold, rough.curvature) : rough
    this.stalled.push(...[best, end].filter((one) => !hasConverged(one)))
    return better(best, end)
  }

  tryValues(from: LocalOptimum, hold: number[] = []): LocalOptimum {
    const { likelihood, variances } = this
    let best = from
    const attempt = (trial: Trial): void => {
      if (hasConverged(best)) best = this.tryValue(best, trial, hold)
    }
    for (const variable of variablesOf(likelihood, ['mLevel']).filter(
      (one) => likelihood.map.slotOf[one] >= 0,
    )) {
      const isHigh = best.values[variable] > Math.log(TRIAL_LEVEL) / 2
      attempt({ variable, value: isHigh ? 0 : Math.log(TRIAL_LEVEL), from: { values: best.values } })
    }
    for (const { variable, lower, sd, isCatchDrift } of variances) {
      if (best.values[variable] <= lower) {
        attempt({ variable, value: sd ** 2, from: best })
        // Where the likelihood is level so far, a peak can lie further on.
        const isLevel = best.values[variable] <= lower && this.lossAt(variable, sd ** 2) < MARGIN.atBound
        if (isLevel) attempt({ variable, value: (2 * sd) ** 2, from: best })
      } else if (!isCatchDrift && this.isFaint(best, variable))
        attempt({ variable, value: lower, from: best, margin: MARGIN.atBound })
    }
    // The catch's drift can take over the steps in F, and a search does not find its way back unless they start afresh.
    for (const { variable, lower, isCatchDrift } of variances) {
      if (!isCatchDrift || best.values[variable] <= lower) continue
      const values = best.values.slice()
      for (const ofSteps of variablesOf(likelihood, ['sdF', 'rhoF']))
        values[ofSteps] = this.firstStart[ofSteps]
      attempt({ variable, value: lower, from: { values } })
    }
    if (likelihood.design.takesShortCuts) this.opposedSteps(best).forEach(attempt)
    // A trial that failed from the old optimum may succeed from the new.
    return best === from || !likelihood.design.takesShortCuts ? best : this.tryValues(best, hold)
  }

  /**
   * Steps in F that are the same at every age look just like a drift in the catch, and steps of no size have no slope in
   * their correlation. From neither does a search find the optimum where the drift has all that the ages share.
   */
  private opposedSteps({ values: best }: LocalOptimum): Trial[] {
    const { parameters } = this.likelihood.design
    const rho = parameters.find(({ parameter, isFixed }) => parameter === 'rhoF' && !isFixed)
    const steps = parameters.filter(({ parameter, isFixed }) => parameter === 'sdF' && !isFixed)
    const drift = this.variances.find(({ isCatchDrift }) => isCatchDrift)
    if (!rho || steps.length === 0) return []
    const haveNoSize = steps.every(({ variable, lower }) => best[variable] <= lower)
    if (!haveNoSize && !(drift && best[rho.variable] > OPPOSED_STEPS.from)) return []
    const values = best.slice()
    if (drift) values[drift.variable] += Math.min(...steps.map(({ variable }) => best[variable]))
    for (const { variable } of steps) values[variable] = OPPOSED_STEPS.sd ** 2
    return [{ variable: rho.variable, value: OPPOSED_STEPS.rho, from: { values } }]
  }

  private lossAt(variable: number, value: number): number {
    return this.made.get(keyOf(variable, value))?.loss ?? Infinity
  }

  /** Whether the data would lose little with this variance at 0, even if nothing made up for it. */
  private isFaint({ values, curvature }: LocalOptimum, variable: number): boolean {
    const { slotOf, variableOf } = this.likelihood.map
    const information = curvature?.matrix[slotOf[variable] * (variableOf.length + 1)] ?? Infinity
    return 0.5 * information * values[variable] ** 2 < MARGIN.inside
  }

  /** Holds one parameter at a trial value, and lets it go if the rest can nearly make up for that. */
  private tryValue(best: LocalOptimum, trial: Trial, hold: number[]): LocalOptimum {
    const { likelihood, made } = this
    const { variable, value, from, margin = MARGIN.inside } = trial
    const key = keyOf(variable, value)
    const last = made.get(key)
    if (last && last.loss > HOPELESS.loss + HOPELESS.perGain * (best.logLik - last.best)) return best
    const held = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, from.values.with(variable, value), {
      hold: [...hold, variable],
      gainTolerance: ROUGH_GAIN.held,
      toBeat: best.logLik - margin,
      curvature: from.curvature,
    })
    if (likelihood.design.takesShortCuts && hasConverged(held))
      made.set(key, { best: best.logLik, loss: best.logLik - held.logLik })
    // An optimum between the two would lie below the tangent at the trial value.
    const rise = likelihood.laplaceGradient[variable] * (value - best.values[variable])
    const hasRoom = rise < 0 || held.logLik + rise > best.logLik
    return hasRoom && held.logLik > best.logLik - margin ? this.challenge(best, held.values, hold) : best
  }
}
