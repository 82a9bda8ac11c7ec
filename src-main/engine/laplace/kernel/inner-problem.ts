import { Integers, Vector } from '../../numerics/banded/arrays'
import { Envelope } from '../../numerics/banded/envelope'

/** What Newton's method needs of a model's kernel. F is minus the log joint density. */
export abstract class InnerProblem {
  /** The fewest Newton steps to take. A stiff problem can meet the tolerance while its Hessian is still far off. */
  minSteps: i32 = 0

  constructor(
    /** The current point, by variable. */
    public values: Vector,
    /** ∂F by variable, as of the last `evaluate`. */
    public gradient: Vector,
    /** Holds the Hessian over the variables that are integrated out. */
    public matrix: Envelope,
    /** By variable: its row of `matrix`, or -1. */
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
  /** Fills `matrix` with the Hessian or, if not `exact`, a positive definite stand-in for it. */
  abstract assemble(exact: bool): void
  /** step ← -H⁻¹ gradient, by variable, once `matrix` has been factored. */
  abstract solve(gradient: Vector, step: Vector): void
}
