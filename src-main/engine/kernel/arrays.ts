export type Vector = StaticArray<f64>
export type Integers = StaticArray<i32>

export const LOG_TWO_PI: f64 = 1.8378770664093456

export function vector(length: i32): Vector {
  return new StaticArray<f64>(length)
}

export function integers(length: i32, value: i32): Integers {
  return new StaticArray<i32>(length).fill(value)
}

export function clear(target: Vector): void {
  memory.fill(changetype<usize>(target), 0, usize(target.length) << 3)
}

export function copy(target: Vector, source: Vector): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), usize(source.length) << 3)
}

/** Σ x[xStart + k] y[yStart + k] for k below `count`. */
export function dot(x: Vector, xStart: i32, y: Vector, yStart: i32, count: i32): f64 {
  let sum: f64 = 0
  for (let k = 0; k < count; k++) sum += x[xStart + k] * y[yStart + k]
  return sum
}

/** y[yStart + k] += scale x[xStart + k] for k below `count`. */
export function addScaled(y: Vector, yStart: i32, scale: f64, x: Vector, xStart: i32, count: i32): void {
  for (let k = 0; k < count; k++) y[yStart + k] += scale * x[xStart + k]
}

/** Σ log x over the first `count` entries, with one logarithm for many terms. */
export function sumOfLogs(x: Vector, count: i32): f64 {
  let sum: f64 = 0
  let product: f64 = 1
  for (let k = 0; k < count; k++) {
    product *= x[k]
    if (product > 1e100 || product < 1e-100) {
      sum += Math.log(product)
      product = 1
    }
  }
  return sum + Math.log(product)
}
