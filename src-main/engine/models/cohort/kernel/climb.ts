import {
  addScaled,
  clear,
  copy,
  dot,
  integers,
  Integers,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { OuterObjective } from './outer-objective'
import { QuadraticModel } from './quadratic-model'
import { Seed } from './seed'
import { Variables } from './variables'

/** What `step` returns. */
const GOING_ON = 0
const CONVERGED = 1
const STALLED = 2

/** The seed is rebuilt after this many steps, or after one that gains more than this. */
const MEMORY = 6
const GAIN_THAT_STALES_SEED: f64 = 0.5
const GAIN_THAT_STALES_PHASE_ONE: f64 = 10
const SMALL_GAIN: f64 = 1e-3
const SUFFICIENT_DECREASE: f64 = 1e-4
const MAX_TRIALS = 25
/** A value may be this many times rougher than the gain that it is to show: its error is of second order. */
const ROUGHNESS: f64 = 100
/** Adding this to the seed's diagonal holds a parameter still. */
const PIN: f64 = 1e30
/** The seed can do without year effects whose variance is below this share of σ². */
const NEGLIGIBLE_YEAR_EFFECT: f64 = 1e-3
const MIN_RIDGE: f64 = 1e-7
const MAX_RIDGE: f64 = 1e20
/** The longest safe moves: of a log size or log q, of log σ, and of ρ. */
const LOG_SIZE_STEP: f64 = 2
const LOG_SIGMA_STEP: f64 = 1
const RHO_STEP: f64 = 0.5
/** The seed is damped so that no cohort would move further than this by itself. Phase I allows such moves. */
const DAMPED_LOG_SIZE_STEP: f64 = 4
/**
 * τ² may lose this share in a step, or it could leap an inner peak and land on its bound. Once the data determine
 * fewer years than this, the objective is too nearly straight in τ² to hide a peak.
 */
const MAX_TAU_SQUARED_FALL: f64 = 0.85
const FEW_EFFECTIVE_YEARS: f64 = 2
/** Survivors may leap down their tail once a step gains less than this, if their log is falling by this much a step. */
const SETTLED_GAIN: f64 = 0.1
const TAIL_MOVE: f64 = 0.3
/** On a tail the slope in the survivors themselves is steady: it changes by less than this factor in a step. */
const STEADY: f64 = 1.2
/** Survivors with a slope below this are far down their tail. */
const TAIL_SLOPE: f64 = 1e-4

/**
 * The outer search: BFGS with bounds, starting from the seed.
 *
 * In the seed's own coordinates (see `Seed.splitOffVariances`), BFGS never leaves the span of the variances and of
 * the gradients that it has met. So its whole matrix is a small dense one over that span, where the variances' bounds
 * are met exactly. A variance can then reach its bound, be held or be released with no new factor, and all that
 * has been learnt is kept. Going back from those coordinates also predicts how the mode moves.
 */
export class Climb {
  /** By variable. Equal bounds hold a parameter; they may change between steps. Tied ones use their leader's. */
  lower: Vector
  upper: Vector
  value: f64 = 0
  /** The point reached, and the planned step from it, by variable. */
  point: Vector
  direction: Vector

  private objective: OuterObjective
  private variables: Variables
  private seed: Seed
  private model: QuadraticModel
  private gradient: Vector
  private damping: Vector
  private masked: Vector
  /** Orthonormal, one after another: the span of the gradients, but for the variances. */
  private basis: Vector
  private slopeChange: Vector
  /** By entry of the model: its variance. */
  private varianceOf: Integers
  /** By variable: whether the seed was factored with it held. */
  private isPinned: Integers
  private stepsOnSeed: i32 = 0
  private trustsExactSeed: bool = false
  private isExact: bool = false
  private gain: f64 = 0
  /** The least gain that the value and gradient are accurate enough to show. */
  private accuracy: f64 = 0
  /** By variable: whether, by the last step, a cohort's slope in its survivors would still be positive at 0. */
  private isOnTail: Integers

  constructor(objective: OuterObjective, seed: Seed, lower: Vector, upper: Vector) {
    const variables = objective.variables
    const layout = seed.full.layout
    const varianceCount = layout.size - layout.firstVarianceRow
    this.objective = objective
    this.variables = variables
    this.seed = seed
    this.model = new QuadraticModel(varianceCount + MEMORY + 1)
    this.lower = lower
    this.upper = upper
    this.point = vector(variables.count)
    this.direction = vector(variables.count)
    this.gradient = vector(variables.count)
    this.damping = vector(variables.count)
    this.masked = vector(variables.count)
    this.isOnTail = integers(variables.count, 0)
    this.basis = vector((MEMORY + 1) * layout.firstVarianceRow)
    this.slopeChange = vector(varianceCount + MEMORY + 1)
    this.varianceOf = integers(varianceCount, 0)
    this.isPinned = integers(variables.count, 0)
    for (let v = variables.firstLogQ - 1; v >= variables.tauSquared; v--) {
      if (layout.rowOf[v] >= 0) this.varianceOf[layout.rowOf[v] - layout.firstVarianceRow] = v
    }
  }

  /** Starts from the kernel's current point. Far from an optimum, Gauss and Newton's is the safer seed. */
  begin(isNearOptimum: bool): void {
    this.trustsExactSeed = isNearOptimum
    this.stepsOnSeed = MEMORY
    this.isOnTail.fill(0)
    this.arriveAt(this.objective.evaluate(1))
  }

  /** Chooses the next step, and returns the gain that it expects of it. */
  plan(): f64 {
    if (this.stepsOnSeed >= MEMORY || this.pinsHaveChanged()) this.restart(false)
    for (let isSettled = false; !isSettled;) {
      this.limitVariances(this.lower, this.upper)
      this.limitToSafeMoves()
      this.gain = this.model.minimise()
      this.fillDirection()
      isSettled = !this.pinWhatIsBlocked()
      if (!isSettled) this.restart(true)
    }
    return this.gain
  }

  /** After `plan`: the gain that the model expects with the variances anywhere between these, however far. */
  gainWithin(lower: Vector, upper: Vector): f64 {
    const model = this.model
    copy(this.slopeChange, model.step)
    this.limitVariances(lower, upper)
    const gain = model.minimise()
    copy(model.step, this.slopeChange)
    return gain
  }

  /** Takes the planned step, unless it would gain less than `tolerance`. */
  step(tolerance: f64): i32 {
    const gain = this.gain
    const isAccurate = this.accuracy <= ROUGHNESS * max(gain, tolerance)
    if (gain < tolerance) return isAccurate ? CONVERGED : this.refine(tolerance)
    if (this.searchLine(tolerance, isAccurate ? MAX_TRIALS : 1)) return GOING_ON
    const hasMoreToTry = !isAccurate || this.stepsOnSeed > 0
    const status = this.refine(gain)
    return hasMoreToTry ? status : STALLED
  }

  /** Evaluates the point again, well enough to show this gain. */
  private refine(gain: f64): i32 {
    copy(this.variables.values, this.point)
    this.arriveAt(this.objective.evaluate(gain))
    this.stepsOnSeed = MEMORY
    return isFinite(this.value) ? GOING_ON : STALLED
  }

  private arriveAt(value: f64): void {
    this.value = value
    this.accuracy = this.objective.accuracy()
    copy(this.point, this.variables.values)
    copy(this.gradient, this.objective.gradient)
  }

  /** Whether it is on a bound, and this move would not take it inside. */
  private isBlocked(v: i32, move: f64): bool {
    return (this.point[v] <= this.lower[v] && move <= 0) || (this.point[v] >= this.upper[v] && move >= 0)
  }

  /** The model keeps the variances in bounds. Survivors far down their tail barely touch the rest, and just stop. */
  private needsPin(v: i32): bool {
    if (v >= this.variables.firstLogSize)
      return abs(this.gradient[v]) > TAIL_SLOPE || this.point[v] >= this.upper[v]
    return !this.variables.isVariance(v)
  }

  private pinsHaveChanged(): bool {
    const free = this.objective.free
    for (let k = 0; k < free.length; k++) {
      const v = free[k]
      const isBlocked = this.isBlocked(v, -this.gradient[v])
      if (this.isPinned[v] ? !isBlocked : isBlocked && this.needsPin(v)) return true
    }
    return false
  }

  /** Pins what the direction would take out of bounds, though its own slope would not. */
  private pinWhatIsBlocked(): bool {
    const free = this.objective.free
    let hasPinned = false
    for (let k = 0; k < free.length; k++) {
      const v = free[k]
      if (this.isPinned[v]) this.direction[v] = 0
      else if (this.isBlocked(v, this.direction[v])) {
        if (this.needsPin(v)) {
          this.isPinned[v] = 1
          hasPinned = true
        } else this.direction[v] = 0
      }
    }
    return hasPinned
  }

  /** Starts the model afresh from the seed, which is rebuilt if the point has moved. */
  private restart(keepsPins: bool): void {
    const variables = this.variables
    const free = this.objective.free
    const isPhaseOne = this.objective.isPhaseOne
    if (this.stepsOnSeed > 0) {
      this.isExact = this.trustsExactSeed
      this.trustsExactSeed = true
      this.seed.assemble(this.isExact, isPhaseOne, NEGLIGIBLE_YEAR_EFFECT)
    }
    for (let k = 0; k < free.length && !keepsPins; k++) {
      const v = free[k]
      this.isPinned[v] = i32(!variables.isVariance(v) && this.isBlocked(v, -this.gradient[v]))
    }
    for (let ridge = MIN_RIDGE; ridge < MAX_RIDGE;) {
      this.damping.fill(ridge, variables.yearCount)
      for (let k = 0; k < free.length; k++) this.damping[free[k]] += this.dampingOf(free[k])
      if (this.seed.factor(this.damping)) break
      if (this.isExact) this.seed.assemble(false, isPhaseOne, NEGLIGIBLE_YEAR_EFFECT)
      else ridge *= 100
      this.isExact = false
    }
    this.seed.splitOffVariances(this.gradient, this.model)
    this.stepsOnSeed = 0
    this.takeInGradient()
  }

  /** Survivors and ρ can lie on flat tails, where an undamped step would dwarf all the others. */
  private dampingOf(v: i32): f64 {
    if (this.isPinned[v]) return PIN
    if (v == this.variables.rho) return abs(this.gradient[v]) / RHO_STEP
    return v >= this.variables.firstLogSize && this.objective.hasCatch
      ? abs(this.gradient[v]) / DAMPED_LOG_SIZE_STEP
      : 0
  }

  /** Gives the model its slope, and one more entry for what is new in the gradient. Keeps the change in the slope. */
  private takeInGradient(): void {
    const model = this.model
    const hessian = this.seed.hessian
    const length = hessian.layout.firstVarianceRow
    const varianceCount = model.boundedCount
    const whitened = hessian.byRow
    const masked = this.masked
    copy(masked, this.gradient)
    for (let v = this.variables.firstLogSize; v < masked.length; v++)
      if (this.isBlocked(v, -masked[v])) masked[v] = 0
    hessian.beginSolve(masked)
    for (let i = 0; i < varianceCount; i++) this.setSlope(i, -whitened[length + i])
    for (let i = varianceCount; i < model.size; i++) {
      const start = (i - varianceCount) * length
      const along = dot(this.basis, start, whitened, 0, length)
      addScaled(whitened, 0, -along, this.basis, start, length)
      this.setSlope(i, -along)
    }
    const norm = Math.sqrt(dot(whitened, 0, whitened, 0, length))
    if (!(norm > 1e-9) || model.size - varianceCount == length) return
    const start = (model.size - varianceCount) * length
    const reciprocal = 1 / norm
    for (let row = 0; row < length; row++) this.basis[start + row] = reciprocal * whitened[row]
    model.extend()
    this.setSlope(model.size - 1, -norm)
  }

  private setSlope(i: i32, slope: f64): void {
    this.slopeChange[i] = slope - this.model.slope[i]
    this.model.slope[i] = slope
  }

  private limitVariances(lower: Vector, upper: Vector): void {
    const model = this.model
    const isHeld = this.objective.isPhaseOne
    for (let i = 0; i < model.boundedCount; i++) {
      const v = this.varianceOf[i]
      model.lower[i] = isHeld ? 0 : lower[v] - this.point[v]
      model.upper[i] = isHeld ? 0 : upper[v] - this.point[v]
    }
  }

  private limitToSafeMoves(): void {
    const variables = this.variables
    const model = this.model
    for (let i = 0; i < model.boundedCount; i++) {
      const v = this.varianceOf[i]
      if (v == variables.tauSquared) {
        if (this.objective.effectiveYears > FEW_EFFECTIVE_YEARS)
          model.lower[i] = max(model.lower[i], -MAX_TAU_SQUARED_FALL * this.point[v])
      } else if (v < variables.firstOmegaSquared) {
        const longest = v == variables.rho ? RHO_STEP : LOG_SIGMA_STEP
        model.lower[i] = max(model.lower[i], -longest)
        model.upper[i] = min(model.upper[i], longest)
      }
    }
  }

  private fillDirection(): void {
    const model = this.model
    const hessian = this.seed.hessian
    const length = hessian.layout.firstVarianceRow
    const varianceCount = model.boundedCount
    const byRow = hessian.byRow
    clear(byRow)
    for (let i = 0; i < varianceCount; i++) byRow[length + i] = model.step[i]
    for (let i = varianceCount; i < model.size; i++)
      addScaled(byRow, 0, model.step[i], this.basis, (i - varianceCount) * length, length)
    hessian.finishSolve(this.direction)
    if (this.objective.isPhaseOne) this.direction.fill(0, 0, this.variables.yearCount)
  }

  /** The largest safe share of the step. */
  private longestLength(): f64 {
    const variables = this.variables
    const free = this.objective.free
    const longestLog = this.objective.isPhaseOne ? DAMPED_LOG_SIZE_STEP : LOG_SIZE_STEP
    let length: f64 = 1
    for (let k = 0; k < free.length; k++) {
      const v = free[k]
      const move = this.direction[v]
      let room = v >= variables.firstLogQ && this.objective.hasCatch ? longestLog : Infinity
      if (this.needsPin(v) || move > 0)
        room = min(room, abs((move < 0 ? this.lower[v] : this.upper[v]) - this.point[v]))
      if (room < length * abs(move)) length = room / abs(move)
    }
    return length
  }

  /** Puts the kernel this far along the direction. A parameter that ends within rounding of a bound is put on it. */
  moveAlong(length: f64, movesMode: bool): void {
    const values = this.variables.values
    const free = this.objective.free
    copy(values, this.point)
    if (movesMode) addScaled(values, 0, length, this.direction, 0, values.length)
    for (let k = 0; k < free.length; k++) {
      const v = free[k]
      const move = length * this.direction[v]
      const reach = this.point[v] + move * (1 + 1e-12)
      values[v] =
        reach <= this.lower[v] ? this.lower[v] : reach >= this.upper[v] ? this.upper[v] : this.point[v] + move
    }
    this.objective.copyTies()
  }

  /**
   * Near size 0 the objective is linear in a cohort's survivors, so in their log it is an endless tail, down which
   * Newton's method creeps. Once the rest has settled, survivors whose slope would still be positive at 0 go
   * straight to their bound.
   */
  private leapDownTails(): bool {
    if (this.gain > SETTLED_GAIN) return false
    let hasLeapt = false
    for (let v = this.variables.firstLogSize; v < this.point.length; v++) {
      if (!(this.isOnTail[v] && this.direction[v] < -TAIL_MOVE && this.lower[v] > -Infinity)) continue
      this.variables.values[v] = this.lower[v]
      hasLeapt = true
    }
    return hasLeapt
  }

  private watchTails(): void {
    const values = this.variables.values
    const gradient = this.objective.gradient
    for (let v = this.variables.firstLogSize; v < values.length; v++) {
      const move = values[v] - this.point[v]
      this.isOnTail[v] = 0
      if (move > -TAIL_MOVE || gradient[v] <= 0) continue
      // The slopes in the survivors, in units of their last number. A straight line through the two must stay above 0.
      const shrinkage = Math.exp(move)
      const before = this.gradient[v]
      const now = gradient[v] / shrinkage
      this.isOnTail[v] = i32(now < STEADY * before && now > STEADY * shrinkage * before)
    }
  }

  private searchLine(tolerance: f64, maxTrials: i32): bool {
    const objective = this.objective
    const model = this.model
    const slope = dot(model.slope, 0, model.step, 0, model.size)
    let length = this.longestLength()
    for (let trials = 0; trials < maxTrials; trials++) {
      this.moveAlong(length, true)
      const hasLeapt = trials == 0 && this.leapDownTails()
      let value = objective.evaluate(this.gain)
      if (value == Infinity && !objective.isPhaseOne) {
        // The predicted mode may be infeasible where the last one is not.
        this.moveAlong(length, false)
        value = objective.evaluate(this.gain)
      }
      const linearGain = -slope * length
      // A bound can be so near that the step to it gains less than rounding error.
      const isNegligible = trials == 0 && linearGain < tolerance && value < this.value + tolerance
      if (value <= this.value - SUFFICIENT_DECREASE * linearGain || isNegligible) {
        // A step that was cut back blames an old seed. With a new one, or near the end, it is BFGS that must learn.
        const blamesSeed = trials > 0 && this.stepsOnSeed > 0 && this.gain > SMALL_GAIN
        this.accept(value, length, hasLeapt || blamesSeed)
        return true
      }
      const parabolaShare = (0.5 * linearGain) / (value - this.value + linearGain)
      if (!hasLeapt) length *= isFinite(value) ? min(max(parabolaShare, 0.1), 0.5) : 0.3
    }
    return false
  }

  private accept(value: f64, length: f64, needsSeed: bool): void {
    const largeGain = this.objective.isPhaseOne ? GAIN_THAT_STALES_PHASE_ONE : GAIN_THAT_STALES_SEED
    const isStale = needsSeed || this.value - value > largeGain
    this.watchTails()
    this.arriveAt(value)
    this.stepsOnSeed = isStale ? MEMORY : this.stepsOnSeed + 1
    if (this.stepsOnSeed >= MEMORY) return
    this.takeInGradient()
    this.model.update(length, this.slopeChange)
  }
}
