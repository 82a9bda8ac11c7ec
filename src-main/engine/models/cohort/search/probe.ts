/**
 * Following a probe only as long as it may lead to a higher peak. The margins were set on some thousands of simulated
 * stocks, and the benchmark `peaks` checks them on others.
 */
import { SAME_OPTIMUM, type LocalOptimum } from '../../../laplace/maximise'
import { copyOf } from '../../../optimise/vectors'
import type { LoadedKernel } from '../loaded-kernel'
import { Climb } from './climb'
import { START_TAU } from './start'

/** A start across a possible valley. `held` stays there until the rest has adjusted to it. */
export interface Probe {
  start: Float64Array
  held: number
}

/** The first probe of τ. */
export const PROBE_TAU = 0.25
const MAX_STEPS = 100
/** The held variable is released once a step would gain less than this. */
const SETTLED = { tau: 0.04, omega: 0.2 }
/**
 * A probe is given up when it lies further below the best peak than `times` its expected gain, `plus` a margin. That
 * for τ is wide, since the cohorts then shrink along a curved ridge, where the expected gain is far too low.
 */
const REACH = {
  tauHeld: { times: 1.5, plus: 6 },
  omegaHeld: { times: 1.5, plus: 4 },
  free: { times: 2, plus: 1.5 },
}
/** A probe of ω is on its way back if the known peak offers nearly all its expected gain, and that explains its lag. */
const WAY_BACK = { shareOfGain: 0.8, slack: 0.1, shareOfLag: 0.5 }

/** Cohorts have grown if the mean log q has fallen by this much. */
const MIN_GROWTH = 0.1

/** Whether τ has come down from far above to where the first climb began, and is still falling. */
function hasJoinedFirstClimb(
  { design: { at }, values, laplaceGradient }: LoadedKernel,
  start: Float64Array,
): boolean {
  return (
    start[at.tauSquared] > (2 * START_TAU) ** 2 &&
    values[at.tauSquared] < START_TAU ** 2 &&
    laplaceGradient[at.tauSquared] > 0
  )
}

/** A point that beats `best`, if the probe leads to one. */
export function followBriefly(
  likelihood: LoadedKernel,
  { start, held }: Probe,
  best: LocalOptimum,
): Float64Array | null {
  const isOfTau = held === likelihood.design.at.tauSquared
  const climb = new Climb(likelihood, start, { hold: [held] })
  const hasWon = (): boolean => climb.logLik > best.logLik + SAME_OPTIMUM
  const isDecided = (isHeld: boolean): boolean => {
    if (hasWon()) return true
    if (isOfTau && hasJoinedFirstClimb(likelihood, start)) return true
    const lag = best.logLik - climb.logLik
    const gain = climb.gainWith()
    const { times, plus } = isHeld ? REACH[isOfTau ? 'tauHeld' : 'omegaHeld'] : REACH.free
    if (lag > times * (isHeld ? climb.gainWith(held, start[held]) : gain) + plus) return true
    return (
      !isOfTau &&
      gain > WAY_BACK.shareOfLag * lag &&
      climb.gainAt(best.values) > WAY_BACK.shareOfGain * gain - WAY_BACK.slack
    )
  }
  if (climb.run(isOfTau ? SETTLED.tau : SETTLED.omega, MAX_STEPS, () => isDecided(true)) === 'converged') {
    climb.release()
    climb.run(SAME_OPTIMUM, MAX_STEPS, () => isDecided(false))
  }
  return hasWon() ? climb.point() : null
}

/**
 * At τ's bound the cohorts often grow along the ridge, and a peak with a large τ has them small again. A brief probe
 * would not get that far. So if they have grown since the first start, it takes the sizes and q from there.
 */
export function withSmallerStock(
  { design: { at, hasCatch } }: LoadedKernel,
  peak: Float64Array,
  firstStart: Float64Array,
): Float64Array {
  let growth = 0
  for (let variable = at.logQ; variable < at.logSize; variable++)
    growth += firstStart[variable] - peak[variable]
  if (!hasCatch || growth < MIN_GROWTH * (at.logSize - at.logQ)) return peak
  const point = copyOf(peak)
  point.set(firstStart.subarray(at.logQ), at.logQ)
  point.set(firstStart.subarray(at.M, at.tauSquared), at.M)
  return point
}
