/**
 * Algebra on small dense matrices, stored by rows. Products skip zeros, since a basis is often the axes or in
 * blocks.
 */
import { EigenvalueDecomposition } from 'ml-matrix'
import { addScaled, dot, vectors, zeros } from './vectors'

export type Rows = Float64Array[]

export function diagonal(entries: Float64Array): Rows {
  return vectors(entries.length, entries.length).map((row, i) => row.fill(entries[i], i, i + 1))
}

/** The identity, times `length`. */
export function axes(n: number, length = 1): Rows {
  return diagonal(new Float64Array(n).fill(length))
}

export function transpose(rows: Rows): Rows {
  const columns = vectors(rows[0].length, rows.length)
  rows.forEach((row, i) => row.forEach((entry, j) => (columns[j][i] = entry)))
  return columns
}

/** Σ weights_i × rows_i */
export function combine(weights: Float64Array, rows: Rows): Float64Array {
  const sum = new Float64Array(rows[0].length)
  for (let i = 0; i < rows.length; i++) if (weights[i] !== 0) addScaled(sum, weights[i], rows[i])
  return sum
}

export function multiply(left: Rows, right: Rows): Rows {
  return left.map((row) => combine(row, right))
}

/** A symmetric matrix, given in an orthonormal basis, in the coordinates of that basis's vectors: Q C_Q Qᵀ. */
export function outOfBasis(matrix: Rows, basis: Rows): Rows {
  const columns = transpose(basis)
  return multiply(columns, transpose(multiply(columns, matrix)))
}

/** The connected components of the graph that `isLinked` defines, each in ascending order. */
export function linkedGroups(n: number, isLinked: (i: number, j: number) => boolean): number[][] {
  const unseen = new Set(Array(n).keys())
  const groups: number[][] = []
  for (const first of unseen) {
    const group = [first]
    unseen.delete(first)
    for (const i of group) for (const j of unseen) if (isLinked(i, j) && unseen.delete(j)) group.push(j)
    groups.push(group.sort((a, b) => a - b))
  }
  return groups
}

/**
 * The eigenvalues and eigenvectors of a symmetric matrix. Each independent block is done by itself, which is
 * quicker and keeps equal eigenvalues from mixing unrelated variables.
 */
export function eigen(matrix: Rows): { values: Float64Array; directions: Rows } {
  const n = matrix.length
  const values = new Float64Array(n)
  const directions = vectors(n, n)
  for (const group of linkedGroups(n, (i, j) => matrix[i][j] !== 0)) {
    const block = group.map((i) => group.map((j) => matrix[i][j]))
    // Scaling keeps the factorisation's own products from overflowing.
    const scale = block.flat().reduce((most, entry) => Math.max(most, Math.abs(entry)), 0) || 1
    const scaled = block.map((row) => row.map((entry) => finiteOrZero(entry / scale)))
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, {
      assumeSymmetric: true,
    })
    group.forEach((i, k) => {
      values[i] = finiteOrZero(realEigenvalues[k] * scale)
      group.forEach((j, m) => (directions[i][j] = eigenvectorMatrix.get(m, k)))
    })
  }
  return { values, directions }
}

/** A finite difference that met an infeasible point is not finite, and is taken as 0. */
export function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0
}

export function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
}

export function times(matrix: Rows, vector: Float64Array): Float64Array {
  const result = zeros(matrix.length)
  for (let i = 0; i < matrix.length; i++) result[i] = dot(matrix[i], vector)
  return result
}
