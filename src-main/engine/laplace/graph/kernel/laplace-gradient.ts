import { addScaled, clear, copy, vector, Vector } from '../../../numerics/banded/arrays'
import { Joint } from './joint'

/**
 * The exact gradient of F + ½ log det H, with the states at their mode. With S = H⁻¹ frozen, ½ log det H has the
 * derivatives of G = ½ tr(SH). The mode moves with the parameters too, which adds those of v·∇F, where
 * v = -S ∇(F + G) is frozen as well. docs/contributing/state-space-kernel.md derives each sweep.
 */
export class LaplaceGradient {
  /** By variable. It is 0 for the states. */
  gradient: Vector
  private joint: Joint
  /** S on the envelope, with its diagonal halved. */
  private inverse: Vector
  /** ∂G by entry and by factor of the nodes' gradients. */
  private entryAdjoint: Vector
  private factorAdjoint: Vector
  /** ∂G by weight of the Hessian. Those of a precision give JSJ', and that of a curved node is ½ ∇z'S∇z. */
  private hessianAdjoint: Vector
  /** By node: ½ φ'' ∇z'S∇z. */
  private bias: Vector
  /** By node and by edge: what G gains through the gradients ∇z, for a change in z and in the weight. */
  private innerAdjoint: Vector
  private weightAdjoint: Vector
  /** By node: ½ tr(S∇²y) + v·∇y, which acts like a shift of y. */
  private shift: Vector
  /** By node: ∂(F + G + v·∇F)/∂y, and the same for z. */
  private adjoint: Vector
  private inner: Vector
  private shifted: Vector
  private moments: Vector
  private product: Vector
  private knowsReported: bool = false

  constructor(joint: Joint) {
    const nodes = joint.nodes
    this.joint = joint
    this.gradient = vector(nodes.variableCount)
    this.inverse = vector(joint.hessian.matrix.entries.length)
    this.entryAdjoint = vector(joint.gradients.first[nodes.usedCount])
    this.factorAdjoint = vector(joint.gradients.usedFactors)
    this.hessianAdjoint = vector(joint.normals.precision.length + nodes.curved.length)
    this.bias = vector(nodes.usedCount)
    this.innerAdjoint = vector(nodes.usedCount)
    this.weightAdjoint = vector(nodes.source.length)
    this.shift = vector(nodes.usedCount)
    this.adjoint = vector(nodes.usedCount)
    this.inner = vector(nodes.usedCount)
    this.shifted = vector(nodes.usedCount)
    this.moments = vector(joint.normals.precision.length)
    this.product = vector(joint.normals.largest)
  }

  /** The Hessian must be factored. Gives the change in G along `unusedStep`, which the search stopped short of. */
  update(unusedStep: Vector): f64 {
    const joint = this.joint
    const stateCount = joint.nodes.stateCount
    this.differentiateHessian()
    this.sweepGradientsBack()

    this.shift.fill(0, 0, stateCount)
    this.sweepShifts()
    this.sweepBack()
    let correction: f64 = 0
    for (let state = 0; state < stateCount; state++) {
      correction += (this.adjoint[state] - joint.gradient[state]) * unusedStep[state]
      this.shift[state] = -this.adjoint[state]
    }
    joint.hessian.matrix.solveLower(this.shift)
    joint.hessian.matrix.solveUpper(this.shift)
    this.sweepShifts()
    this.sweepBack()
    this.addCovarianceAdjoints()
    this.sweepToParameters()
    copy(this.gradient, this.adjoint)
    this.gradient.fill(0, 0, stateCount)
    return correction
  }

  /** After `update`: the variance of a node's value, at fixed parameters. */
  varianceOf(k: i32): f64 {
    const nodes = this.joint.nodes
    const gradients = this.joint.gradients
    if (!this.knowsReported) {
      nodes.evaluate(nodes.usedCount, nodes.count)
      gradients.update(true)
      this.knowsReported = true
    }
    let half: f64 = 0
    for (let p = gradients.first[k]; p < gradients.first[k + 1]; p++) {
      for (let q = gradients.first[k]; q <= p; q++) {
        const at = this.joint.hessian.matrix.position(gradients.variable[p], gradients.variable[q])
        half += this.inverse[at] * gradients.entries[p] * gradients.entries[q]
      }
    }
    return 2 * half * nodes.slope[k] * nodes.slope[k]
  }

  /**
   * Σ (n - tr(W JSJ')) over the blocks that have one of these covariances: how many of their residuals the data pin
   * down. S is from the Hessian as it is factored.
   */
  pinnedDown(firstCovariance: i32, lastCovariance: i32): f64 {
    const normals = this.joint.normals
    this.differentiateHessian()
    let total: f64 = 0
    for (let c = firstCovariance; c <= lastCovariance; c++) {
      total += f64(normals.uses[c] * normals.size[c])
      for (let at = normals.start[c]; at < normals.start[c + 1]; at++)
        total -= 2 * normals.precision[at] * this.hessianAdjoint[at]
    }
    return total
  }

  private differentiateHessian(): void {
    const matrix = this.joint.hessian.matrix
    const inverse = this.inverse
    matrix.invertInto(inverse)
    for (let i = 0; i < matrix.size; i++) inverse[matrix.position(i, i)] *= 0.5
    this.joint.hessian.differentiate(inverse, this.entryAdjoint, this.hessianAdjoint)
    this.knowsReported = false
  }

  /** Carries G's slopes in the gradients ∇z, and in each curved node's weight, to each z and each edge's weight. */
  private sweepGradientsBack(): void {
    const nodes = this.joint.nodes
    const gradients = this.joint.gradients
    const entryAdjoint = this.entryAdjoint
    const factorAdjoint = this.factorAdjoint
    const innerAdjoint = this.innerAdjoint
    const weightAdjoint = this.weightAdjoint
    const curvature = nodes.curvature
    clear(innerAdjoint)
    for (let c = 0, at = this.moments.length; c < nodes.curved.length; c++) {
      const k = nodes.curved[c]
      this.bias[k] = curvature[k] * this.hessianAdjoint[at + c]
      innerAdjoint[k] = this.joint.adjoint[k] * nodes.third[k] * this.hessianAdjoint[at + c]
    }
    clear(factorAdjoint)
    const steps = gradients.usedSteps
    gradients.chain.runBack(
      entryAdjoint,
      gradients.factors,
      factorAdjoint,
      gradients.entries,
      entryAdjoint,
      steps,
    )
    const edgeOf = gradients.edgeOf
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    for (let f = 0; f < factorAdjoint.length; f++) {
      const e = edgeOf[f]
      const j = source[e]
      weightAdjoint[e] = slope[j] * factorAdjoint[f]
      innerAdjoint[j] += weight[e] * curvature[j] * factorAdjoint[f]
    }
  }

  /** Carries the states' shifts forward. `inner` is left with all of each z's adjoint that is not from its own y. */
  private sweepShifts(): void {
    const nodes = this.joint.nodes
    const firstEdge = nodes.firstEdge
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    const curvature = nodes.curvature
    const ofJoint = this.joint.adjoint
    const shift = this.shift
    const bias = this.bias
    const inner = this.inner
    const innerAdjoint = this.innerAdjoint
    for (let k = nodes.firstRandom, last = nodes.usedCount; k < last; k++) {
      let innerShift: f64 = 0
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++)
        innerShift += weight[e] * shift[source[e]]
      shift[k] = slope[k] * innerShift + bias[k]
      inner[k] = innerAdjoint[k] + ofJoint[k] * curvature[k] * innerShift
    }
  }

  /** Over the nodes that depend on states. */
  private sweepBack(): void {
    const nodes = this.joint.nodes
    const firstEdge = nodes.firstEdge
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    const adjoint = this.adjoint
    const inner = this.inner
    copy(this.shifted, nodes.value)
    addScaled(this.shifted, 0, 1, this.shift, 0, this.shift.length)
    this.joint.normals.weigh(adjoint, this.shifted)
    for (let k = nodes.usedCount - 1, first = nodes.firstRandom; k >= first; k--) {
      const ofInner = inner[k] + adjoint[k] * slope[k]
      inner[k] = ofInner
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++)
        adjoint[source[e]] += weight[e] * ofInner
    }
  }

  /** Goes on through the edges' scales and the nodes that depend on parameters alone. */
  private sweepToParameters(): void {
    const nodes = this.joint.nodes
    const adjoint = this.adjoint
    for (let s = 0; s < nodes.scaledEdges.length; s++) {
      const e = nodes.scaledEdges[s]
      const k = nodes.scaledNodes[s]
      if (k >= nodes.usedCount) break
      const j = nodes.source[e]
      const ofShift = this.joint.adjoint[k] * nodes.slope[k] * this.shift[j]
      const ofWeight = this.weightAdjoint[e] + this.inner[k] * nodes.value[j] + ofShift
      adjoint[nodes.scale[e]] += nodes.coefficient[e] * ofWeight
    }
    for (let k = nodes.firstRandom - 1; k >= nodes.variableCount; k--) {
      const ofInner = adjoint[k] * nodes.slope[k]
      for (let e = nodes.firstEdge[k]; e < nodes.firstEdge[k + 1]; e++) {
        adjoint[nodes.source[e]] += nodes.weight[e] * ofInner
        adjoint[nodes.scale[e]] += nodes.coefficient[e] * nodes.value[nodes.source[e]] * ofInner
      }
    }
  }

  /** ∂/∂Σ = ½ (uses × W - WQW), where Q sums ee' + e shift' + shift e' + JSJ' over the blocks. */
  private addCovarianceAdjoints(): void {
    const normals = this.joint.normals
    const W = normals.precision
    const half = this.moments
    const value = this.joint.nodes.value
    const row = this.product
    // Q = half + half', and half sums e (e / 2 + shift)'.
    copy(half, this.hessianAdjoint)
    addScaled(this.shifted, 0, -0.5, value, 0, this.shifted.length)
    normals.addOuterProducts(half, value, this.shifted)
    for (let c = 0; c < normals.size.length; c++) {
      const n = normals.size[c]
      const start = normals.start[c]
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) {
          let sum: f64 = 0
          for (let l = 0; l < n; l++) sum += W[start + i * n + l] * half[start + j * n + l]
          row[j] = sum
        }
        // Entries (i, j) and (j, i) are one node, so W half' W and its transpose add up there.
        for (let j = 0; j < n; j++) {
          let sum = 0.5 * f64(normals.uses[c]) * W[start + i * n + j]
          for (let l = 0; l < n; l++) sum -= row[l] * W[start + j * n + l]
          this.adjoint[normals.entryNode[start + i * n + j]] += sum
        }
      }
    }
  }
}
