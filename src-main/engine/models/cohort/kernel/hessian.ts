import {
  addScaled,
  clear,
  copy,
  integers,
  Integers,
  subtractPair,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Border } from './border'
import { Envelope } from '../../../numerics/banded/envelope'
import { Joint } from './joint'
import { addMeanSlopes, ModelLayout, NOWHERE } from './layout'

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
    let groupEntries = 0
    for (let group = 0; group < groupOffset.length; group++) {
      groupOffset[group] = groupEntries - layout.groupLow[group]
      slopeStarts.fill(groupOffset[group], joint.surveys.groupStart[group], joint.surveys.groupEnd[group])
      groupEntries += layout.groupHigh[group] - layout.groupLow[group] + 1
    }
    this.joint = joint
    this.layout = layout
    this.matrix = matrix
    this.nodeCurvature = vector(joint.cohorts.nodeCount)
    this.coupling = vector(joint.cohorts.nodeCount)
    this.groupSlopes = vector(groupEntries)
    this.groupOffset = groupOffset
    this.slopeStarts = slopeStarts
    this.border = new Border(joint, layout, matrix)
    this.byRow = vector(layout.size)
  }

  /** Unless `exact`, it is Gauss-Newton's: without the curvature of n, and never indefinite. */
  assemble(exact: bool, withVariances: bool): void {
    const surveys = this.joint.surveys
    clear(this.matrix.entries)
    clear(this.groupSlopes)
    if (!this.joint.cohorts.isLinear) this.joint.cohorts.fillJacobian()
    this.addChains(exact ? this.joint.lambda : this.joint.noSlope)
    for (let survey = 0; survey < surveys.count; survey++) {
      const firstGroup = surveys.firstGroup[survey]
      const endGroup = surveys.firstGroup[survey + 1]
      if (firstGroup == endGroup || surveys.shrinkage[firstGroup] == 0) continue
      const first = surveys.firstIndex[survey]
      const end = surveys.firstIndex[survey + 1]
      addMeanSlopes(this.joint, this.layout, first, end, 1, this.groupSlopes, this.slopeStarts)
      for (let group = firstGroup; group < endGroup; group++) {
        this.subtractYearEffect(group, surveys.precision[survey] * surveys.shrinkage[group])
      }
    }
    if (this.layout.hasYears) this.addPrior()
    this.border.assemble(withVariances)
  }

  /** step ← -H⁻¹ gradient, both by variable. The variables without a row do not move. */
  solve(gradient: Vector, step: Vector): void {
    const rowOf = this.layout.rowOf
    const byRow = this.byRow
    copy(step, gradient)
    this.joint.years.addEffectSlopes(step, -1)
    clear(byRow)
    for (let v = 0, count = rowOf.length; v < count; v++) if (rowOf[v] >= 0) byRow[rowOf[v]] -= step[v]
    this.matrix.solveLower(byRow)
    // Average information is half of what is left of the variances' block once the rest is eliminated.
    for (let row = this.layout.firstVarianceRow; row < byRow.length; row++) byRow[row] *= 2
    this.finishSolve(step)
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
    const J = cohorts.jacobian
    const jacobianOffset = cohorts.jacobianOffset
    const D = this.joint.surveys.nodeWeight
    const O = this.joint.surveys.neighbourWeight
    const nodeRow = this.layout.nodeRow
    const firstNode = this.layout.firstNode
    const H = this.matrix.entries
    const offset = this.matrix.offset
    const nodeCurvature = this.nodeCurvature
    const coupling = this.coupling

    let carried: f64 = 0
    for (let i = cohorts.nodeCount - 1; i > 0; i--) {
      const P = D[i] + carried
      const bend = h[i] * lambda[i]
      const b = a[i] * (O[i] + p[i] * P) + delta * bend
      carried = p[i] * (2 * O[i] + p[i] * P) + bend
      nodeCurvature[i] = P
      coupling[i] = b
      if (nodeRow[i] < 0) continue
      const row = offset[nodeRow[i]]
      const before = jacobianOffset[i - 1]
      let k = firstNode[i]
      // Past its anchor a chain's rows are consecutive, unless other cohorts' sizes come between them.
      if (i - k > 4 && nodeRow[i] - nodeRow[k + 1] == i - k - 1) {
        H[row + nodeRow[k]] += b * J[before + k]
        addScaled(H, row + nodeRow[k + 1], b, J, before + k + 1, i - k - 1)
      } else for (; k < i; k++) H[row + nodeRow[k]] += b * J[before + k]
      H[row + nodeRow[i]] += a[i] * a[i] * P + delta * delta * bend
    }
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
      const upper = offset[row]
      const lower = offset[row + 1]
      const upperScale = strength * slopes[start + row]
      const lowerScale = strength * slopes[start + row + 1]
      for (let k = low; k < row; k += 2) {
        subtractPair(H, upper + k, upperScale, slopes, start + k)
        subtractPair(H, lower + k, lowerScale, slopes, start + k)
      }
      H[upper + row] -= upperScale * slopes[start + row]
      subtractPair(H, lower + row, lowerScale, slopes, start + row)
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
