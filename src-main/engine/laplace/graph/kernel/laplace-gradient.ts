import { clear, copy, vector, Vector } from '../../../numerics/banded/arrays'
import { Joint } from './joint'
import { IDENTITY } from './nodes'

/**
 * The exact gradient of F + ½ log det H, with the states at their mode. With S = H⁻¹ frozen, ½ log det H has the
 * derivatives of G = ½ tr(SH). The mode moves with the parameters too, which adds those of v·∇F, where
 * v = -S ∇(F + G) is frozen as well. docs/contributing/state-space-kernel.md derives each sweep.
 */
export class LaplaceGradient {
  /** By variable. It is 0 for the states. */
  gradient: Vector
  private joint: Joint
  /** S, on the envelope. */
  private inverse: Vector
  /** By entry of the nodes' gradients: ∂G. */
  private entryAdjoint: Vector
  /** By node: ∇z'S∇z, the variance of a curved node's z. */
  private variance: Vector
  /** By node and by edge: what G gains through the gradients ∇z, for a change in z and in the weight. */
  private innerAdjoint: Vector
  private weightAdjoint: Vector
  /** By node: ½ tr(S∇²y) + v·∇y, which acts like a shift of y; and the same for z. */
  private shift: Vector
  private innerShift: Vector
  /** By node: ∂(F + G + v·∇F)/∂y. */
  private adjoint: Vector
  /** By covariance, summed over its blocks: JSJ', the covariance of the residuals. */
  private residualCovariance: Vector
  private moments: Vector
  private product: Vector

  constructor(joint: Joint) {
    const nodes = joint.nodes
    this.joint = joint
    this.gradient = vector(nodes.variableCount)
    this.inverse = vector(joint.matrix.entries.length)
    this.entryAdjoint = vector(joint.gradients.entries.length)
    this.variance = vector(nodes.count)
    this.innerAdjoint = vector(nodes.count)
    this.weightAdjoint = vector(nodes.source.length)
    this.shift = vector(nodes.count)
    this.innerShift = vector(nodes.count)
    this.adjoint = vector(nodes.count)
    this.residualCovariance = vector(joint.normals.precision.length)
    this.moments = vector(joint.normals.precision.length)
    this.product = vector(joint.normals.largest)
  }

  /** The Hessian must be factored. Gives the change in G along `unusedStep`, which the search stopped short of. */
  update(unusedStep: Vector): f64 {
    const joint = this.joint
    const stateCount = joint.matrix.size
    joint.matrix.invertInto(this.inverse)
    this.differentiateHessian()
    this.sweepGradientsBack()

    this.shift.fill(0, 0, stateCount)
    this.sweepShifts()
    this.sweepBack(false)
    let correction: f64 = 0
    for (let state = 0; state < stateCount; state++) {
      correction += (this.adjoint[state] - joint.gradient[state]) * unusedStep[state]
      this.shift[state] = -this.adjoint[state]
    }
    joint.matrix.solveLower(this.shift)
    joint.matrix.solveUpper(this.shift)
    this.sweepShifts()
    this.sweepBack(true)
    copy(this.gradient, this.adjoint)
    this.gradient.fill(0, 0, stateCount)
    return correction
  }

  /** After `update`: the variance of a node's value, at fixed parameters. */
  varianceOf(k: i32): f64 {
    const slope = this.joint.nodes.slope[k]
    return slope * slope * this.covariance(k, k, 0)
  }

  /**
   * Σ (n - tr(W JSJ')) over the blocks that have one of these covariances: how many of their residuals the data pin
   * down. S is from the Hessian as it is factored.
   */
  pinnedDown(firstCovariance: i32, lastCovariance: i32): f64 {
    const normals = this.joint.normals
    this.joint.matrix.invertInto(this.inverse)
    let total: f64 = 0
    for (let b = 0; b < normals.firstNode.length; b++) {
      const c = normals.covarianceOf[b]
      if (c < firstCovariance || c > lastCovariance) continue
      const first = normals.firstNode[b]
      const n = normals.size[c]
      total += f64(n)
      for (let at = 0; at < n * n; at++)
        total -=
          normals.precision[normals.start[c] + at] * this.covariance(first + at / n, first + (at % n), 0)
    }
    return total
  }

  /** Gives ∇z[k]'S∇z[l], and adds weight × S∇z[l] to the adjoint of ∇z[k]. */
  private covariance(k: i32, l: i32, weight: f64): f64 {
    const S = this.inverse
    const offset = this.joint.matrix.offset
    const first = this.joint.gradients.first
    const variable = this.joint.gradients.variable
    const entries = this.joint.gradients.entries
    const entryAdjoint = this.entryAdjoint
    let total: f64 = 0
    for (let p = first[k], end = first[k + 1]; p < end; p++) {
      const row = variable[p]
      let sum: f64 = 0
      for (let q = first[l], stop = first[l + 1]; q < stop; q++)
        sum += S[offset[max(row, variable[q])] + min(row, variable[q])] * entries[q]
      entryAdjoint[p] += weight * sum
      total += entries[p] * sum
    }
    return total
  }

  /** G = ½ Σ tr(W JSJ') + ½ Σ (∂F/∂y) φ'' ∇z'S∇z, differentiated with respect to each ∇z. */
  private differentiateHessian(): void {
    const nodes = this.joint.nodes
    const normals = this.joint.normals
    clear(this.entryAdjoint)
    clear(this.residualCovariance)
    for (let b = 0; b < normals.firstNode.length; b++) {
      const n = normals.size[normals.covarianceOf[b]]
      const first = normals.firstNode[b]
      for (let i = 0, at = normals.start[normals.covarianceOf[b]]; i < n; i++)
        for (let j = 0; j < n; j++, at++)
          this.residualCovariance[at] += this.covariance(first + i, first + j, normals.precision[at])
    }
    clear(this.innerAdjoint)
    for (let k = nodes.firstRandom; k < nodes.count; k++) {
      if (nodes.functionOf[k] == IDENTITY) continue
      const adjoint = this.joint.adjoint[k]
      this.variance[k] = this.covariance(k, k, adjoint * nodes.curvature[k])
      this.innerAdjoint[k] = 0.5 * adjoint * nodes.third[k] * this.variance[k]
    }
  }

  /** `Gradients.update` in reverse. */
  private sweepGradientsBack(): void {
    const nodes = this.joint.nodes
    const first = this.joint.gradients.first
    const entries = this.joint.gradients.entries
    const target = this.joint.gradients.target
    const entryAdjoint = this.entryAdjoint
    const innerAdjoint = this.innerAdjoint
    const weightAdjoint = this.weightAdjoint
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    const curvature = nodes.curvature
    for (
      let e = source.length - 1, next = target.length, last = nodes.firstEdge[nodes.firstRandom];
      e >= last;
      e--
    ) {
      const j = source[e]
      const factor = weight[e] * slope[j]
      let sum: f64 = 0
      for (let p = first[j + 1] - 1, start = first[j]; p >= start; p--) {
        const adjoint = entryAdjoint[target[--next]]
        entryAdjoint[p] += factor * adjoint
        sum += adjoint * entries[p]
      }
      weightAdjoint[e] = slope[j] * sum
      innerAdjoint[j] += weight[e] * curvature[j] * sum
    }
  }

  /** Carries the states' shifts forward. Each curved node adds ½ φ'' times its variance. */
  private sweepShifts(): void {
    const nodes = this.joint.nodes
    const firstEdge = nodes.firstEdge
    const source = nodes.source
    const weight = nodes.weight
    const shift = this.shift
    for (let k = nodes.firstRandom; k < nodes.count; k++) {
      let inner: f64 = 0
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++) inner += weight[e] * shift[source[e]]
      this.innerShift[k] = inner
      shift[k] = nodes.slope[k] * inner + 0.5 * nodes.curvature[k] * this.variance[k]
    }
  }

  private sweepBack(toParameters: bool): void {
    const nodes = this.joint.nodes
    const firstEdge = nodes.firstEdge
    const source = nodes.source
    const weight = nodes.weight
    const adjoint = this.adjoint
    const ofJoint = this.joint.adjoint
    clear(adjoint)
    this.joint.normals.addWeighted(adjoint, nodes.value)
    this.joint.normals.addWeighted(adjoint, this.shift)
    if (toParameters) this.addCovarianceAdjoints()
    for (
      let k = nodes.count - 1, last = toParameters ? nodes.variableCount : nodes.firstRandom;
      k >= last;
      k--
    ) {
      let inner = adjoint[k] * nodes.slope[k]
      if (k >= nodes.firstRandom)
        inner += this.innerAdjoint[k] + ofJoint[k] * nodes.curvature[k] * this.innerShift[k]
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++) {
        const j = source[e]
        adjoint[j] += weight[e] * inner
        if (!toParameters) continue
        const ofWeight =
          this.weightAdjoint[e] + inner * nodes.value[j] + ofJoint[k] * nodes.slope[k] * this.shift[j]
        adjoint[nodes.scale[e]] += nodes.coefficient[e] * ofWeight
      }
    }
  }

  /** ∂/∂Σ = ½ (uses × W - WQW), where Q sums ee' + e shift' + shift e' + JSJ' over the blocks. */
  private addCovarianceAdjoints(): void {
    const normals = this.joint.normals
    const W = normals.precision
    const Q = this.moments
    const value = this.joint.nodes.value
    const shift = this.shift
    copy(Q, this.residualCovariance)
    for (let b = 0; b < normals.firstNode.length; b++) {
      const first = normals.firstNode[b]
      const end = first + normals.size[normals.covarianceOf[b]]
      for (let k = first, at = normals.start[normals.covarianceOf[b]]; k < end; k++)
        for (let l = first; l < end; l++, at++)
          Q[at] += value[k] * (value[l] + shift[l]) + shift[k] * value[l]
    }
    for (let c = 0; c < normals.size.length; c++) {
      const n = normals.size[c]
      const start = normals.start[c]
      for (let i = 0; i < n; i++) {
        const row = this.product
        for (let j = 0; j < n; j++) {
          row[j] = 0
          for (let l = 0; l < n; l++) row[j] += W[start + i * n + l] * Q[start + j * n + l]
        }
        for (let j = 0; j < n; j++) {
          let sum = f64(normals.uses[c]) * W[start + i * n + j]
          for (let l = 0; l < n; l++) sum -= row[l] * W[start + j * n + l]
          this.adjoint[normals.entryNode[start + i * n + j]] += 0.5 * sum
        }
      }
    }
  }
}
