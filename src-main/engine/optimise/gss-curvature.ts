import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Exit, Method } from './driver'
import { addScaled, dot, vectors } from './vectors'

/** A move of length δ must gain this × δ². */
const SUFFICIENT_DECREASE = 1e-4

/** The outcome of a search along one direction. */
interface Probe {
  moved: boolean
  /** The length moved, or else the length that failed, and the value there. */
  length: number
  value: number
  /** The value at the first length tried. */
  nearValue: number
}

/**
 * Generating set search with curvature information (Paper I of Frimannslund's 2006 thesis). It is a compass
 * search along ±q. Searching the directions in pairs lets it collect a Hessian from the values that it meets,
 * and it then turns the directions to that Hessian's eigenvectors.
 */
export class CurvatureGss implements Method {
  readonly x: Float64Array
  value: number
  /** C = Q C_Q Qᵀ at the last turn. */
  hessian: Matrix | null = null
  private basis: Float64Array[]
  private steps: number[]
  /** How many times each step has doubled since all were last level. */
  private readonly doublings: number[]
  /** C_Q, with NaN for what is not yet known. */
  private readonly curvature: Float64Array[]
  private readonly movedAlong: boolean[]
  private readonly trial: Float64Array
  private hasMovedSinceTurn = false

  constructor(
    private readonly objective: (x: Float64Array) => number,
    start: Float64Array,
    firstSteps: number[],
    private readonly stepTolerance: number,
  ) {
    const n = start.length
    this.x = start.slice()
    this.trial = start.slice()
    this.value = objective(this.x)
    this.basis = vectors(n, n).map((q, i) => q.fill(1, i, i + 1))
    this.steps = [...firstSteps]
    this.doublings = firstSteps.map(() => 0)
    this.movedAlong = firstSteps.map(() => false)
    this.curvature = vectors(n, n).map((row) => row.fill(NaN))
  }

  get longestStep(): number {
    return this.steps.reduce((longest, step) => Math.max(longest, step), 0)
  }

  /** For a caller that has made the objective more accurate. */
  reevaluate(): void {
    this.value = this.objective(this.x)
  }

  /** One sweep over all directions: steps 1 to 6 of the paper's Figure 1.5. */
  step(): Exit | null {
    const { pairs, singles } = this.pairDirections()
    this.movedAlong.fill(false)
    for (const [r, s] of pairs) this.searchTriplet(r, s)
    for (const [, s] of pairs) if (!this.movedAlong[s]) this.explore(s, -1)
    for (const i of singles) if (!this.explore(i, 1).moved) this.explore(i, -1)

    const hasMoved = this.movedAlong.includes(true)
    this.hasMovedSinceTurn ||= hasMoved
    this.shrinkSteps(hasMoved)
    // The paper turns without asking for a move since the last turn, and then never ends in two dimensions.
    if (!hasMoved && this.hasMovedSinceTurn && this.pairDirections().pairs.length === 0) this.turn()
    return this.longestStep < this.stepTolerance ? 'converged' : null
  }

  /** Pairs off directions whose mixed curvature is not yet known. */
  private pairDirections(): { pairs: [number, number][]; singles: number[] } {
    const isPaired = this.steps.map(() => false)
    const pairs: [number, number][] = []
    const singles: number[] = []
    this.curvature.forEach((row, r) => {
      if (isPaired[r]) return
      const s = row.findIndex((entry, s) => s > r && !isPaired[s] && Number.isNaN(entry))
      if (s < 0) {
        singles.push(r)
      } else {
        isPaired[s] = true
        pairs.push([r, s])
      }
    })
    return { pairs, singles }
  }

  /** Searches along q_r, q_s and -q_r, and completes the rectangle that gives their mixed curvature (3). */
  private searchTriplet(r: number, s: number): void {
    const origin = this.x.slice()
    const atOrigin = this.value
    const first = this.explore(r, 1)
    const second = this.explore(s, 1)
    let lastCorner: number
    if (first.moved && second.moved) {
      lastCorner = this.explore(r, -1).nearValue
    } else {
      if (!first.moved) addScaled(origin, first.length, this.basis[r])
      addScaled(origin, second.length, this.basis[s])
      lastCorner = this.objective(origin)
    }
    const [alongS, alongBoth] = first.moved ? [lastCorner, second.value] : [second.value, lastCorner]
    const mixed = (alongBoth - first.value - alongS + atOrigin) / (first.length * second.length)
    this.curvature[r][s] = this.curvature[s][r] = Number.isFinite(mixed) ? mixed : 0
    if (!first.moved) this.explore(r, -1)
  }

  /** The paper's exploratory_moves: tries δ and, if that gains, 2δ. */
  private explore(i: number, sign: number): Probe {
    const length = this.steps[i]
    const wanted = SUFFICIENT_DECREASE * length * length
    const nearValue = this.valueAlong(i, sign * length)
    if (!(nearValue < this.value - wanted)) return { moved: false, length, value: nearValue, nearValue }

    const farValue = this.valueAlong(i, 2 * sign * length)
    if (Number.isFinite(farValue))
      this.curvature[i][i] = (farValue - 2 * nearValue + this.value) / length ** 2
    this.value = nearValue
    if (farValue < nearValue - wanted) {
      this.value = farValue
      this.steps[i] *= 2
      this.doublings[i]++
    }
    addScaled(this.x, sign * this.steps[i], this.basis[i])
    this.movedAlong[i] = true
    return { moved: true, length: this.steps[i], value: this.value, nearValue }
  }

  private valueAlong(i: number, length: number): number {
    this.trial.set(this.x)
    addScaled(this.trial, length, this.basis[i])
    return this.objective(this.trial)
  }

  /** A step that fails gives back one doubling; all halve when a whole sweep fails with none to give back. */
  private shrinkSteps(hasMoved: boolean): void {
    const halveAll = !hasMoved && this.doublings.every((count) => count === 0)
    this.doublings.forEach((count, i) => {
      const givesBack = count > 0 && !this.movedAlong[i]
      if (givesBack) this.doublings[i]--
      if (givesBack || halveAll) this.steps[i] /= 2
    })
  }

  private turn(): void {
    const { basis, steps } = this
    this.curvature.forEach((row, i) => {
      if (!Number.isNaN(row[i])) return
      const second =
        (this.valueAlong(i, steps[i]) - 2 * this.value + this.valueAlong(i, -steps[i])) / steps[i] ** 2
      row[i] = Number.isFinite(second) ? second : 0
    })
    const directionsAsRows = new Matrix(basis)
    this.hessian = directionsAsRows.transpose().mmul(new Matrix(this.curvature)).mmul(directionsAsRows)
    const { eigenvectorMatrix } = new EigenvalueDecomposition(this.hessian, { assumeSymmetric: true })
    this.basis = basis.map((_, i) => Float64Array.from(eigenvectorMatrix.getColumn(i)))
    // The paper's XQᵀδ can be negative or zero, so each new step is the root mean square of the old along it.
    this.steps = this.basis.map((q) => 2 * Math.hypot(...basis.map((old, j) => dot(q, old) * steps[j])))
    this.doublings.fill(0)
    for (const row of this.curvature) row.fill(NaN)
    this.hasMovedSinceTurn = false
  }
}
