import { addScaled, clear, copy, dot, LOG_TWO_PI, vector, Vector } from '../../numerics/banded/arrays'
import { InnerProblem } from './inner-problem'

const SUFFICIENT_DECREASE: f64 = 1e-4
const MIN_STEP: f64 = 1e-8
/** The relative rounding error of F, below which a step's gain cannot be seen. */
const ROUNDING: f64 = 1e-13
/** Steps on an old Hessian go on while each cuts the decrement to this share. */
const CHORD_RATE: f64 = 0.25

/** The inner problem: Newton's method on F, over the variables that are integrated out. */
export class Mode {
  /** The Newton step from where the search stopped, by variable. */
  step: Vector
  /** Minus the gradient times that step: twice the gain that it promises. */
  decrement: f64 = 0
  /** Whether a Hessian serves for further steps, which pays where one costs several times as much as a gradient. */
  takesChordSteps: bool = false
  private chordSteps: i32 = 0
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
   * If `isWarm`, the last call's factor may serve for the first steps.
   */
  find(decrementTolerance: f64, gradientTolerance: f64, maxSteps: i32, isWarm: bool = false): f64 {
    const problem = this.problem
    problem.prepare()
    let value = problem.evaluate()
    if (problem.isQuadratic) return this.stepToMode(value)
    this.chordSteps = 0
    if (isWarm && problem.factorStillFits())
      value = this.chord(value, Infinity, decrementTolerance, gradientTolerance)
    for (let steps = min(this.chordSteps, 1); steps <= maxSteps && isFinite(value); steps++) {
      const isExact = this.problem.factor(true)
      if (!isExact && !this.problem.factor(false)) break
      this.solve()
      const isNear = this.isNear(decrementTolerance, gradientTolerance)
      if (isExact && isNear && steps >= min(problem.minSteps, maxSteps)) return this.laplace(value)
      value = this.chord(this.backtrack(value), this.decrement, decrementTolerance, gradientTolerance)
    }
    return Infinity
  }

  /** The chord method: whole steps on the Hessian as it is factored, from a point whose last decrement was `before`. */
  private chord(value: f64, before: f64, decrementTolerance: f64, gradientTolerance: f64): f64 {
    const problem = this.problem
    for (; this.takesChordSteps && isFinite(value); this.chordSteps++) {
      this.solve()
      const isNear = this.isNear(decrementTolerance, gradientTolerance)
      if (!(this.decrement < CHORD_RATE * before) || (isNear && before < Infinity)) break
      before = this.decrement
      copy(this.start, problem.values)
      addScaled(problem.values, 0, 1, this.step, 0, this.step.length)
      const trial = problem.evaluateAlong(1)
      if (!(trial <= this.ceilingOf(value))) {
        copy(problem.values, this.start)
        return problem.evaluate()
      }
      value = trial
    }
    return value
  }

  private solve(): void {
    this.problem.solve(this.problem.gradient, this.step)
    this.decrement = -dot(this.problem.gradient, 0, this.step, 0, this.step.length)
  }

  private ceilingOf(value: f64): f64 {
    return value + ROUNDING * (abs(value) + f64(this.problem.termCount))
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

  private isNear(decrementTolerance: f64, gradientTolerance: f64): bool {
    return (
      this.decrement <= decrementTolerance ||
      (gradientTolerance > 0 && this.gradientNorm() <= gradientTolerance)
    )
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
    const ceiling = this.ceilingOf(value)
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
