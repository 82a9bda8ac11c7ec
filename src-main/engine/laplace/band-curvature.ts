/**
 * The curvature in parameters that each belong to a stretch of time, as a cohort's size does, at a cost linear in
 * their number. docs/contributing/standard-errors.md derives it.
 *
 * The Laplace objective is F at the mode, plus ½ log det H. The first part's Hessian is dense, but it is what is left
 * of F's own once the random effects are eliminated, and that is a band. So the random effects stay in the matrix.
 * The second part's is small and dies away with distance, so it is cut to a band and added.
 */
import { range } from '@shared/numbers'
import { EnvelopeFactor } from '../numerics/envelope-factor'
import { dot, zeros } from '../optimise/vectors'
import type { Differences } from './differences'
import type { Band } from './problem'

/** Past this many neighbours, the curvature of ½ log det H no longer shows in a standard error. */
const MAX_NEIGHBOURS = 5
/** On the diagonal, this holds a parameter still. */
const PIN = 1e30

/** How many differences of the Laplace objective a band takes, however long it is. */
export const probeCount = ({ reach }: Band): number => 2 * Math.min(reach, MAX_NEIGHBOURS) + 1

export class BandCurvature {
  /** By row, its first variable: the band, and then whatever REML integrates out. */
  private readonly variables: number[]
  /** By variable; -1 if it has none. Tied parameters share a row. */
  private readonly rowOf: number[]
  private readonly bandSize: number
  private readonly matrix: EnvelopeFactor
  private readonly diagonal: number[]

  /** `band` holds only the random effects and the parameters that are free to move. */
  constructor(
    private readonly differences: Differences,
    band: Band,
    private readonly onProbe: () => void,
  ) {
    const { map, randomEffectCount } = differences.likelihood
    this.bandSize = band.variables.length
    this.variables = band.variables.concat(map.variableOf.filter((_, slot) => map.integrated[slot]))
    const rows = new Map(this.variables.map((variable, row) => [variable, row]))
    this.rowOf = map.slotOf.map(
      (slot, variable) => rows.get(slot < 0 ? variable : map.variableOf[slot]) ?? -1,
    )

    const bandRows = range(this.bandSize)
    const parameterRows = bandRows.filter((row) => this.variables[row] >= randomEffectCount)
    const neighbours = (probeCount(band) - 1) / 2
    const jointFirst = firstWithinReach(band)
    const first = this.variables.map((_, row) => jointFirst[row] ?? 0)
    parameterRows.forEach((row, k) => {
      first[row] = Math.min(first[row], parameterRows[Math.max(k - neighbours, 0)])
    })
    this.matrix = new EnvelopeFactor(first)

    const widest = jointFirst.reduce((most, start, row) => Math.max(most, row - start), 0)
    const joint = this.probe(bandRows, 2 * widest + 1, (direction) => differences.joint(direction))
    const volume = this.probe(parameterRows, probeCount(band), (direction) => {
      onProbe()
      return differences.volume(direction)
    })
    const stiffness = bandRows.map((row) => Math.abs(joint(row, row)) + Number.MIN_VALUE)
    // Each entry is found twice. A row's errors grow with its own curvature, so the softer row counts for more.
    const add = (row: number, column: number, inRow: number, inColumn: number): void => {
      const share = stiffness[column] / (stiffness[row] + stiffness[column])
      this.matrix.add(row, column, share * inRow + (1 - share) * inColumn)
    }
    for (const i of bandRows) for (let j = jointFirst[i]; j <= i; j++) add(i, j, joint(i, j), joint(j, i))
    parameterRows.forEach((row, i) => {
      for (let j = Math.max(i - neighbours, 0); j <= i; j++)
        add(row, parameterRows[j], volume(i, j), volume(j, i))
    })
    for (let row = this.bandSize; row < first.length; row++) {
      const slopes = this.byRow(differences.joint(this.directionOf([row])))
      for (let column = 0; column <= row; column++) this.matrix.add(row, column, slopes[column])
    }
    this.diagonal = first.map((_, row) => this.matrix.get(row, row))
  }

  /** With everything else held, the random effects too. */
  curvatureOf(variable: number): number {
    return this.diagonal[this.rowOf[variable]]
  }

  /** Comes before all that follows. False if a row has less than `minOwnShare` of its curvature to itself. */
  factor(held: number[], minOwnShare: number): boolean {
    for (const variable of held) this.matrix.add(this.rowOf[variable], this.rowOf[variable], PIN)
    return this.matrix.factor((row) => minOwnShare * Math.abs(this.diagonal[row])) < 0
  }

  /** The move that brings this gradient to 0 in the band. Both are by variable. */
  stepFor(gradient: Float64Array): Float64Array {
    const { matrix } = this
    return this.byVariable(matrix.solveUpper(matrix.solveLower(this.byRow(gradient, -1))))
  }

  /** Of every reported value, while the outer parameters outside the band are held. Null if there is no peak. */
  variances(): Float64Array | null {
    const { matrix, differences, variables, bandSize } = this
    const variances = new Float64Array(differences.reported.length)
    matrix.inverseDiagonal(bandSize).forEach((variance, row) => (variances[variables[row]] = variance))
    const axes = range(variables.length - bandSize).map((k) =>
      this.byVariable(matrix.solveUpper(new Float64Array(variables.length).with(bandSize + k, 1))),
    )
    const border = this.curvatureAlong(axes)
    if (border.factor(() => 0) >= 0) return null
    const changes = axes.map((axis) => differences.reportedChange(axis))
    return variances.map((variance, k) => {
      const loadings = border.solveLower(Float64Array.from(changes, (change) => change[k]))
      return variance + dot(loadings, loadings)
    })
  }

  /**
   * What REML integrates out ties the whole series together, so a little of ½ log det H never dies away. Along the
   * border's axes the curvature is therefore measured in full. By the band alone it would be the identity.
   */
  private curvatureAlong(axes: Float64Array[]): EnvelopeFactor {
    const { differences, rowOf, bandSize } = this
    const { randomEffectCount } = differences.likelihood
    const curvature = new EnvelopeFactor(axes.map(() => 0))
    axes.forEach((axis, i) => {
      this.onProbe()
      const slopes = differences.joint(axis)
      differences.volume(axis).forEach((slope, variable) => {
        if (variable >= randomEffectCount && rowOf[variable] < bandSize) slopes[variable] += slope
      })
      for (let j = 0; j <= i; j++) curvature.add(i, j, dot(slopes, axes[j]))
    })
    return curvature
  }

  /**
   * Moves every `period`th of `rows` at once. They are too far apart to touch the same entry, so `period` differences
   * give the whole band. Gives the entry for two positions in `rows`, as read in the first.
   */
  private probe(
    rows: number[],
    period: number,
    slopesAlong: (direction: Float64Array) => Float64Array,
  ): (i: number, j: number) => number {
    const slopes = range(Math.min(period, rows.length)).map((turn) =>
      this.byRow(slopesAlong(this.directionOf(rows.filter((_, k) => k % period === turn)))),
    )
    return (i, j) => slopes[j % period][rows[i]]
  }

  /** In which these rows rise together. */
  private directionOf(rows: number[]): Float64Array {
    const move = zeros(this.variables.length)
    for (const row of rows) move[row] = 1
    return this.byVariable(move)
  }

  private byRow(gradient: Float64Array, sign = 1): Float64Array {
    const { rowOf } = this
    const sums = zeros(this.variables.length)
    for (let v = 0; v < rowOf.length; v++) if (rowOf[v] >= 0) sums[rowOf[v]] += sign * gradient[v]
    return sums
  }

  private byVariable(move: Float64Array): Float64Array {
    const { rowOf } = this
    const spread = zeros(rowOf.length)
    for (let v = 0; v < rowOf.length; v++) if (rowOf[v] >= 0) spread[v] = move[rowOf[v]]
    return spread
  }
}

/** By row of the band: the first row that it can meet in F. */
function firstWithinReach({ times, reach }: Band): number[] {
  let first = 0
  return times.map((time) => {
    while (times[first] < time - reach) first++
    return first
  })
}
