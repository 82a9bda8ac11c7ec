import { InnerProblem } from '../../../laplace/kernel/inner-problem'
import { Vector } from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'

/** F as a function of ε, and of whatever else REML integrates out. With no catch it is quadratic. */
export class RandomEffects extends InnerProblem {
  private joint: Joint
  private hessian: Hessian

  constructor(joint: Joint, hessian: Hessian) {
    // prettier-ignore
    super(
      joint.variables.values, joint.gradient, hessian.matrix.size, hessian.layout.rowOf,
      joint.surveys.residual.length, joint.cohorts.isLinear,
    )
    this.joint = joint
    this.hessian = hessian
  }

  prepare(): void {
    this.joint.readVariances()
  }

  evaluate(): f64 {
    return this.joint.evaluate()
  }

  factor(exact: bool): bool {
    this.hessian.assemble(exact, false)
    return this.hessian.matrix.factor()
  }

  halfLogDeterminant(): f64 {
    return this.hessian.matrix.halfLogDeterminant()
  }

  solve(gradient: Vector, step: Vector): void {
    this.hessian.solve(gradient, step)
  }
}
