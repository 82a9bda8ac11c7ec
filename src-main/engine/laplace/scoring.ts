/**
 * The quasi-Newton search for a likelihood with few parameters, many of them variances. Its matrix starts as the whole
 * average information, so each step can be the best one within the bounds and the safe moves. Several variances then
 * reach their bounds at once, where a search along one direction stops at each in turn.
 */
import { minimiseInBox, type QuadraticMinimum } from '../optimise/box-quadratic'
import type { Exit, Method } from '../optimise/driver'
import { MAX_TRIALS, shortened, STALL_ALLOWANCE, SUFFICIENT_DECREASE } from '../optimise/backtracking'
import type { SeededProblem } from '../optimise/seeded-quasi-newton'
import { copyOf, dot, zeros } from '../optimise/vectors'
import { learnFrom, moveFor, stepFor, times, type Curvature } from './curvature'
import type { OuterSearch } from './outer-search'
import type { LaplaceProblem } from './problem'
import { accuracyOf, MAX_RIDGE, MIN_RIDGE } from './seeded-likelihood'

/** The information is worked out afresh after this many steps, or once they have gained this much. */
const SEED_LIFE = { steps: 16, gain: 0.2 }
/** Before its first step, a search is taken to have this much to gain. */
const FIRST_GAIN = 3
/** A value that proves too rough is found again to this share of the gain that it must show. */
const REFINEMENT = 0.1
/** A trial that loses this much has failed, however rough its value, so it needs no gradient. */
const PLAIN_LOSS = 1
/** A search may yet gain this many times what its next step promises. */
const HOPE = 8
/**
 * A search is on its way back to a known optimum if less than `gain` is left, and its step ends so near that the rest of
 * the way would gain less than `share` of that, plus `slack`.
 */
const RETURNING = { gain: 1, share: 0.3, slack: 0.02 }

interface Step extends QuadraticMinimum {
  curvature: Curvature
  /** Whether a safe move, and not a bound, has cut it short. */
  isCapped: boolean
}

export class Scoring implements Method {
  readonly x: Float64Array
  value: number
  curvature?: Curvature
  /** Whether it ended short of its optimum, by one of the short cuts. */
  hasGivenUp = false
  private readonly gradient: Float64Array
  private sinceSeed = { steps: 1, gain: 0 }
  /** The smallest decrease that the current value and gradient are accurate enough to show. */
  private accuracy: number

  constructor(
    private readonly likelihood: LaplaceProblem,
    private readonly curvatureHere: NonNullable<LaplaceProblem['curvature']>,
    private readonly search: OuterSearch,
    private readonly evaluate: SeededProblem['evaluate'],
    start: Float64Array,
  ) {
    this.x = copyOf(start)
    this.gradient = zeros(start.length)
    this.value = evaluate(this.x, this.gradient, FIRST_GAIN)
    this.accuracy = accuracyOf(likelihood)
    const { curvature } = search
    if (curvature)
      this.curvature = { ...curvature, matrix: curvature.matrix.slice(), spans: curvature.spans.slice() }
  }

  step(): Exit | null {
    const { gainTolerance } = this.search
    const step = this.stepOnOldSeed() ?? this.stepOnNewSeed()
    if (!step) return 'no-descent'
    const { gain } = step
    const isAccurate = this.accuracy <= STALL_ALLOWANCE * Math.max(gain, gainTolerance)
    if (gain < gainTolerance) return isAccurate ? 'converged' : this.reevaluate(gainTolerance)
    this.hasGivenUp = -this.value + HOPE * gain < (this.search.toBeat ?? -Infinity) || this.isReturning(step)
    if (this.hasGivenUp) return 'converged'
    if (this.searchLine(step, isAccurate ? MAX_TRIALS : 1)) return null

    const hasMoreToTry = !isAccurate || this.sinceSeed.steps > 0
    if (isAccurate) this.curvature = undefined
    const exit = this.reevaluate(gain)
    if (exit || hasMoreToTry) return exit
    return gain < STALL_ALLOWANCE * gainTolerance ? 'converged' : 'no-descent'
  }

  private isReturning({ step, gain, isCapped, curvature }: Step): boolean {
    const { known, toBeat = -Infinity } = this.search
    if (!known || isCapped || gain > RETURNING.gain || -this.value > toBeat) return false
    const { variableOf } = this.likelihood.map
    const left = step.map(
      (one, slot) => this.x[slot] + moveFor(curvature, slot, one) - known[variableOf[slot]],
    )
    return 0.5 * dot(left, times(curvature, left)) < RETURNING.share * gain + RETURNING.slack
  }

  private reevaluate(gain: number): Exit | null {
    this.value = this.evaluate(this.x, this.gradient, gain)
    this.accuracy = Math.min(accuracyOf(this.likelihood), gain)
    return Number.isFinite(this.value) ? null : 'no-descent'
  }

  private stepOnOldSeed(): Step | null {
    const { curvature, sinceSeed } = this
    const isFresh = sinceSeed.steps < SEED_LIFE.steps && sinceSeed.gain <= SEED_LIFE.gain
    return curvature && isFresh ? this.bestStep(curvature) : null
  }

  /** The exact Hessian is already factored, but only Gauss-Newton's is sure to give a positive information. */
  private stepOnNewSeed(): Step | null {
    const withRidge = (curvature: Curvature, ridge: number): Step | null => {
      for (let at = 0; at < curvature.matrix.length; at += this.x.length + 1) curvature.matrix[at] += ridge
      return this.bestStep(curvature)
    }
    let step = withRidge(this.curvatureHere(true), MIN_RIDGE)
    if (!step) {
      const curvature = this.curvatureHere(false)
      for (let ridge = MIN_RIDGE; !step && ridge < MAX_RIDGE; ridge *= 100) step = withRidge(curvature, ridge)
    }
    this.curvature = step?.curvature
    this.sinceSeed = { steps: 0, gain: 0 }
    return step
  }

  private bestStep(curvature: Curvature): Step | null {
    const { x, search } = this
    const { hints, map } = this.likelihood
    const [down, up] = [-1, 1].map((sign) => {
      const bounds = sign < 0 ? search.lower : search.upper
      const room = x.map((value, slot) => sign * (bounds[slot] - value))
      const safe = x.map((value, slot) => hints.longestMove(map.variableOf[slot], value, sign))
      return {
        side: room.map((length, slot) => stepFor(curvature, slot, sign * Math.min(length, safe[slot]))),
        isCap: (slot: number): boolean => safe[slot] < room[slot],
      }
    })
    const minimum = minimiseInBox(curvature.matrix, this.gradient, down.side, up.side)
    if (!minimum) return null
    const isCapped = [down, up].some(({ side, isCap }) =>
      minimum.step.some((one, slot) => one === side[slot] && isCap(slot)),
    )
    return { ...minimum, curvature, isCapped }
  }

  private searchLine({ step, gain, curvature }: Step, maxTrials: number): boolean {
    const { x, gradient, sinceSeed } = this
    const { lower, upper, gainTolerance } = this.search
    const [trial, trialGradient] = [zeros(x.length), zeros(x.length)]
    for (let trials = 0, length = 1; trials < maxTrials; trials++) {
      // A short step gains little, which a rough value here could hide.
      const isTooRough = trials > 0 && this.accuracy > Math.max(length * gain, gainTolerance)
      if (isTooRough && this.reevaluate(REFINEMENT * length * gain)) return false
      const linearGain = -length * dot(gradient, step)
      if (!(linearGain > 0)) return false
      for (let slot = 0; slot < x.length; slot++) {
        const move = moveFor(curvature, slot, length * step[slot])
        // Rounding could leave a step to a bound just short of it.
        const reach = x[slot] + (1 + 1e-9) * move
        trial[slot] = reach <= lower[slot] ? lower[slot] : reach >= upper[slot] ? upper[slot] : x[slot] + move
      }
      const fall = this.value - this.evaluate(trial, trialGradient, length * gain, this.value + PLAIN_LOSS)
      if (!(fall >= SUFFICIENT_DECREASE * linearGain)) {
        length = shortened(length, -fall, linearGain)
        continue
      }
      learnFrom(
        curvature,
        trial.map((to, slot) => to - x[slot]),
        trialGradient.map((slope, slot) => slope - gradient[slot]),
      )
      this.sinceSeed = { steps: sinceSeed.steps + 1, gain: sinceSeed.gain + fall }
      x.set(trial)
      gradient.set(trialGradient)
      this.value -= fall
      this.accuracy = Math.min(accuracyOf(this.likelihood), gain)
      return true
    }
    return false
  }
}
