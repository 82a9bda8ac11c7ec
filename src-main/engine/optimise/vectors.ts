export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i]
  return sum
}

/** y += scale × x */
export function addScaled(y: Float64Array, scale: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += scale * x[i]
}

/** Several zeroed vectors from one allocation, which costs far less than one each. */
export function vectors(count: number, length: number): Float64Array[] {
  const buffer = new ArrayBuffer(8 * count * length)
  const list: Float64Array[] = []
  for (let k = 0; k < count; k++) list.push(new Float64Array(buffer, 8 * k * length, length))
  return list
}
