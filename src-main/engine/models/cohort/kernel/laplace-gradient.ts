import { addScaled, clear, copy, dot, vector, Vector } from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'
import { Mode } from '../../../laplace/kernel/mode'
import { SelectedInverse } from './selected-inverse'

/**
 * The exact gradient of minus the Laplace approximation (3). With u the variables that are integrated out,
 *
 *     d/dθ = ∂(F + G)/∂θ + v ∂²F/∂u∂θ,   v = -S ∂(F + G)/∂u
 *
 * where v carries the mode's own movement, and also the Newton step that an inexact mode left unused.
 */
export class LaplaceGradient {
  /** By variable; it has no meaning at those that are integrated out. */
  gradient: Vector
  selectedInverse: SelectedInverse

  private joint: Joint
  private hessian: Hessian
  private mode: Mode
  /** ∂G by variable. */
  private volumeSlope: Vector
  /** -S ∂G/∂u */
  private drift: Vector
  private direction: Vector
  private tangent: Vector
  private change: Vector
  private nodeSlope: Vector
  private ySlope: Vector
  private meanChange: Vector
  private weighted: Vector
  private squares: Vector
  private squaredSums: Vector
  private yearSquares: Vector
  private yearProducts: Vector

  constructor(joint: Joint, hessian: Hessian, mode: Mode) {
    const count = joint.variables.count
    const nodeCount = joint.cohorts.nodeCount
    this.joint = joint
    this.hessian = hessian
    this.mode = mode
    this.selectedInverse = new SelectedInverse(joint, hessian)
    this.gradient = vector(count)
    this.volumeSlope = vector(count)
    this.drift = vector(count)
    this.direction = vector(count)
    this.tangent = vector(count)
    this.change = vector(nodeCount)
    this.nodeSlope = vector(nodeCount)
    this.ySlope = vector(nodeCount)
    this.meanChange = vector(joint.surveys.residual.length)
    this.weighted = vector(joint.surveys.residual.length)
    this.squares = vector(joint.surveys.count)
    this.squaredSums = vector(joint.surveys.groupStart.length)
    this.yearSquares = vector(joint.years.count)
    this.yearProducts = vector(joint.years.count)
  }

  /** Call after `Mode.find`. Returns what its value lacks because log det H was taken short of the mode. */
  update(): f64 {
    const joint = this.joint
    const surveys = joint.surveys
    const gradient = this.gradient
    this.selectedInverse.update()
    this.startMoments()
    clear(gradient)
    // With no catch, H depends on the variances alone and the mode is exact.
    const correction = joint.cohorts.isLinear ? 0 : this.addCurvatureTerms()
    addScaled(gradient, 0, 1, joint.gradient, 0, gradient.length)

    surveys.setVarianceSlopes(this.squares, this.squaredSums, gradient)
    for (let t = 0; t < joint.years.count; t++) {
      this.yearSquares[t] = this.expectedProduct(t, t)
      if (t > 0) this.yearProducts[t] = this.expectedProduct(t, t - 1)
    }
    joint.years.setVarianceSlopes(this.yearSquares, this.yearProducts, gradient)
    return correction
  }

  /** Adds ∂G/∂θ and v ∂²F/∂u∂θ. Returns ∂G/∂u times the unused Newton step. */
  private addCurvatureTerms(): f64 {
    const joint = this.joint
    const gradient = this.gradient
    const direction = this.direction
    const count = gradient.length
    clear(direction)
    this.addShiftOfMeans(this.selectedInverse.meanShift, direction, this.selectedInverse.ySlope, gradient)
    this.hessian.solve(gradient, this.drift)
    copy(this.volumeSlope, gradient)

    copy(direction, this.mode.step)
    addScaled(direction, 0, 1, this.drift, 0, count)
    joint.years.addEffects(direction, 1, direction)
    joint.cohorts.pushForward(direction, this.change)
    clear(this.ySlope)
    joint.cohorts.addCurvature(direction, this.change, joint.lambda, this.ySlope)
    clear(this.tangent)
    this.addShiftOfMeans(this.change, direction, this.ySlope, this.tangent)
    addScaled(gradient, 0, 1, this.tangent, 0, count)
    return this.volumeChange(this.mode.step)
  }

  /** The expected squares of the residuals, before any shift of the means. */
  private startMoments(): void {
    const surveys = this.joint.surveys
    for (let survey = 0; survey < surveys.count; survey++) {
      this.squares[survey] =
        surveys.dot(survey, surveys.residual, surveys.residual) + this.selectedInverse.surveyVariance[survey]
    }
    for (let group = 0; group < this.squaredSums.length; group++) {
      const sum = surveys.groupSum(group, surveys.residual)
      this.squaredSums[group] = sum * sum + this.selectedInverse.groupVariance[group]
    }
  }

  /** Shifting the means by s adds sᵀW residual to F. Adds that term's slopes, and its part of the moments. */
  private addShiftOfMeans(byNode: Vector, byVariable: Vector, ySlope: Vector, gradient: Vector): void {
    const surveys = this.joint.surveys
    const shift = this.meanChange
    clear(this.nodeSlope)
    for (let survey = 0; survey < surveys.count; survey++) {
      surveys.observe(survey, byNode, byVariable, shift)
      surveys.weigh(survey, shift, this.weighted)
      surveys.scatter(survey, this.weighted, this.nodeSlope, gradient)
      this.squares[survey] += 2 * surveys.dot(survey, surveys.residual, shift)
    }
    for (let group = 0; group < this.squaredSums.length; group++) {
      this.squaredSums[group] +=
        2 * surveys.groupSum(group, surveys.residual) * surveys.groupSum(group, shift)
    }
    this.joint.cohorts.pullBack(this.nodeSlope, ySlope, gradient)
    this.joint.years.addEffectSlopes(gradient, 1)
  }

  /** After `update`: how much ½ log det H changes when the variables that are integrated out move by this much. */
  volumeChange(move: Vector): f64 {
    return dot(this.volumeSlope, 0, move, 0, move.length)
  }

  /** After `update`: how many years' worth of ε the data pin down, T - tr(Q Cov ε). */
  effectiveYears(): f64 {
    const years = this.joint.years
    let unresolved: f64 = 0
    for (let t = 0; t < years.count; t++) {
      unresolved += years.precision(t) * this.yearCovariance(t, t)
      if (t > 0 && years.neighbourPrecision() != 0)
        unresolved += 2 * years.neighbourPrecision() * this.yearCovariance(t, t - 1)
    }
    return f64(years.count) - unresolved
  }

  /** What stands for ε[t] ε[u] in the prior's slopes. They divide it by τ⁴, so the Newton step is taken in full. */
  private expectedProduct(t: i32, u: i32): f64 {
    const values = this.joint.variables.values
    const modeAtT = values[t] + this.mode.step[t]
    const modeAtU = values[u] + this.mode.step[u]
    return this.yearCovariance(t, u) + modeAtT * (modeAtU + this.drift[u]) + this.drift[t] * modeAtU
  }

  /** Cov(ε[t], ε[u]). S is for the whole shift, so any effects that are integrated out come back out of it. */
  private yearCovariance(t: i32, u: i32): f64 {
    const variables = this.joint.variables
    const years = this.joint.years
    const selectedInverse = this.selectedInverse
    let covariance = selectedInverse.covariance(t, u)
    for (let effect = variables.firstEffect; effect < variables.tauSquared; effect++) {
      if (this.hessian.layout.rowOf[effect] < 0) continue
      const atT = years.columns[years.columnOf(effect) + t]
      const atU = years.columns[years.columnOf(effect) + u]
      covariance -= atT * selectedInverse.covariance(effect, u) + atU * selectedInverse.covariance(effect, t)
      for (let other = variables.firstEffect; other < variables.tauSquared; other++) {
        covariance +=
          atT * selectedInverse.covariance(effect, other) * years.columns[years.columnOf(other) + u]
      }
    }
    return covariance
  }
}
