import { clear, dot, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'
import { Gradients } from './gradients'
import { Joint } from './joint'

/**
 * The average information of the parameters (Gilmour, Thompson and Cullis, 1995), which seeds the outer search.
 * It is D'WD - B'H⁻¹B with B = J'WD. A column of D is the residuals' slope in a parameter, less Σ̇We / √2 where
 * the parameter moves their covariance Σ.
 */
export class Information {
  private joint: Joint
  private gradients: Gradients
  private count: i32
  /** The lower triangle, as `matrix` keeps it. */
  private entries: Vector
  private matrix: Envelope
  /** B, a column for each parameter. */
  private columns: StaticArray<Vector>
  /** One block's D and WD, a column for each parameter that it has. */
  private slopes: Vector
  private weighted: Vector
  private used: Integers
  private usedCount: i32 = 0
  private columnOf: Integers
  private solution: Vector

  constructor(joint: Joint) {
    const nodes = joint.nodes
    const count = nodes.variableCount - nodes.stateCount
    const matrix = new Envelope(integers(count, 0))
    const columns = new StaticArray<Vector>(count)
    for (let j = 0; j < count; j++) columns[j] = vector(nodes.stateCount)
    this.joint = joint
    this.gradients = new Gradients(nodes, nodes.stateCount, nodes.variableCount)
    this.count = count
    this.matrix = matrix
    this.entries = vector(matrix.entries.length)
    this.columns = columns
    this.slopes = vector(count * joint.normals.largest)
    this.weighted = vector(joint.normals.largest)
    this.used = integers(count, 0)
    this.columnOf = integers(count, -1)
    this.solution = vector(count)
  }

  /** With the Hessian as it is factored. */
  assemble(): void {
    const size = this.joint.matrix.size
    this.gradients.update()
    clear(this.entries)
    for (let j = 0; j < this.count; j++) clear(this.columns[j])
    for (let b = 0; b < this.joint.normals.firstNode.length; b++) this.addBlock(b)
    for (let i = 0; i < this.count; i++) {
      this.joint.matrix.solveLower(this.columns[i])
      for (let j = 0; j <= i; j++)
        this.entries[this.matrix.offset[i] + j] -= dot(this.columns[i], 0, this.columns[j], 0, size)
    }
  }

  private addBlock(b: i32): void {
    const normals = this.joint.normals
    const states = this.joint.gradients
    const n = normals.size[normals.covarianceOf[b]]
    const start = normals.start[normals.covarianceOf[b]]
    const first = normals.firstNode[b]
    for (let i = 0; i < n; i++) {
      this.addSlopes(first + i, 1, i, n)
      for (let j = 0; j < n; j++)
        this.addSlopes(
          normals.entryNode[start + i * n + j],
          -Math.SQRT1_2 * this.joint.adjoint[first + j],
          i,
          n,
        )
    }
    for (let a = 0; a < this.usedCount; a++) {
      const column = this.columns[this.used[a]]
      for (let i = 0; i < n; i++) {
        const weighted = dot(normals.precision, start + i * n, this.slopes, a * n, n)
        this.weighted[i] = weighted
        for (let p = states.first[first + i]; p < states.first[first + i + 1]; p++)
          column[states.variable[p]] += states.entries[p] * weighted
      }
      for (let c = 0; c <= a; c++)
        this.entries[this.matrix.position(this.used[a], this.used[c])] += dot(
          this.weighted,
          0,
          this.slopes,
          c * n,
          n,
        )
      this.columnOf[this.used[a]] = -1
    }
    this.slopes.fill(0, 0, this.usedCount * n)
    this.usedCount = 0
  }

  /** Adds `factor` times the slopes of node k's value to row i of a block's D, which has n rows. */
  private addSlopes(k: i32, factor: f64, i: i32, n: i32): void {
    const gradients = this.gradients
    const scaled = factor * this.joint.nodes.slope[k]
    for (let p = gradients.first[k]; p < gradients.first[k + 1]; p++) {
      const parameter = gradients.variable[p]
      if (this.columnOf[parameter] < 0) {
        this.columnOf[parameter] = this.usedCount
        this.used[this.usedCount++] = parameter
      }
      this.slopes[this.columnOf[parameter] * n + i] += scaled * gradients.entries[p]
    }
  }

  /** `damping` is by variable. */
  factor(damping: Vector): bool {
    const matrix = this.matrix
    for (let at = 0; at < this.entries.length; at++) matrix.entries[at] = this.entries[at]
    for (let j = 0; j < this.count; j++)
      matrix.entries[matrix.offset[j] + j] += damping[this.joint.matrix.size + j]
    return matrix.factor()
  }

  /** step ← -information⁻¹ gradient, both by variable. */
  solve(gradient: Vector, step: Vector): void {
    const first = this.joint.matrix.size
    for (let j = 0; j < this.count; j++) this.solution[j] = -gradient[first + j]
    this.matrix.solveLower(this.solution)
    this.matrix.solveUpper(this.solution)
    for (let j = 0; j < this.count; j++) step[first + j] = this.solution[j]
  }
}
