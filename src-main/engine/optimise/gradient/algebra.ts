import { addScaled, dot, vectors } from '../vectors'

/** By rows. */
export type Square = Float64Array[]

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector))
}

export function scaled(scale: number, vector: Float64Array): Float64Array {
  return vector.map((entry) => scale * entry)
}

/** A new vector: x + scale × y. */
export function plus(x: Float64Array, scale: number, y: Float64Array): Float64Array {
  const sum = x.slice()
  addScaled(sum, scale, y)
  return sum
}

export function times(matrix: Square, vector: Float64Array): Float64Array {
  return vector.map((_, i) => dot(matrix[i], vector))
}

export function identity(n: number, scale = 1): Square {
  return vectors(n, n).map((row, i) => row.fill(scale, i, i + 1))
}
