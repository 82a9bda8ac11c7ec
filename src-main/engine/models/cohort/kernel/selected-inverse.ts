import {
  address,
  addScaled,
  addToBlocks,
  BLOCK,
  clear,
  dot,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'

/**
 * How the uncertainty at the mode, S = H⁻¹, spreads to the means. These are the terms of G = ½ tr(SH), whose
 * gradient with S frozen is that of ½ log det H: all the third derivatives that the Laplace objective needs.
 */
export class SelectedInverse {
  /** S, shaped like the Hessian. */
  inverse: Vector
  /** m = ½ tr(S ∇²n) by node. It enters G as a shift of n would. */
  meanShift: Vector
  /** ∂G/∂y by node, through p, a and h. */
  ySlope: Vector
  /** Σ Var(mean) by survey, and Var(Σ mean) by group. */
  surveyVariance: Vector
  groupVariance: Vector

  private joint: Joint
  private hessian: Hessian
  /** V = Var n[i] */
  private variance: Vector
  /** r = Cov(n[i-1], z) for the step into node i. */
  private stepCovariance: Vector
  /** ∂G/∂J, but for the part that passes through V. Where J is padded with zeros, it holds numbers of no meaning. */
  private jacobianSlope: Vector
  private byRow: Vector
  private direction: Vector
  private change: Vector
  private indicator: Vector
  private byIndex: Vector
  private nodeSlope: Vector
  private unused: Vector

  constructor(joint: Joint, hessian: Hessian) {
    const nodeCount = joint.cohorts.nodeCount
    const indexCount = hessian.layout.size > hessian.layout.firstBorderRow ? joint.surveys.residual.length : 0
    this.joint = joint
    this.hessian = hessian
    this.inverse = vector(hessian.matrix.entries.length)
    this.meanShift = vector(nodeCount)
    this.ySlope = vector(nodeCount)
    this.surveyVariance = vector(joint.surveys.count)
    this.groupVariance = vector(joint.surveys.groupStart.length)
    this.variance = vector(nodeCount)
    this.stepCovariance = vector(nodeCount)
    this.jacobianSlope = vector(joint.cohorts.isLinear ? 0 : hessian.jacobian.entries.length)
    this.byRow = vector(hessian.layout.size + BLOCK)
    this.direction = vector(joint.variables.count)
    this.change = vector(nodeCount)
    this.indicator = vector(indexCount)
    this.byIndex = vector(indexCount)
    this.nodeSlope = vector(nodeCount)
    this.unused = vector(joint.variables.count)
  }

  update(): void {
    const surveys = this.joint.surveys
    const rowOf = this.hessian.layout.rowOf
    this.hessian.matrix.invertInto(this.inverse)
    this.sweepForward()
    clear(this.jacobianSlope)
    clear(this.byRow)
    for (let survey = 0; survey < surveys.count; survey++) {
      this.sumVariances(survey)
      for (let group = surveys.firstGroup[survey]; group < surveys.firstGroup[survey + 1]; group++) {
        this.addYearEffect(group, surveys.precision[survey] * surveys.shrinkage[group])
      }
    }
    if (!this.joint.cohorts.isLinear) this.sweepBack()
    for (let survey = 0; survey < surveys.count; survey++) {
      for (let v = surveys.firstLogQ[survey]; v < surveys.firstLogQ[survey + 1]; v++) {
        if (rowOf[v] >= 0) this.addCatchability(survey, v)
      }
    }
  }

  /** S for two variables whose entry is on the envelope; 0 if either is not integrated out. */
  covariance(first: i32, second: i32): f64 {
    const rowOf = this.hessian.layout.rowOf
    if (rowOf[first] < 0 || rowOf[second] < 0) return 0
    return this.inverse[this.hessian.matrix.position(rowOf[first], rowOf[second])]
  }

  private sweepForward(): void {
    const cohorts = this.joint.cohorts
    const p = cohorts.p
    const a = cohorts.a
    const h = cohorts.h
    const delta = cohorts.delta
    const S = this.inverse
    const nodeRow = this.hessian.layout.nodeRow
    const offset = this.hessian.matrix.offset
    const jacobian = this.hessian.jacobian
    const V = this.variance
    const m = this.meanShift
    for (let i = 1, nodeCount = cohorts.nodeCount; i < nodeCount; i++) {
      if (nodeRow[i] < 0) continue
      // Sizes have no rows here, so a chain's rows are consecutive.
      const earlier = i - cohorts.anchor[i] - 1
      const diagonal = offset[nodeRow[i]] + nodeRow[i]
      const before = jacobian.start[i - 1] + nodeRow[i] - jacobian.firstRow[i]
      const r = dot(S, diagonal - earlier, jacobian.entries, before - earlier, earlier)
      this.stepCovariance[i] = r
      V[i] = p[i] * p[i] * V[i - 1] + a[i] * (2 * p[i] * r + a[i] * S[diagonal])
      m[i] = p[i] * m[i - 1] + 0.5 * h[i] * (V[i - 1] + delta * (2 * r + delta * S[diagonal]))
    }
  }

  private sumVariances(survey: i32): void {
    const surveys = this.joint.surveys
    const node = surveys.node
    const weight = surveys.weight
    const p = this.joint.cohorts.p
    const a = this.joint.cohorts.a
    const V = this.variance
    const r = this.stepCovariance
    let sum: f64 = 0
    for (let o = surveys.firstIndex[survey], end = surveys.firstIndex[survey + 1]; o < end; o++) {
      const i = node[o]
      const here = weight[o]
      const before = 1 - here
      sum += here * here * V[i]
      if (before != 0) sum += before * (before * V[i - 1] + 2 * here * (p[i] * V[i - 1] + a[i] * r[i]))
    }
    this.surveyVariance[survey] = sum
  }

  /** G holds -½ strength × Var(Σ mean) for each group. */
  private addYearEffect(group: i32, strength: f64): void {
    const hessian = this.hessian
    const cohorts = this.joint.cohorts
    const surveys = this.joint.surveys
    const S = this.inverse
    const slopes = hessian.groupSlopes
    const start = hessian.groupOffset[group]
    const low = hessian.layout.groupLow[group]
    const high = hessian.layout.groupHigh[group]
    const covariance = this.byRow
    const offset = hessian.matrix.offset
    // covariance ← S slopes, from the lower triangle: the rows first, so that no load waits on a narrower store.
    for (let row = low; row <= high; row++)
      covariance[row] = dot(S, offset[row] + low, slopes, start + low, row - low + 1)
    for (let row = high; row > low; row--)
      addScaled(covariance, low, slopes[start + row], S, offset[row] + low, row - low)
    this.groupVariance[group] = dot(covariance, low, slopes, start + low, high - low + 1)
    if (cohorts.isLinear) return

    const jacobianSlope = this.jacobianSlope
    const nodeStart = hessian.jacobian.start
    for (let o = surveys.groupStart[group], end = surveys.groupEnd[group]; o < end; o++) {
      const i = surveys.node[o]
      if (cohorts.anchor[i] == i) continue
      const here = -strength * surveys.weight[o]
      const before = -strength - here
      const source = address(covariance, hessian.jacobian.firstRow[i])
      const atBefore = address(jacobianSlope, nodeStart[i - 1])
      const atHere = address(jacobianSlope, nodeStart[i])
      addToBlocks(atHere, here, source, source + address(jacobianSlope, nodeStart[i + 1]) - atHere)
      if (before != 0) addToBlocks(atBefore, before, source, source + atHere - atBefore)
    }
  }

  /** `sweepForward` and the Jacobian's recursion, differentiated in reverse. */
  private sweepBack(): void {
    const cohorts = this.joint.cohorts
    const delta = cohorts.delta
    const jacobian = this.hessian.jacobian
    const JSlope = this.jacobianSlope
    const S = this.inverse
    const O = this.joint.surveys.neighbourWeight
    const nodeRow = this.hessian.layout.nodeRow
    const offset = this.hessian.matrix.offset
    for (let i = cohorts.nodeCount - 1; i > 0; i--) {
      if (nodeRow[i] < 0) continue
      const p = cohorts.p[i]
      const a = cohorts.a[i]
      const b = this.hessian.coupling[i]
      const P = this.hessian.nodeCurvature[i]
      const lambda = this.joint.lambda[i]
      const V = this.variance[i - 1]
      const r = this.stepCovariance[i]
      const diagonal = offset[nodeRow[i]] + nodeRow[i]
      const firstRow = jacobian.firstRow[i]

      let pSlope = this.meanShift[i - 1] * lambda + V * (O[i] + p * P) + r * a * P
      let J = address(jacobian.entries, jacobian.start[i - 1])
      let before = address(JSlope, jacobian.start[i - 1])
      let here = address(JSlope, jacobian.start[i])
      let covariance = address(S, offset[nodeRow[i]] + firstRow)
      const end = before + (usize((nodeRow[i] - firstRow + 1) & ~1) << 3)
      for (const last = min(end, here); before < last; J += 16, before += 16, here += 16, covariance += 16) {
        const slopes = v128.load(here)
        const products = f64x2.mul(slopes, v128.load(J))
        pSlope = pSlope + f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1)
        const passed = f64x2.add(
          f64x2.mul(f64x2.splat(p), slopes),
          f64x2.mul(f64x2.splat(b), v128.load(covariance)),
        )
        v128.store(before, f64x2.add(v128.load(before), passed))
      }
      const aSlope =
        r * (O[i] + p * P) + S[diagonal] * a * P + JSlope[jacobian.start[i] + nodeRow[i] - firstRow]
      const hSlope = 0.5 * lambda * (V + delta * (2 * r + delta * S[diagonal]))
      this.ySlope[i] = cohorts.h[i] * (pSlope + delta * aSlope + hSlope * (1 - 2 * p))
    }
  }

  /** The terms of a log q that is integrated out: its covariance with every mean of its survey. */
  private addCatchability(survey: i32, variable: i32): void {
    const cohorts = this.joint.cohorts
    const surveys = this.joint.surveys
    const direction = this.direction
    for (let v = 0; v < direction.length; v++) direction[v] = this.covariance(variable, v)
    cohorts.pushForward(direction, this.change)
    surveys.fillIndicator(survey, variable, this.indicator)

    clear(this.nodeSlope)
    surveys.weigh(survey, this.indicator, this.byIndex)
    surveys.scatter(survey, this.byIndex, this.nodeSlope, this.unused)
    cohorts.pullBack(this.nodeSlope, this.joint.noSlope, this.unused)
    cohorts.addCurvature(direction, this.change, this.nodeSlope, this.ySlope)

    // A variance counts Cov(log q, n) twice, but each pair of log q is met from both its sides.
    for (let v = surveys.firstLogQ[survey]; v < surveys.firstLogQ[survey + 1]; v++) direction[v] *= 0.5
    surveys.observe(survey, this.change, direction, this.byIndex)
    this.surveyVariance[survey] += 2 * surveys.dot(survey, this.indicator, this.byIndex)
    for (let group = surveys.firstGroup[survey]; group < surveys.firstGroup[survey + 1]; group++) {
      this.groupVariance[group] +=
        2 * surveys.groupSum(group, this.indicator) * surveys.groupSum(group, this.byIndex)
    }
  }
}
