import { addScaled, clear, copy, dot, LOG_TWO_PI, vector, Vector } from '../../numerics/banded/arrays'
import { InnerProblem } from './inner-problem'

const SUFFICIENT_DECREASE: f64 = 1e-4
const MIN_STEP: f64 = 1e-8
/** The relative rounding error of F, below which a step's gain cannot be seen. */
const ROUNDING: f64 = 1e-13

/** The inner problem: Newton's method on F, over the variables that are integrated out. */
export class Mode {
  /** The Newton step from where the search stopped, by variable. */
  step: Vector
  /** Minus the gradient times that step: twice the gain that it promises. */
  decrement: f64 = 0
  private start: Vector
  private problem: InnerProblem

  constructor(problem: InnerProblem) {
    this.problem = problem
    this.step = vector(problem.values.length)
    this.start = vector(problem.values.length)
  }

  /**
   * Moves the variables to the mode, to either tolerance, and returns minus the Laplace approximation (3) with
   * the correction (6) for stopping short. Infinity if there is no mode to be found from here.
   */
  find(decrementTolerance: f64, gradientTolerance: f64, maxSteps: i32): f64 {
    const problem = this.problem
    problem.prepare()
    let value = problem.evaluate()
    if (problem.isQuadratic) return this.stepToMode(value)
    for (let steps = 0; steps <= maxSteps && isFinite(value); steps++) {
      const isExact = this.problem.factor(true)
      if (!isExact && !this.problem.factor(false)) break
      problem.solve(problem.gradient, this.step)
      this.decrement = -dot(problem.gradient, 0, this.step, 0, this.step.length)
      const isNear = this.decrement <= decrementTolerance || this.gradientNorm() <= gradientTolerance
      if (isExact && isNear && steps >= min(problem.minSteps, maxSteps)) return this.laplace(value)
      value = this.backtrack(value)
    }
    return Infinity
  }

  /** Where F is quadratic, one Newton step is exact. */
  private stepToMode(value: f64): f64 {
    if (!isFinite(value) || !this.problem.factor(true)) return Infinity
    this.problem.solve(this.problem.gradient, this.step)
    addScaled(this.problem.values, 0, 1, this.step, 0, this.step.length)
    clear(this.step)
    this.decrement = 0
    return this.laplace(this.problem.evaluate())
  }

  private laplace(value: f64): f64 {
    const volume = this.problem.halfLogDeterminant() - 0.5 * f64(this.problem.size) * LOG_TWO_PI
    return value + volume - 0.5 * this.decrement
  }

  private gradientNorm(): f64 {
    const rowOf = this.problem.rowOf
    const gradient = this.problem.gradient
    let sum: f64 = 0
    for (let v = 0; v < rowOf.length; v++) if (rowOf[v] >= 0) sum += gradient[v] * gradient[v]
    return Math.sqrt(sum)
  }

  private backtrack(value: f64): f64 {
    const values = this.problem.values
    const ceiling = value + ROUNDING * (abs(value) + f64(this.problem.termCount))
    copy(this.start, values)
    for (let length: f64 = 1; length > MIN_STEP; length *= 0.5) {
      addScaled(values, 0, length, this.step, 0, values.length)
      const trial = this.problem.evaluateAlong(length)
      if (trial <= ceiling - SUFFICIENT_DECREASE * length * this.decrement) return trial
      copy(values, this.start)
    }
    return Infinity
  }
}
