import { copy, dot, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { InnerProblem } from '../../kernel/inner-problem'
import { Gradients } from './gradients'
import { Hessian } from './hessian'
import { Nodes } from './nodes'
import { Normals } from './normals'

function rowsOf(nodes: Nodes): Integers {
  const rowOf = integers(nodes.variableCount, -1)
  for (let state = 0; state < nodes.stateCount; state++) rowOf[state] = state
  return rowOf
}

/** F = ½ Σ e'We and a constant, over the blocks of residuals e; and its gradient and Hessian in the states. */
export class Joint extends InnerProblem {
  /** By node: ∂F/∂y. At a residual it is We. */
  adjoint: Vector
  /** By link: its residual's value where the last Newton step starts, and its slope along that step. */
  private linkStart: Vector
  private linkSlope: Vector

  /** A link is a residual that is one state less that state's expected value. They come in the nodes' order. */
  constructor(
    public nodes: Nodes,
    public normals: Normals,
    public gradients: Gradients,
    public hessian: Hessian,
    public linkNode: Integers,
    public linkState: Integers,
  ) {
    super(
      vector(nodes.variableCount),
      vector(nodes.variableCount),
      nodes.stateCount,
      rowsOf(nodes),
      nodes.count,
      false,
    )
    this.minSteps = 1
    this.adjoint = vector(nodes.count)
    this.linkStart = vector(linkNode.length)
    this.linkSlope = vector(linkNode.length)
  }

  prepare(): void {
    copy(this.nodes.value, this.values)
    this.nodes.prepare()
    this.normals.prepare(this.nodes.value)
  }

  evaluate(): f64 {
    copy(this.nodes.value, this.values)
    this.nodes.evaluate(this.nodes.firstRandom, this.nodes.usedCount)
    return this.sumUp()
  }

  /**
   * A link with a tiny variance makes a narrow, curved valley, which a straight step leaves at once. So the
   * step is bent: each linked state moves as far as gives its residual the value that the step predicts.
   */
  evaluateAlong(length: f64): f64 {
    const nodes = this.nodes
    copy(nodes.value, this.values)
    let done = nodes.firstRandom
    for (let link = 0; link < this.linkNode.length; link++) {
      nodes.evaluate(done, this.linkNode[link] + 1)
      done = this.linkNode[link] + 1
      this.moveLink(link, this.linkStart[link] + length * this.linkSlope[link])
    }
    nodes.evaluate(done, nodes.usedCount)
    return this.sumUp()
  }

  /** Gives a link's residual this value, by moving its state. */
  private moveLink(link: i32, residual: f64): void {
    const value = this.nodes.value
    const state = this.linkState[link]
    value[state] += residual - value[this.linkNode[link]]
    value[this.linkNode[link]] = residual
    this.values[state] = value[state]
  }

  private sumUp(): f64 {
    const nodes = this.nodes
    const first = nodes.firstRandom
    this.normals.weigh(this.adjoint, nodes.value)
    const total =
      this.normals.constant + 0.5 * dot(this.adjoint, first, nodes.value, first, nodes.usedCount - first)
    nodes.sweepBack(this.adjoint)
    memory.copy(changetype<usize>(this.gradient), changetype<usize>(this.adjoint), usize(this.size) << 3)
    return isFinite(total) ? total : Infinity
  }

  factor(exact: bool): bool {
    return this.hessian.factor(this.adjoint, exact)
  }

  factorStillFits(): bool {
    return this.hessian.stillFits()
  }

  halfLogDeterminant(): f64 {
    return this.hessian.matrix.halfLogDeterminant()
  }

  solve(gradient: Vector, step: Vector): void {
    for (let state = 0; state < this.size; state++) step[state] = -gradient[state]
    this.hessian.matrix.solveLower(step)
    this.hessian.matrix.solveUpper(step)
    for (let link = 0; link < this.linkNode.length; link++) {
      this.linkStart[link] = this.nodes.value[this.linkNode[link]]
      this.linkSlope[link] = this.gradients.along(this.linkNode[link], step)
    }
  }
}
