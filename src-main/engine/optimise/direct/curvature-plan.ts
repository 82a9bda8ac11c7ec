/**
 * Which elements of C_Q = QᵀCQ to measure, and how to recover C from them. C is the Hessian, and Q holds the search
 * directions (Paper II, section 3; Paper IV, section 2).
 */
import { Matrix, solve } from 'ml-matrix'
import type { Pattern } from '../problem'
import { addScaled, dot, vectors } from '../vectors'
import { multiply, outOfBasis, transpose, type Rows } from '../matrices'

/** An element of a lower triangle, as its row and column. */
export type MatrixIndex = [number, number]

/** What is known of the Hessian C. */
export interface HessianStructure {
  /** The elements that may be nonzero. */
  elements: MatrixIndex[]
  /** If given, orthonormal rows U such that `elements` are those of U C Uᵀ and not of C itself. */
  frame?: Rows
  /** Measures this many times as many elements as are needed, and solves by least squares. */
  surplus?: number
}

export interface CurvaturePlan {
  elements: MatrixIndex[]
  /** Recovers C from C_Q. Only the planned elements of C_Q are read. */
  solve(measured: Rows): Rows
}

/** Lists the lower triangle: the diagonal, then each subdiagonal in turn. */
export function allElements(n: number): MatrixIndex[] {
  const elements: MatrixIndex[] = []
  for (let gap = 0; gap < n; gap++) for (let j = 0; j + gap < n; j++) elements.push([j + gap, j])
  return elements
}

export function elementsOf(pattern: Pattern): MatrixIndex[] {
  const rows = pattern.map((row) => new Set(row))
  return allElements(pattern.length).filter(([i, j]) => rows[i].has(j) || rows[j].has(i))
}

export function planCurvature(
  { elements: unknowns, frame, surplus = 1 }: HessianStructure,
  basis: Rows,
): CurvaturePlan {
  const n = basis.length
  if (2 * unknowns.length === n * (n + 1))
    return { elements: unknowns, solve: (measured) => outOfBasis(measured, basis) }

  const directions = frame ? multiply(basis, transpose(frame)) : basis
  const equationOf = ([r, s]: MatrixIndex): Float64Array => {
    const [p, q] = [directions[r], directions[s]]
    const equation = new Float64Array(unknowns.length)
    unknowns.forEach(([i, j], k) => (equation[k] = i === j ? p[i] * q[i] : p[i] * q[j] + p[j] * q[i]))
    return equation
  }
  const nearest = matchToAxes(directions)
  const mimics = unknowns.map(([i, j]): MatrixIndex => [
    Math.max(nearest[i], nearest[j]),
    Math.min(nearest[i], nearest[j]),
  ])
  const candidates = new Map([...mimics, ...allElements(n)].map((element) => [element.join(), element]))
  const chosen = selectRows([...candidates.values()], equationOf, unknowns.length)
  const isChosen = new Set(chosen.map(String))
  const spare = allElements(n).filter((element) => !isChosen.has(String(element)))
  const elements = [...chosen, ...spare].slice(0, Math.round(surplus * unknowns.length))
  return {
    elements,
    solve(measured) {
      const known = Matrix.columnVector(elements.map(([r, s]) => measured[r][s]))
      const solution = solve(new Matrix(elements.map(equationOf)), known)
      const matrix = vectors(n, n)
      unknowns.forEach(([i, j], k) => (matrix[i][j] = matrix[j][i] = solution.get(k, 0)))
      return frame ? outOfBasis(matrix, frame) : matrix
    },
  }
}

/**
 * Matches each axis with the search direction nearest to it. Paper II's rule can leave an axis unmatched, so here
 * no direction is used twice.
 */
function matchToAxes(directions: Rows): number[] {
  const likenesses = directions.flatMap((q, r) =>
    Array.from(q, (entry, i) => ({ r, i, size: Math.abs(entry) })),
  )
  const nearest = directions.map(() => -1)
  const used = new Set<number>()
  for (const { r, i } of likenesses.sort((a, b) => b.size - a.size)) {
    if (nearest[i] >= 0 || used.has(r)) continue
    nearest[i] = r
    used.add(r)
  }
  return nearest
}

/**
 * Paper IV's select_rows: picks `count` elements whose equations are independent. To keep the system well
 * conditioned, a row must have a large enough part outside the span of those chosen. The threshold is below the
 * average over the candidates, so some row always passes.
 */
function selectRows(
  candidates: MatrixIndex[],
  equationOf: (element: MatrixIndex) => Float64Array,
  count: number,
): MatrixIndex[] {
  const chosen: MatrixIndex[] = []
  const spanned: Rows = []
  for (let k = 0; chosen.length < count; k = (k + 1) % candidates.length) {
    const wanted = (0.4 * (count - chosen.length)) / candidates.length
    const rest = equationOf(candidates[k])
    if (dot(rest, rest) < wanted) continue
    for (const unit of spanned) {
      const share = dot(unit, rest)
      if (share !== 0) addScaled(rest, -share, unit)
    }
    const size = dot(rest, rest)
    if (size < wanted) continue
    spanned.push(rest.map((entry) => entry / Math.sqrt(size)))
    chosen.push(candidates[k])
  }
  return chosen
}
