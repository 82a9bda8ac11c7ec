import { addScaled, clear, dot, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'
import { Joint } from './joint'
import { Jacobian, NOWHERE } from './jacobian'
import { ModelLayout } from './layout'

/**
 * The dense last rows of a Hessian. Each is for a parameter that moves the residuals, of the indices or of
 * the prior, along a column. A variance θ of covariance V has the working column -(∂V/∂θ) V⁻¹ residual.
 */
export class Border {
  private joint: Joint
  private layout: ModelLayout
  private matrix: Envelope
  private jacobian: Jacobian
  private column: Vector
  private omegaColumn: Vector
  private weighted: Vector
  private nodeSlope: Vector
  /** The row being built, by variable. */
  private entries: Vector
  /** By index: the row of its log q or -1, and where that row starts. */
  private rows: Integers
  private rowStarts: Integers

  constructor(joint: Joint, layout: ModelLayout, matrix: Envelope, jacobian: Jacobian) {
    const indexCount = layout.size > layout.firstBorderRow ? joint.surveys.residual.length : 0
    this.joint = joint
    this.layout = layout
    this.matrix = matrix
    this.jacobian = jacobian
    this.column = vector(indexCount)
    this.omegaColumn = vector(indexCount)
    this.weighted = vector(indexCount)
    this.nodeSlope = vector(joint.cohorts.nodeCount)
    this.entries = vector(joint.variables.count)
    this.rows = integers(indexCount, -1)
    this.rowStarts = integers(indexCount, NOWHERE)
    for (let o = 0; o < indexCount; o++) {
      const row = layout.rowOf[joint.surveys.logQ[o]]
      this.rows[o] = row
      if (row >= 0) this.rowStarts[o] = matrix.offset[row]
    }
  }

  /** Without `withVariances`, their rows are left empty. */
  assemble(withVariances: bool): void {
    const variables = this.joint.variables
    const surveys = this.joint.surveys
    const rowOf = this.layout.rowOf
    if (this.layout.size == this.layout.firstBorderRow) return
    const hasVariances = withVariances && this.layout.size > this.layout.firstVarianceRow

    if (hasVariances) this.joint.years.fillVarianceColumns()
    const end = hasVariances ? variables.rho + 1 : variables.tauSquared
    for (let v = variables.firstEffect; v < end; v++) if (rowOf[v] >= 0) this.addPriorRow(v)
    for (let survey = 0; survey < surveys.count; survey++) {
      this.addCatchabilityRows(survey)
      if (!hasVariances) continue
      this.fillVarianceColumns(survey)
      this.addVarianceRow(survey, variables.firstLogSigma + survey, this.column)
      this.addVarianceRow(survey, variables.firstOmegaSquared + survey, this.omegaColumn)
    }
  }

  /** The part of a group's rank-one downdate that falls in the rows of log q. */
  subtractYearEffect(group: i32, strength: f64, slopes: Vector, start: i32): void {
    const surveys = this.joint.surveys
    const rows = this.rows
    const H = this.matrix.entries
    const low = this.layout.groupLow[group]
    const width = this.layout.groupHigh[group] - low + 1
    const first = surveys.groupStart[group]
    const end = surveys.groupEnd[group]
    let isFalling = true
    for (let o = first + 1; o < end; o++) if (rows[o] >= rows[o - 1]) isFalling = false
    for (let o = first; o < end; o++) {
      const row = rows[o]
      if (row < 0) continue
      const rowStart = this.rowStarts[o]
      addScaled(H, rowStart + low, -strength, slopes, start + low, width)
      // Where the rows fall from index to index, as with a q for each age, those before this one lie above the diagonal.
      for (let other = isFalling ? o : first; other < end; other++) {
        // Without its sign, -1 is larger than any row.
        const column = rows[other]
        if (u32(column) <= u32(row)) H[rowStart + column] -= strength
      }
    }
  }

  /** The I / σ² part of W. One sweep serves a survey's only q; with many, each index is cheaper by itself. */
  private addCatchabilityRows(survey: i32): void {
    const surveys = this.joint.surveys
    const rowOf = this.layout.rowOf
    const H = this.matrix.entries
    const precision = surveys.precision[survey]
    const first = surveys.firstIndex[survey]
    const end = surveys.firstIndex[survey + 1]
    if (surveys.firstLogQ[survey + 1] - surveys.firstLogQ[survey] == 1) {
      if (rowOf[surveys.logQ[first]] < 0) return
      this.weighted.fill(precision, first, end)
      this.pullBackWeighted(survey)
      this.addRow(surveys.logQ[first])
      return
    }
    this.jacobian.addMeanSlopes(first, end, precision, H, this.rowStarts)
    for (let o = first; o < end; o++) {
      const row = rowOf[surveys.logQ[o]]
      if (row >= 0) H[this.rowStarts[o] + row] += precision
    }
  }

  private addPriorRow(variable: i32): void {
    const years = this.joint.years
    const entries = this.entries
    clear(entries)
    years.multiply(years.columns, years.columnOf(variable), entries)
    for (let other = this.joint.variables.firstEffect; other <= this.joint.variables.rho; other++) {
      entries[other] = dot(years.columns, years.columnOf(other), entries, 0, years.count)
    }
    for (let t = 0; t < years.count; t++) entries[t] = -entries[t]
    this.addRow(variable)
  }

  private fillVarianceColumns(survey: i32): void {
    const surveys = this.joint.surveys
    const weightedResidual = this.joint.weightedResidual
    const scale = -2 / surveys.precision[survey]
    for (let o = surveys.firstIndex[survey]; o < surveys.firstIndex[survey + 1]; o++) {
      this.column[o] = scale * weightedResidual[o]
    }
    for (let group = surveys.firstGroup[survey]; group < surveys.firstGroup[survey + 1]; group++) {
      const sum = surveys.groupSum(group, weightedResidual)
      for (let o = surveys.groupStart[group]; o < surveys.groupEnd[group]; o++) this.omegaColumn[o] = -sum
    }
  }

  private addVarianceRow(survey: i32, variable: i32, column: Vector): void {
    if (this.layout.rowOf[variable] < 0) return
    const variables = this.joint.variables
    const surveys = this.joint.surveys
    surveys.weigh(survey, column, this.weighted)
    this.pullBackWeighted(survey)
    this.entries[variables.firstLogSigma + survey] = surveys.dot(survey, this.column, this.weighted)
    this.entries[variables.firstOmegaSquared + survey] = surveys.dot(survey, this.omegaColumn, this.weighted)
    this.addRow(variable)
  }

  /** entries ← (∂means/∂variables)ᵀ weighted */
  private pullBackWeighted(survey: i32): void {
    clear(this.entries)
    clear(this.nodeSlope)
    this.joint.surveys.scatter(survey, this.weighted, this.nodeSlope, this.entries)
    this.joint.cohorts.pullBack(this.nodeSlope, this.joint.noSlope, this.entries)
  }

  private addRow(variable: i32): void {
    const rowOf = this.layout.rowOf
    const entries = this.entries
    const H = this.matrix.entries
    const row = rowOf[variable]
    const start = this.matrix.offset[row]
    for (let v = 0, count = rowOf.length; v < count; v++) {
      if (rowOf[v] >= 0 && rowOf[v] <= row) H[start + rowOf[v]] += entries[v]
    }
  }
}
