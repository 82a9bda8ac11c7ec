/** Simulates from the fit, with new random effects, and refits: does the method find what is known to be there? */
import type { SelfTest } from '@shared/results/checks'
import { isTauAtBound } from '@shared/settings/model'
import { fixed, percent, range } from '@shared/numbers'
import { ascending, mean, quantile } from '@shared/statistics'
import { streamFor } from '../../numerics/random'
import type { Point, Residuals } from '../../models/model'
import { valueOf } from '../estimates'
import {
  eachWithProgress,
  failureNote,
  finding,
  isUsable,
  mainParameters,
  refit,
  type CheckContext,
} from './context'

/** Together with the real data set, these make 200. */
const REPLICATES = 199
const TOLERABLE_BIAS = 0.25
/** The share of refits that may end at τ's bound when τ is not there: the complement of 80% power. */
const TOLERABLE_MISSES = 0.2
const TOLERABLE_FAILURES = 0.1

export interface SimulatedRefit {
  values: Point
  residuals: Residuals
}

/** The refits that count. The residual checks use them too, to learn what a true model's residuals look like. */
export function refitSimulated(context: CheckContext): SimulatedRefit[] {
  const simulate = context.model.simulatorOf(context.best.values)
  return eachWithProgress(context, range(REPLICATES), (replicate) => {
    const simulated = simulate(streamFor(context.seed, 'selfTest', replicate))
    return refit(simulated, (likelihood, { best: { values } }, ending) =>
      isUsable(context, ending) ? { values, residuals: likelihood.residualsAt(values) } : null,
    )
  }).filter((one) => one !== null)
}

export function checkSelfTest(context: CheckContext, refits: SimulatedRefit[]): SelfTest {
  const { model, likelihood, best } = context
  const failed = REPLICATES - refits.length
  const failures = failureNote(failed, REPLICATES)
  const taus = ascending(refits.map(({ values }) => likelihood.tauAt(values)))
  const found = { replicates: REPLICATES, failed, taus }
  if (refits.length === 0) {
    return {
      ...finding('caution', 'No data set simulated from this fit could be refitted.'),
      ...found,
      parameters: [],
    }
  }
  const parameters = mainParameters(context).map((parameter) => {
    const sorted = ascending(refits.map(({ values }) => valueOf(parameter, values)))
    const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantile(sorted, share))
    return { name: parameter.title, truth: valueOf(parameter, best.values), median, low, high }
  })

  const failsOften = failed > TOLERABLE_FAILURES * REPLICATES
  if (model.settings.fix?.tau !== undefined) {
    const reading = 'τ is fixed, so only the other parameters are refitted.'
    return { ...finding(failsOften ? 'caution' : 'skipped', reading, failures), ...found, parameters }
  }

  const tau = likelihood.tauAt(best.values)
  const [median, high] = [quantile(taus, 0.5), quantile(taus, 0.95)]
  const shareAtBound = mean(taus.map((one) => Number(isTauAtBound(one))))
  const atBound = percent(shareAtBound)
  const stated = isTauAtBound(tau)
    ? `With no variation simulated, ${atBound} of refits end at τ's bound${isTauAtBound(high) ? '' : `, and one in twenty above ${fixed(high, 3)}`}`
    : `Data simulated at the fitted τ of ${fixed(tau, 3)} give a median of ${fixed(median, 3)}, with ${atBound} at the bound`
  // At the bound any gain is large as a share, so it is measured against a τ too small to matter.
  const isBiased = Math.abs(median - tau) > TOLERABLE_BIAS * Math.max(tau, 0.02)
  const isMissed = !isTauAtBound(tau) && shareAtBound > TOLERABLE_MISSES
  const meaning = isBiased
    ? `: the fitted τ is biased ${median < tau ? 'low' : 'high'} here, so rely on the calibrated interval.`
    : isTauAtBound(tau)
      ? '. That does not show that real variation would be found.'
      : isMissed
        ? ': a τ of this size is often missed, so rely on the calibrated interval.'
        : ': the method recovers τ.'
  const status = isBiased || isMissed || failsOften ? 'caution' : 'pass'
  return { ...finding(status, stated + meaning, failures), ...found, parameters }
}
