import { MAX_TRIALS, shortened, STALL_ALLOWANCE, SUFFICIENT_DECREASE } from './backtracking'
import type { Exit, Method } from './driver'
import { addScaled, copyOf, dot, zeros } from './vectors'

/**
 * A function with bounds that can also supply an approximate Hessian, called the seed. The search uses it as the
 * initial matrix H₀ of L-BFGS. It has nothing to do with random seeds.
 */
export interface SeededProblem {
  readonly lower: Float64Array
  readonly upper: Float64Array
  /**
   * Returns the value at x and fills in its gradient, accurately enough to show a decrease of `gain`. x may have
   * extra entries whose gradient is always 0, such as a prediction of the inner mode. Only the seed moves those,
   * and this call may correct them in place. The gradient is not needed if the value is above `ceiling`.
   */
  evaluate(x: Float64Array, gradient: Float64Array, gain: number, ceiling?: number): number
  /** The least decrease that the last evaluation was in fact accurate enough to show. */
  accuracy(): number
  /** Builds the seed at the point last evaluated. */
  reseed(): void
  /** Factorises the seed over the variables that are not `held` on a bound. */
  factorSeed(gradient: Float64Array, held: Uint8Array): void
  /** vector ← seed⁻¹ vector */
  solveSeed(vector: Float64Array): void
  /** The largest multiple of `direction` that is safe to take from x in one step. */
  longestStep(x: Float64Array, direction: Float64Array): number
}

/**
 * The seed is rebuilt after MEMORY steps, or after one step that lowers the value by more than
 * GAIN_THAT_STALES_SEED.
 */
const MEMORY = 16
const GAIN_THAT_STALES_SEED = 2

/**
 * Whether a variable is on a bound and would move out. The bound is tested first, for speed, as that branch is the
 * more predictable.
 */
function isBlocked(x: number, move: number, lower: number, upper: number): boolean {
  return (x <= lower && move <= 0) || (x >= upper && move >= 0)
}

/**
 * Limited-memory BFGS with bounds, starting from the problem's approximate Hessian. It stops when the decrease that
 * it predicts is below `gainTolerance`.
 */
export class SeededQuasiNewton implements Method {
  readonly x: Float64Array
  value: number
  private readonly gradient: Float64Array
  private readonly trial: Float64Array
  private readonly trialGradient: Float64Array
  private readonly direction: Float64Array
  private readonly moves: Float64Array[] = []
  private readonly gradientChanges: Float64Array[] = []
  private readonly curvatures: number[] = []
  private readonly weights: number[] = []
  private readonly held: Uint8Array
  private pairCount = 0
  private stepsOnSeed = Infinity
  /** The smallest decrease that the current value and gradient are accurate enough to show. */
  private accuracy: number

  constructor(
    private readonly problem: SeededProblem,
    start: Float64Array,
    private readonly gainTolerance: number,
  ) {
    this.x = copyOf(start)
    this.gradient = zeros(start.length)
    this.trial = zeros(start.length)
    this.trialGradient = zeros(start.length)
    this.direction = zeros(start.length)
    this.held = new Uint8Array(start.length)
    this.value = problem.evaluate(this.x, this.gradient, 1)
    this.accuracy = problem.accuracy()
  }

  step(): Exit | null {
    if (this.hasConvergedOnOldSeed()) return 'converged'
    this.chooseDirection()
    const gain = -0.5 * dot(this.gradient, this.direction)
    const isAccurate = this.accuracy <= STALL_ALLOWANCE * Math.max(gain, this.gainTolerance)
    if (gain < this.gainTolerance) return isAccurate ? 'converged' : this.reevaluate(this.gainTolerance)
    if (this.searchLine(gain, isAccurate ? MAX_TRIALS : 1)) return null

    const hasMoreToTry = !isAccurate || this.stepsOnSeed > 0
    if (isAccurate) this.stepsOnSeed = Infinity
    const exit = this.reevaluate(gain)
    if (exit || hasMoreToTry) return exit
    return gain < STALL_ALLOWANCE * this.gainTolerance ? 'converged' : 'no-descent'
  }

  /**
   * A shortcut: if one Newton step has left nothing to gain, the old seed shows that, and no new one need be built.
   */
  private hasConvergedOnOldSeed(): boolean {
    if (this.stepsOnSeed < Infinity || this.pairCount !== 1 || this.accuracy > this.gainTolerance)
      return false
    const { x, gradient, held, problem } = this
    if (
      held.some((isHeld, i) => isHeld && !isBlocked(x[i], -gradient[i], problem.lower[i], problem.upper[i]))
    )
      return false
    this.applyInverse()
    return -dot(this.gradient, this.direction) < 1e-3 * this.gainTolerance
  }

  private reevaluate(gain: number): Exit | null {
    this.value = this.problem.evaluate(this.x, this.gradient, gain)
    this.accuracy = Math.min(this.problem.accuracy(), gain)
    return Number.isFinite(this.value) ? null : 'no-descent'
  }

  /** Holds a variable on its bound if the gradient, or else the direction, would take it outside. */
  private chooseDirection(): void {
    const { x, gradient, direction, held } = this
    const { lower, upper } = this.problem
    let heldChanged = false
    for (let i = 0; i < held.length; i++) {
      const hold = isBlocked(x[i], -gradient[i], lower[i], upper[i]) ? 1 : 0
      heldChanged ||= hold !== held[i]
      held[i] = hold
    }
    for (let mustRestart = heldChanged || this.stepsOnSeed >= MEMORY; ;) {
      if (mustRestart) this.restart()
      this.applyInverse()
      mustRestart = false
      for (let i = 0; i < held.length; i++) {
        if (held[i] || !isBlocked(x[i], direction[i], lower[i], upper[i])) continue
        held[i] = 1
        mustRestart = true
      }
      if (!mustRestart) return
    }
  }

  private restart(): void {
    if (this.stepsOnSeed > 0) this.problem.reseed()
    this.problem.factorSeed(this.gradient, this.held)
    this.stepsOnSeed = 0
    this.pairCount = 0
  }

  /** direction ← -H gradient, by the two-loop recursion. */
  private applyInverse(): void {
    const { direction, gradient, held, moves, gradientChanges, curvatures, weights } = this
    for (let i = 0; i < held.length; i++) direction[i] = held[i] ? 0 : -gradient[i]
    for (let k = this.pairCount - 1; k >= 0; k--) {
      weights[k] = dot(moves[k], direction) / curvatures[k]
      addScaled(direction, -weights[k], gradientChanges[k])
    }
    this.problem.solveSeed(direction)
    for (let i = 0; i < held.length; i++) if (held[i]) direction[i] = 0
    for (let k = 0; k < this.pairCount; k++) {
      addScaled(direction, weights[k] - dot(gradientChanges[k], direction) / curvatures[k], moves[k])
    }
  }

  /** Backtracks from the longest step that stays within the bounds. */
  private searchLine(gain: number, maxTrials: number): boolean {
    const { x, direction, trial, problem } = this
    const { lower, upper } = problem
    let length = Math.min(1, problem.longestStep(x, direction))
    let firstAtBound = -1
    for (let i = 0; i < x.length; i++) {
      const reach = x[i] + length * direction[i]
      if (direction[i] === 0 || (reach > lower[i] && reach < upper[i])) continue
      length = Math.min(length, ((direction[i] < 0 ? lower[i] : upper[i]) - x[i]) / direction[i])
      firstAtBound = i
    }

    for (let trials = 0; trials < maxTrials; trials++) {
      for (let i = 0; i < x.length; i++) {
        const moved = x[i] + length * direction[i]
        trial[i] = moved < lower[i] ? lower[i] : moved > upper[i] ? upper[i] : moved
      }
      // Put the variable that limits the step exactly on its bound, since rounding could leave it just short.
      if (trials === 0 && firstAtBound >= 0)
        trial[firstAtBound] = (direction[firstAtBound] < 0 ? lower : upper)[firstAtBound]
      const value = problem.evaluate(trial, this.trialGradient, gain)
      const linearGain = 2 * gain * length
      // A bound can be so near that the step to it gains less than rounding error.
      const isNegligible =
        trials === 0 && linearGain < this.gainTolerance && value < this.value + this.gainTolerance
      if (value <= this.value - SUFFICIENT_DECREASE * linearGain || isNegligible) {
        this.accept(value, Math.min(problem.accuracy(), gain))
        return true
      }
      length = shortened(length, value - this.value, linearGain)
    }
    return false
  }

  private accept(value: number, accuracy: number): void {
    const { x, gradient, trial, trialGradient, held } = this
    const move = (this.moves[this.pairCount] ??= zeros(x.length))
    const gradientChange = (this.gradientChanges[this.pairCount] ??= zeros(x.length))
    let linearGain = 0
    for (let i = 0; i < x.length; i++) {
      move[i] = trial[i] - x[i]
      gradientChange[i] = held[i] ? 0 : trialGradient[i] - gradient[i]
      linearGain -= move[i] * gradient[i]
      x[i] = trial[i]
      gradient[i] = trialGradient[i]
    }
    const curvature = dot(move, gradientChange)
    if (curvature > 1e-6 * linearGain) this.curvatures[this.pairCount++] = curvature
    this.stepsOnSeed = this.value - value > GAIN_THAT_STALES_SEED ? Infinity : this.stepsOnSeed + 1
    this.value = value
    this.accuracy = accuracy
  }
}
