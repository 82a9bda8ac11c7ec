export type Vector = StaticArray<f64>
export type Integers = StaticArray<i32>

export const LOG_TWO_PI: f64 = 1.8378770664093456

/** Two SIMD vectors' worth of numbers. */
export const BLOCK = 4

export function vector(length: i32): Vector {
  return new StaticArray<f64>(length)
}

export function integers(length: i32, value: i32): Integers {
  return new StaticArray<i32>(length).fill(value)
}

export function clear(target: Vector): void {
  memory.fill(changetype<usize>(target), 0, usize(target.length) << 3)
}

/** Copies as many entries as the shorter vector holds. */
export function copy(target: Vector, source: Vector): void {
  memory.copy(
    changetype<usize>(target),
    changetype<usize>(source),
    usize(min(target.length, source.length)) << 3,
  )
}

export function address(x: Vector, k: i32): usize {
  return changetype<usize>(x) + (usize(k) << 3)
}

/** Σ x[xStart + k] y[yStart + k] for k below `count`. */
export function dot(x: Vector, xStart: i32, y: Vector, yStart: i32, count: i32): f64 {
  let sums = f64x2.splat(0)
  let left = address(x, xStart)
  let right = address(y, yStart)
  for (const end = left + (usize(count & ~1) << 3); left < end; left += 16, right += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(left), v128.load(right)))
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)
  return count & 1 ? sum + load<f64>(left) * load<f64>(right) : sum
}

/** Σ x[start + k] for k below `count`. */
export function total(x: Vector, start: i32, count: i32): f64 {
  let sums = f64x2.splat(0)
  let at = address(x, start)
  for (const end = at + (usize(count & ~1) << 3); at < end; at += 16) sums = f64x2.add(sums, v128.load(at))
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)
  return count & 1 ? sum + load<f64>(at) : sum
}

/** y[i], y[i + 1] -= scale × (x[j], x[j + 1]) */
export function subtractPair(y: Vector, i: i32, scale: f64, x: Vector, j: i32): void {
  v128.store(
    address(y, i),
    f64x2.sub(v128.load(address(y, i)), f64x2.mul(f64x2.splat(scale), v128.load(address(x, j)))),
  )
}

/** y[yStart + k] += scale x[xStart + k] for k below `count`. */
export function addScaled(y: Vector, yStart: i32, scale: f64, x: Vector, xStart: i32, count: i32): void {
  const scales = f64x2.splat(scale)
  let target = address(y, yStart)
  let source = address(x, xStart)
  for (const end = source + (usize(count & ~1) << 3); source < end; source += 16, target += 16) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(scales, v128.load(source))))
  }
  if (count & 1) store<f64>(target, load<f64>(target) + scale * load<f64>(source))
}

/** The same from the address `source` up to `end`, which must be whole blocks apart. */
export function addToBlocks(target: usize, scale: f64, source: usize, end: usize): void {
  const scales = f64x2.splat(scale)
  for (; source < end; source += 32, target += 32) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(scales, v128.load(source))))
    v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(scales, v128.load(source, 16))), 16)
  }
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
