import { clear, copy, dot, vector, Vector } from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'
import { QuadraticModel } from './quadratic-model'

/** Average information is scaled by no more than this, either way. */
const MAX_SCALING: f64 = 5

/** The Hessian of F over every free variable: a first guess at the outer search's own Hessian. */
export class Seed {
  /** That of the last `assemble`. */
  hessian: Hessian
  full: Hessian
  private withoutYears: Hessian
  /** The entries from before factoring. */
  private entries: Vector
  /** By variance row: the variation found. */
  private found: Vector
  /** By variance row: first its slope, and then the factor for its row and column of the information. */
  private scale: Vector

  constructor(joint: Joint) {
    const variables = joint.variables
    const full = new Hessian(joint, variables.slotOf, true)
    // M and β act through the years' rows. Without them, phase I needs none.
    let hasEffects = false
    for (let v = variables.firstEffect; v < variables.tauSquared; v++)
      if (variables.slotOf[v] >= 0) hasEffects = true
    const withoutYears = hasEffects ? full : new Hessian(joint, variables.slotOf, false)
    this.hessian = full
    this.full = full
    this.withoutYears = withoutYears
    this.entries = vector(max(full.matrix.entries.length, withoutYears.matrix.entries.length))
    this.found = vector(full.layout.size - full.layout.firstVarianceRow)
    this.scale = vector(full.layout.size - full.layout.firstVarianceRow)
  }

  /** The arguments are those of `Hessian.assemble`, but for the second. */
  assemble(exact: bool, withoutRandomEffects: bool, negligible: f64): void {
    this.hessian = withoutRandomEffects ? this.withoutYears : this.full
    this.hessian.assemble(exact, !withoutRandomEffects, negligible)
    copy(this.entries, this.hessian.matrix.entries)
  }

  /** Factors it with `damping`, by variable, added to its diagonal. */
  factor(damping: Vector): bool {
    const matrix = this.hessian.matrix
    const rowOf = this.hessian.layout.rowOf
    copy(matrix.entries, this.entries)
    for (let v = 0; v < damping.length; v++) {
      const row = rowOf[v]
      if (row >= 0) matrix.entries[matrix.position(row, row)] += damping[v]
    }
    return matrix.factor()
  }

  /**
   * After `factor`, moves the variances' information into the model, and leaves the identity in its place. The two
   * triangular solves then take the variances as they are, and the rest to and from coordinates in which the seed
   * is the identity and owes nothing to the variances.
   */
  splitOffVariances(gradient: Vector, model: QuadraticModel): void {
    const matrix = this.hessian.matrix
    const L = matrix.entries
    const first = this.hessian.layout.firstVarianceRow
    const count = matrix.size - first
    const scale = this.scale
    model.reset(count)
    if (count > 0) this.scaleToExpectation(gradient)
    for (let i = count - 1; i >= 0; i--) {
      const row = matrix.offset[first + i] + first
      for (let j = 0; j <= i; j++) {
        // Average information is half of what is left of this block once the rest is eliminated.
        const entry = 0.5 * scale[i] * scale[j] * dot(L, row, L, matrix.offset[first + j] + first, j + 1)
        model.curvature[i * model.capacity + j] = entry
        model.curvature[j * model.capacity + i] = entry
      }
      L.fill(0, row, row + i)
      L[row + i] = 1
      matrix.reciprocals[first + i] = 1
    }
  }

  /**
   * A variance's slope is the variation expected less the variation found. Average information grows with what is
   * found, so its steps fall short on the way up, and leap to the bound on the way down. Times expected / found it is
   * close to Fisher's information, whose step is exact for effects that are all seen equally well.
   */
  private scaleToExpectation(gradient: Vector): void {
    const joint = this.hessian.joint
    const variables = joint.variables
    const surveys = joint.surveys
    const values = variables.values
    const weighted = joint.weightedResidual
    clear(this.found)
    clear(this.scale)
    const prior = dot(values, 0, joint.years.pull, 0, variables.yearCount)
    this.addFound(variables.tauSquared, (0.5 * prior) / values[variables.tauSquared], gradient)
    for (let survey = 0; survey < surveys.count; survey++) {
      const squares = surveys.dot(survey, weighted, weighted)
      this.addFound(variables.firstLogSigma + survey, squares / surveys.precision[survey], gradient)
      let squaredSums: f64 = 0
      for (let group = surveys.firstGroup[survey]; group < surveys.firstGroup[survey + 1]; group++) {
        const sum = surveys.groupSum(group, weighted)
        squaredSums += sum * sum
      }
      this.addFound(variables.firstOmegaSquared + survey, 0.5 * squaredSums, gradient)
    }
    for (let k = 0; k < this.scale.length; k++) {
      const ratio = this.found[k] > 0 ? 1 + this.scale[k] / this.found[k] : 1
      this.scale[k] = Math.sqrt(min(max(ratio, 1 / MAX_SCALING), MAX_SCALING))
    }
  }

  private addFound(variable: i32, found: f64, gradient: Vector): void {
    const layout = this.hessian.layout
    const k = layout.rowOf[variable] - layout.firstVarianceRow
    if (k < 0) return
    this.found[k] += found
    this.scale[k] += gradient[variable]
  }
}
