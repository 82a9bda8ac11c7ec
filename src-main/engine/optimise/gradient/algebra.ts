import type { Rows } from '../matrices'
import { addScaled, copyOf, dot, zeros } from '../vectors'

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector))
}

export function scaled(scale: number, vector: Float64Array): Float64Array {
  const result = zeros(vector.length)
  addScaled(result, scale, vector)
  return result
}

/** A new vector: x + scale × y. */
export function plus(x: Float64Array, scale: number, y: Float64Array): Float64Array {
  const sum = copyOf(x)
  addScaled(sum, scale, y)
  return sum
}

export function times(matrix: Rows, vector: Float64Array): Float64Array {
  const result = zeros(matrix.length)
  for (let i = 0; i < matrix.length; i++) result[i] = dot(matrix[i], vector)
  return result
}
