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
  type FitContext,
} from './context'

/** Together with the real data set, these make 200. */
const REPLICATES = 199
const TOLERABLE_BIAS = 0.25
/** The share of refits that may end at τ's bound before the reading says that τ is often missed. */
const TOLERABLE_MISSES = 0.2
/** A bias calls for caution if fewer refits than this lie on the other side of the truth. */
const MIN_OTHER_SIDE = 0.1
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

/** Whether a bias outweighs the scatter. Some bias is usual, and the calibration corrects that of τ. */
export function missesTruth(sorted: number[], truth: number): boolean {
  return truth < quantile(sorted, MIN_OTHER_SIDE) || truth > quantile(sorted, 1 - MIN_OTHER_SIDE)
}

export function checkSelfTest(
  context: FitContext,
  refits: { values: Point }[],
  replicates = REPLICATES,
): SelfTest {
  const { model, likelihood, best } = context
  const failed = replicates - refits.length
  const failures = failureNote(failed, replicates)
  const hasTau = likelihood.tauVariable >= 0
  const taus = hasTau ? ascending(refits.map(({ values }) => likelihood.tauAt(values))) : []
  const found = { replicates, failed, taus }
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

  const failsOften = failed > TOLERABLE_FAILURES * replicates
  if (!hasTau || model.settings.fix?.tau !== undefined) {
    const reading = hasTau && 'τ is fixed, so only the other parameters are refitted.'
    const sentences = failsOften ? [failures, reading] : [reading, failures]
    return { ...finding(failsOften ? 'caution' : 'skipped', ...sentences), ...found, parameters }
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
  const isGross = isBiased && missesTruth(taus, tau)
  const direction = median < tau ? 'low' : 'high'
  const meaning = isGross
    ? `: the fitted τ is biased ${direction} here, so rely on the calibrated interval.`
    : isTauAtBound(tau)
      ? '. That does not show that real variation would be found.'
      : isMissed
        ? ': a τ of this size is often missed, which the calibration allows for.'
        : isBiased
          ? `: the fitted τ runs ${direction}, by less than its scatter, which the calibration corrects.`
          : ': the method recovers τ.'
  // The first sentence is the one that stands beside the verdict.
  const sentences = failsOften && !isGross ? [failures, stated + meaning] : [stated + meaning, failures]
  return { ...finding(isGross || failsOften ? 'caution' : 'pass', ...sentences), ...found, parameters }
}
