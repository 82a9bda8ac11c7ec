import { Integers, Vector } from '../../numerics/banded/arrays'

/** What Newton's method needs of a model's kernel. F is minus the log joint density. */
export abstract class InnerProblem {
  /** The fewest Newton steps to take. A stiff problem can meet the tolerance while its Hessian is still far off. */
  minSteps: i32 = 0

  constructor(
    /** The current point, by variable. */
    public values: Vector,
    /** ∂F by variable, as of the last `evaluate`. */
    public gradient: Vector,
    /** How many variables are integrated out. */
    public size: i32,
    /** By variable: its row of the Hessian, or -1. */
    public rowOf: Integers,
    /** How many terms F sums, which sets its rounding error. */
    public termCount: i32,
    public isQuadratic: bool,
  ) {}

  /** Called once for each new value of the parameters, before `evaluate`. */
  abstract prepare(): void
  /** F at `values`; Infinity at an infeasible point. */
  abstract evaluate(): f64
  /** The same, after `values` has moved by this share of the last step that `solve` gave. It may move them further. */
  evaluateAlong(_length: f64): f64 {
    return this.evaluate()
  }
  /** Factors the Hessian or, if not `exact`, a stand-in for it. False unless that is positive definite. */
  abstract factor(exact: bool): bool
  /** After `prepare`: whether the last factor is still near enough to the Hessian to step by. */
  factorStillFits(): bool {
    return false
  }
  /** These two use the last factor. */
  abstract halfLogDeterminant(): f64
  /** step ← -H⁻¹ gradient, by variable. */
  abstract solve(gradient: Vector, step: Vector): void
}
