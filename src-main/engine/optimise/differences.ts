/** Finite-difference derivatives, for problems that give none. */
import { addScaled, dot } from './vectors'

const CENTRAL_STEP = Math.cbrt(Number.EPSILON)

type Gradient = (x: Float64Array) => Float64Array

export function centralGradient(value: (x: Float64Array) => number, x: Float64Array): Float64Array {
  const trial = x.slice()
  return x.map((centre, i) => {
    const step = CENTRAL_STEP * Math.max(Math.abs(centre), 1)
    trial[i] = centre + step
    const above = value(trial)
    trial[i] = centre - step
    const below = value(trial)
    trial[i] = centre
    return (above - below) / (2 * step)
  })
}

/**
 * The Hessian times `vector`, by a forward difference of gradients. `relativeStep` should be the square root of the
 * gradient's relative error.
 */
export function differencedProduct(
  gradientAt: Gradient,
  x: Float64Array,
  gradient: Float64Array,
  vector: Float64Array,
  relativeStep: number,
): Float64Array {
  const size = dot(vector, vector)
  if (size === 0) return new Float64Array(x.length)
  // Only the variables that move set the scale of the step.
  const reach = x.reduce((sum, value, i) => sum + Math.abs(vector[i]) * Math.max(Math.abs(value), 1), 0)
  const step = (relativeStep * reach) / size
  const trial = x.slice()
  addScaled(trial, step, vector)
  return gradientAt(trial).map((entry, i) => (entry - gradient[i]) / step)
}

/**
 * Groups the columns that share no nonzero row, so that one Hessian product gives a whole group (Curtis, Powell and
 * Reid).
 */
export function groupColumns(pattern: number[][]): number[][] {
  const groups: { columns: number[]; rows: Set<number> }[] = []
  pattern.forEach((rows, column) => {
    let group = groups.find((candidate) => !rows.some((row) => candidate.rows.has(row)))
    if (!group) groups.push((group = { columns: [], rows: new Set() }))
    group.columns.push(column)
    for (const row of rows) group.rows.add(row)
  })
  return groups.map(({ columns }) => columns)
}

export function sumOfAxes(columns: number[], length: number): Float64Array {
  const vector = new Float64Array(length)
  for (const j of columns) vector[j] = 1
  return vector
}

/** Builds a symmetric matrix from one product for each group of columns. `pattern` must hold both triangles. */
export function matrixFromProducts(
  product: (vector: Float64Array) => Float64Array,
  pattern: number[][],
): Float64Array[] {
  const rows = pattern.map(() => new Float64Array(pattern.length))
  for (const columns of groupColumns(pattern)) {
    const sum = product(sumOfAxes(columns, pattern.length))
    for (const j of columns) {
      for (const i of pattern[j]) {
        rows[i][j] += sum[i] / 2
        rows[j][i] += sum[i] / 2
      }
    }
  }
  return rows
}
