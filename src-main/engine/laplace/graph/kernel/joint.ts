import { clear, copy, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'
import { InnerProblem } from '../../kernel/inner-problem'
import { Gradients } from './gradients'
import { IDENTITY, Nodes } from './nodes'
import { Normals } from './normals'

/** The states that meet in a block, a curved node or a reported one must meet in the envelope too. */
function envelopeOf(nodes: Nodes, normals: Normals, gradients: Gradients): Envelope {
  const first = integers(nodes.stateCount, 0)
  for (let i = 0; i < first.length; i++) first[i] = i
  for (let k = nodes.firstRandom; k < nodes.count; k++) join(first, gradients, k, k + 1)
  for (let b = 0; b < normals.firstNode.length; b++) {
    const node = normals.firstNode[b]
    join(first, gradients, node, node + normals.size[normals.covarianceOf[b]])
  }
  return new Envelope(first)
}

function join(first: Integers, gradients: Gradients, fromNode: i32, toNode: i32): void {
  const variable = gradients.variable
  let least = first.length
  for (let p = gradients.first[fromNode]; p < gradients.first[toNode]; p++) least = min(least, variable[p])
  for (let p = gradients.first[fromNode]; p < gradients.first[toNode]; p++)
    first[variable[p]] = min(first[variable[p]], least)
}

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
    public linkNode: Integers,
    public linkState: Integers,
  ) {
    super(
      vector(nodes.variableCount),
      vector(nodes.variableCount),
      envelopeOf(nodes, normals, gradients),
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
    this.nodes.evaluate(this.nodes.firstRandom, this.nodes.count)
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
    nodes.evaluate(done, nodes.count)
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
    clear(this.adjoint)
    const total = this.normals.constant + 0.5 * this.normals.addWeighted(this.adjoint, this.nodes.value)
    this.nodes.sweepBack(this.adjoint)
    memory.copy(
      changetype<usize>(this.gradient),
      changetype<usize>(this.adjoint),
      usize(this.matrix.size) << 3,
    )
    return isFinite(total) ? total : Infinity
  }

  /** H = J'WJ + Σ (∂F/∂y) φ'' ∇z ∇z'. The first part alone is Gauss-Newton's. */
  assemble(exact: bool): void {
    const nodes = this.nodes
    const normals = this.normals
    this.gradients.update()
    clear(this.matrix.entries)
    for (let b = 0; b < normals.firstNode.length; b++) {
      const n = normals.size[normals.covarianceOf[b]]
      const start = normals.start[normals.covarianceOf[b]]
      const first = normals.firstNode[b]
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < i; j++)
          this.addProducts(first + i, first + j, normals.precision[start + i * n + j])
        this.addSquare(first + i, normals.precision[start + i * n + i])
      }
    }
    if (!exact) return
    for (let k = nodes.firstRandom; k < nodes.count; k++)
      if (nodes.functionOf[k] != IDENTITY) this.addSquare(k, this.adjoint[k] * nodes.curvature[k])
  }

  /** H += weight × ∇z[k] ∇z[k]' */
  private addSquare(k: i32, weight: f64): void {
    const H = this.matrix.entries
    const offset = this.matrix.offset
    const variable = this.gradients.variable
    const entries = this.gradients.entries
    for (let start = this.gradients.first[k], end = this.gradients.first[k + 1], p = start; p < end; p++) {
      const row = variable[p]
      const scaled = weight * entries[p]
      for (let q = start; q <= p; q++)
        H[offset[max(row, variable[q])] + min(row, variable[q])] += scaled * entries[q]
    }
  }

  /** H += weight × (∇z[k] ∇z[l]' + ∇z[l] ∇z[k]') */
  private addProducts(k: i32, l: i32, weight: f64): void {
    const H = this.matrix.entries
    const offset = this.matrix.offset
    const first = this.gradients.first
    const variable = this.gradients.variable
    const entries = this.gradients.entries
    for (let p = first[k], end = first[k + 1]; p < end; p++) {
      const row = variable[p]
      const scaled = weight * entries[p]
      for (let q = first[l], stop = first[l + 1]; q < stop; q++) {
        const column = variable[q]
        const product = scaled * entries[q]
        H[offset[max(row, column)] + min(row, column)] += select(product + product, product, row == column)
      }
    }
  }

  solve(gradient: Vector, step: Vector): void {
    for (let state = 0; state < this.matrix.size; state++) step[state] = -gradient[state]
    this.matrix.solveLower(step)
    this.matrix.solveUpper(step)
    for (let link = 0; link < this.linkNode.length; link++) {
      this.linkStart[link] = this.nodes.value[this.linkNode[link]]
      this.linkSlope[link] = this.gradients.along(this.linkNode[link], step)
    }
  }
}
