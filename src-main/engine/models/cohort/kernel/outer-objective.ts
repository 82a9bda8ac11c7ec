import { Mode } from '../../../laplace/kernel/mode'
import {
  addScaled,
  clear,
  copy,
  dot,
  integers,
  Integers,
  LOG_TWO_PI,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'
import { LaplaceGradient } from './laplace-gradient'
import { evaluatePhaseOne } from './phase-one'
import { Variables } from './variables'

/** The inner Newton decrement is held to the gain that the outer step expects, within these limits. */
const MIN_DECREMENT: f64 = 1e-9
const MAX_DECREMENT: f64 = 0.5
/** A decrement shows a gain safely if it is this share of it. */
const DECREMENT_PER_GAIN: f64 = 0.2
/** A step with no new H may start from this many times the tolerance, and must leave no more than this share. */
const SAME_FACTOR_REACH: f64 = 100
const SAME_FACTOR_RATE: f64 = 0.1
const MAX_NEWTON_STEPS = 100

/** What `Climb` minimises: minus the Laplace approximation or, in phase I, the likelihood with no random effects. */
export class OuterObjective {
  variables: Variables
  hasCatch: bool
  /** The parameters that the search moves. Of those that are tied, only the first is here: their leader. */
  free: Integers
  /** By variable, and 0 at all but the free. */
  gradient: Vector
  effectiveYears: f64 = 0
  isPhaseOne: bool = false
  evaluations: i32 = 0
  gradients: i32 = 0

  private joint: Joint
  private hessian: Hessian
  private mode: Mode
  private laplace: LaplaceGradient
  private minLogSigma: f64 = 0
  private freeInPhaseOne: Integers
  private freeInPhaseTwo: Integers
  /** By variable; -1 if it is a random effect or fixed. */
  private leaderOf: Integers
  private summed: Vector
  /** How far the mode has moved since H was factored. */
  private sinceFactor: Vector
  /** The Newton decrement that would leave as much error as the last evaluation has. */
  private roughness: f64 = 0

  constructor(
    joint: Joint,
    hessian: Hessian,
    mode: Mode,
    laplace: LaplaceGradient,
    integratedSlotOf: Integers,
  ) {
    const variables = joint.variables
    const leaderOf = integers(variables.count, -1)
    const leaderOfSlot = integers(variables.count, -1)
    const inPhaseOne = integers(variables.count, 0)
    const inPhaseTwo = integers(variables.count, 0)
    let phaseOneCount = 0
    let phaseTwoCount = 0
    for (let v = variables.yearCount; v < variables.count; v++) {
      const slot = variables.slotOf[v]
      if (slot < 0) continue
      if (leaderOfSlot[slot] < 0) {
        leaderOfSlot[slot] = v
        if (!variables.isVariance(v)) inPhaseOne[phaseOneCount++] = v
        if (integratedSlotOf[v] < 0) inPhaseTwo[phaseTwoCount++] = v
      }
      leaderOf[v] = leaderOfSlot[slot]
    }
    const free = inPhaseTwo.slice<Integers>(0, phaseTwoCount)
    this.variables = variables
    this.hasCatch = !joint.cohorts.isLinear
    this.joint = joint
    this.hessian = hessian
    this.mode = mode
    this.sinceFactor = vector(variables.count)
    this.laplace = laplace
    this.leaderOf = leaderOf
    this.freeInPhaseOne = inPhaseOne.slice<Integers>(0, phaseOneCount)
    this.freeInPhaseTwo = free
    this.free = free
    this.gradient = vector(variables.count)
    this.summed = vector(variables.count)
  }

  choosePhase(isPhaseOne: bool, minLogSigma: f64): void {
    this.isPhaseOne = isPhaseOne
    this.minLogSigma = minLogSigma
    this.free = isPhaseOne ? this.freeInPhaseOne : this.freeInPhaseTwo
    this.evaluations = this.gradients = 0
    this.copyTies()
  }

  copyTies(): void {
    const values = this.variables.values
    const leaderOf = this.leaderOf
    for (let v = this.variables.yearCount; v < leaderOf.length; v++)
      if (leaderOf[v] >= 0) values[v] = values[leaderOf[v]]
  }

  /** At the kernel's point, accurately enough to show a decrease of `gain`. Infinity if it is infeasible. */
  evaluate(gain: f64): f64 {
    if (this.isPhaseOne) {
      const value = evaluatePhaseOne(this.joint, this.minLogSigma)
      this.gather(this.joint.gradient)
      return value
    }
    this.evaluations++
    const value = this.findMode(min(max(gain, MIN_DECREMENT), MAX_DECREMENT))
    if (value == Infinity) return value
    this.gradients++
    const correction = this.laplace.update() + this.laplace.volumeChange(this.sinceFactor)
    this.gather(this.laplace.gradient)
    this.effectiveYears = this.laplace.effectiveYears()
    // The seed's column for τ² is ε / τ², which magnifies any error in the mode. So it takes the unused step.
    const values = this.variables.values
    addScaled(values, 0, 1, this.mode.step, 0, values.length)
    this.joint.years.multiply(values, 0, this.joint.years.pull)
    return value + correction
  }

  /** The least decrease that the last evaluation was in fact accurate enough to show. */
  accuracy(): f64 {
    return this.isPhaseOne ? 0 : this.roughness / DECREMENT_PER_GAIN
  }

  /**
   * H changes far more slowly than the residuals do. So the last Newton step is taken without a new H, and the slope of
   * log det H makes up for that, as it does for the step that is left unused.
   */
  private findMode(tolerance: f64): f64 {
    const mode = this.mode
    const joint = this.joint
    const values = this.variables.values
    clear(this.sinceFactor)
    const value = mode.find(SAME_FACTOR_REACH * tolerance, 0, MAX_NEWTON_STEPS)
    const decrement = mode.decrement
    this.roughness = decrement
    if (value == Infinity || decrement <= tolerance) return value

    copy(this.sinceFactor, mode.step)
    addScaled(values, 0, 1, mode.step, 0, values.length)
    const density = joint.evaluate()
    if (density < Infinity) {
      const matrix = this.hessian.matrix
      this.hessian.solve(joint.gradient, mode.step)
      mode.decrement = -dot(joint.gradient, 0, mode.step, 0, values.length)
      this.roughness = max(mode.decrement, decrement / SAME_FACTOR_REACH)
      const volume = matrix.halfLogDeterminant() - 0.5 * f64(matrix.size) * LOG_TWO_PI
      if (mode.decrement <= min(tolerance, SAME_FACTOR_RATE * decrement))
        return density + volume - 0.5 * mode.decrement
    }
    if (!(mode.decrement < decrement)) addScaled(values, 0, -1, this.sinceFactor, 0, values.length)
    clear(this.sinceFactor)
    const exact = mode.find(tolerance, 0, MAX_NEWTON_STEPS)
    this.roughness = mode.decrement
    return exact
  }

  private gather(byVariable: Vector): void {
    const gradient = this.gradient
    const leaderOf = this.leaderOf
    const free = this.free
    const summed = this.summed
    clear(summed)
    for (let v = this.variables.yearCount; v < leaderOf.length; v++)
      if (leaderOf[v] >= 0) summed[leaderOf[v]] += byVariable[v]
    clear(gradient)
    for (let k = 0; k < free.length; k++) gradient[free[k]] = summed[free[k]]
  }
}
