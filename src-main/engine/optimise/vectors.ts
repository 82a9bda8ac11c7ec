export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i]
  return sum
}

/** y += scale × x */
export function addScaled(y: Float64Array, scale: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += scale * x[i]
}

const SLAB_BYTES = 1 << 16
let slab = new ArrayBuffer(SLAB_BYTES)
let slabBytesUsed = 0

/**
 * A zeroed vector. Short ones are views into a shared buffer, since allocating one for each slows a small fit by a
 * fifth.
 */
export function zeros(length: number): Float64Array {
  const bytes = 8 * length
  if (bytes > SLAB_BYTES / 8) return new Float64Array(length)
  if (slabBytesUsed + bytes > SLAB_BYTES) [slab, slabBytesUsed] = [new ArrayBuffer(SLAB_BYTES), 0]
  slabBytesUsed += bytes
  return new Float64Array(slab, slabBytesUsed - bytes, length)
}

export function copyOf(x: ArrayLike<number>): Float64Array {
  const copy = zeros(x.length)
  copy.set(x)
  return copy
}

export function vectors(count: number, length: number): Float64Array[] {
  const list: Float64Array[] = []
  for (let k = 0; k < count; k++) list.push(zeros(length))
  return list
}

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
