import {
  address,
  addScaled,
  BLOCK,
  clear,
  copy,
  integers,
  Integers,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Border } from './border'
import { Envelope } from '../../../numerics/banded/envelope'
import { Joint } from './joint'
import { Jacobian, NOWHERE } from './jacobian'
import { ModelLayout } from './layout'

/**
 * The Hessian of F over a layout's variables, at the point where F was last evaluated.
 *
 * Its year rows stand for the whole shift, ε + Σ effect × column, rather than ε. That leaves the determinant
 * as it is, and lets the effects meet only the prior. `solve` converts to and from ε.
 */
export class Hessian {
  joint: Joint
  layout: ModelLayout
  matrix: Envelope
  jacobian: Jacobian
  /** P = d²F/dn² by node, with all that follows the node taken in. */
  nodeCurvature: Vector
  /** b by node: the entry of its step and an earlier node k is b J[i-1,k]. */
  coupling: Vector
  /** For each group, the slopes of the sum of its means: the one in a row is at groupOffset + row. */
  groupSlopes: Vector
  groupOffset: Integers
  /** By index: its group's offset. */
  private slopeStarts: Integers
  private border: Border
  /** Scratch space for `solve`. */
  byRow: Vector

  constructor(joint: Joint, slotOf: Integers, hasYears: bool) {
    const layout = new ModelLayout(joint, slotOf, hasYears)
    const matrix = new Envelope(layout.firstColumns(joint.variables.yearCount))
    const groupOffset = integers(layout.groupLow.length, 0)
    const slopeStarts = integers(joint.surveys.residual.length, NOWHERE)
    const jacobian = new Jacobian(joint, layout)
    // There is room at both ends for the zeros in the Jacobian's blocks.
    let groupEntries = BLOCK
    for (let group = 0; group < groupOffset.length; group++) {
      groupOffset[group] = groupEntries - layout.groupLow[group]
      slopeStarts.fill(groupOffset[group], joint.surveys.groupStart[group], joint.surveys.groupEnd[group])
      groupEntries += layout.groupHigh[group] - layout.groupLow[group] + 1
    }
    this.joint = joint
    this.layout = layout
    this.matrix = matrix
    this.jacobian = jacobian
    this.nodeCurvature = vector(joint.cohorts.nodeCount)
    this.coupling = vector(joint.cohorts.nodeCount)
    this.groupSlopes = vector(groupEntries + BLOCK)
    this.groupOffset = groupOffset
    this.slopeStarts = slopeStarts
    this.border = new Border(joint, layout, matrix, jacobian)
    this.byRow = vector(layout.size)
  }

  /**
   * Unless `exact`, it is Gauss-Newton's: without the curvature of n, and never indefinite.
   * It leaves out the year effects of a survey whose ω²/σ² is no more than `negligible`.
   */
  assemble(exact: bool, withVariances: bool, negligible: f64 = 0): void {
    const surveys = this.joint.surveys
    clear(this.matrix.entries)
    clear(this.groupSlopes)
    this.addChains(exact ? this.joint.lambda : this.joint.noSlope)
    for (let survey = 0; survey < surveys.count; survey++) {
      const firstGroup = surveys.firstGroup[survey]
      const endGroup = surveys.firstGroup[survey + 1]
      if (firstGroup == endGroup || surveys.shrinkage[firstGroup] <= negligible) continue
      const first = surveys.firstIndex[survey]
      const end = surveys.firstIndex[survey + 1]
      this.jacobian.addMeanSlopes(first, end, 1, this.groupSlopes, this.slopeStarts)
      for (let group = firstGroup; group < endGroup; group++) {
        this.subtractYearEffect(group, surveys.precision[survey] * surveys.shrinkage[group])
      }
    }
    if (this.layout.hasYears) this.addPrior()
    this.border.assemble(withVariances)
  }

  /** step ← -H⁻¹ gradient, both by variable. The variables without a row do not move. */
  solve(gradient: Vector, step: Vector): void {
    const byRow = this.byRow
    copy(step, gradient)
    this.beginSolve(step)
    // Average information is half of what is left of the variances' block once the rest is eliminated.
    for (let row = this.layout.firstVarianceRow; row < byRow.length; row++) byRow[row] *= 2
    this.finishSolve(step)
  }

  /** byRow ← -L⁻¹ gradient, which is by variable and is spoilt. */
  beginSolve(gradient: Vector): void {
    const rowOf = this.layout.rowOf
    const byRow = this.byRow
    this.joint.years.addEffectSlopes(gradient, -1)
    clear(byRow)
    for (let v = 0, count = rowOf.length; v < count; v++) if (rowOf[v] >= 0) byRow[rowOf[v]] -= gradient[v]
    this.matrix.solveLower(byRow)
  }

  /** step ← L⁻ᵀ byRow, by variable. */
  finishSolve(step: Vector): void {
    const rowOf = this.layout.rowOf
    const byRow = this.byRow
    this.matrix.solveUpper(byRow)
    for (let v = 0, count = rowOf.length; v < count; v++) step[v] = rowOf[v] >= 0 ? byRow[rowOf[v]] : 0
    this.joint.years.addEffects(step, -1, step)
  }

  private addChains(lambda: Vector): void {
    const cohorts = this.joint.cohorts
    const p = cohorts.p
    const a = cohorts.a
    const h = cohorts.h
    const delta = cohorts.delta
    const D = this.joint.surveys.nodeWeight
    const O = this.joint.surveys.neighbourWeight
    const nodeRow = this.layout.nodeRow
    const H = this.matrix.entries
    const offset = this.matrix.offset
    const nodeCurvature = this.nodeCurvature
    const coupling = this.coupling

    let carried: f64 = 0
    for (let i = cohorts.nodeCount - 1; i > 0; i--) {
      const share = p[i]
      const own = a[i]
      const neighbour = O[i]
      const P = D[i] + carried
      const bend = h[i] * lambda[i]
      const row = nodeRow[i]
      carried = share * (2 * neighbour + share * P) + bend
      nodeCurvature[i] = P
      coupling[i] = own * (neighbour + share * P) + delta * bend
      if (row >= 0) H[offset[row] + row] += own * own * P + delta * delta * bend
    }
    this.jacobian.fillAndCouple(coupling, this.matrix)
  }

  /** The -c11ᵀ/σ² in a group's precision is a rank-one downdate. */
  private subtractYearEffect(group: i32, strength: f64): void {
    const slopes = this.groupSlopes
    const start = this.groupOffset[group]
    const H = this.matrix.entries
    const offset = this.matrix.offset
    const low = this.layout.groupLow[group]
    const high = this.layout.groupHigh[group]
    // Two rows at a time: short loops cost more to enter than to run.
    for (let row = low; row < high; row += 2) {
      const upperScale = f64x2.splat(strength * slopes[start + row])
      const lowerScale = f64x2.splat(strength * slopes[start + row + 1])
      let upper = address(H, offset[row] + low)
      let lower = address(H, offset[row + 1] + low)
      let at = address(slopes, start + low)
      for (const end = address(slopes, start + row); at < end; at += 16, upper += 16, lower += 16) {
        const pair = v128.load(at)
        v128.store(upper, f64x2.sub(v128.load(upper), f64x2.mul(upperScale, pair)))
        v128.store(lower, f64x2.sub(v128.load(lower), f64x2.mul(lowerScale, pair)))
      }
      store<f64>(upper, load<f64>(upper) - f64x2.extract_lane(upperScale, 0) * load<f64>(at))
      v128.store(lower, f64x2.sub(v128.load(lower), f64x2.mul(lowerScale, v128.load(at))))
    }
    if (((high - low) & 1) == 0)
      addScaled(H, offset[high] + low, -strength * slopes[start + high], slopes, start + low, high - low + 1)
    if (this.layout.size > this.layout.firstBorderRow)
      this.border.subtractYearEffect(group, strength, slopes, start)
  }

  private addPrior(): void {
    const years = this.joint.years
    const rowOf = this.layout.rowOf
    const H = this.matrix.entries
    const offset = this.matrix.offset
    for (let t = 0, count = years.count; t < count; t++) {
      H[offset[rowOf[t]] + rowOf[t]] += years.precision(t)
      if (t > 0) H[offset[rowOf[t]] + rowOf[t - 1]] += years.neighbourPrecision()
    }
  }
}
