/**
 * Algebra on 4 × 4 tiles, each kept by column at an address. A run of tiles side by side is a panel of four rows.
 * A tile fits in eight SIMD registers, so a product reads six numbers for every sixteen multiplications.
 */

export const SIDE = 4
export const TILE_ENTRIES = SIDE * SIDE
export const TILE_BYTES: usize = 128

/** A pivot below this share of its diagonal entry is rounding error: the matrix is singular. */
const MIN_PIVOT: f64 = 1e-11

function less(sum: v128, x: v128, y: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(x, y))
}

/** target -= AB', where A and B are panels of `tiles` tiles. */
export function subtractProduct(target: usize, a: usize, b: usize, tiles: i32): void {
  let top0 = v128.load(target)
  let bottom0 = v128.load(target, 16)
  let top1 = v128.load(target, 32)
  let bottom1 = v128.load(target, 48)
  let top2 = v128.load(target, 64)
  let bottom2 = v128.load(target, 80)
  let top3 = v128.load(target, 96)
  let bottom3 = v128.load(target, 112)
  for (const end = a + usize(tiles) * TILE_BYTES; a < end; a += 32, b += 32) {
    const top = v128.load(a)
    const bottom = v128.load(a, 16)
    let scale = v128.load_splat<f64>(b)
    top0 = less(top0, top, scale)
    bottom0 = less(bottom0, bottom, scale)
    scale = v128.load_splat<f64>(b, 8)
    top1 = less(top1, top, scale)
    bottom1 = less(bottom1, bottom, scale)
    scale = v128.load_splat<f64>(b, 16)
    top2 = less(top2, top, scale)
    bottom2 = less(bottom2, bottom, scale)
    scale = v128.load_splat<f64>(b, 24)
    top3 = less(top3, top, scale)
    bottom3 = less(bottom3, bottom, scale)
  }
  v128.store(target, top0)
  v128.store(target, bottom0, 16)
  v128.store(target, top1, 32)
  v128.store(target, bottom1, 48)
  v128.store(target, top2, 64)
  v128.store(target, bottom2, 80)
  v128.store(target, top3, 96)
  v128.store(target, bottom3, 112)
}

/**
 * Replaces the tile's lower triangle by its Cholesky factor, whose diagonal is kept as reciprocals. False unless each
 * pivot is large enough beside the matrix's own diagonal entry, of which `diagonal` holds the four.
 */
export function factorTile(tile: usize, diagonal: usize): bool {
  const pivot0 = load<f64>(tile)
  const r0 = 1 / Math.sqrt(pivot0)
  const l10 = load<f64>(tile, 8) * r0
  const l20 = load<f64>(tile, 16) * r0
  const l30 = load<f64>(tile, 24) * r0
  const pivot1 = load<f64>(tile, 40) - l10 * l10
  const r1 = 1 / Math.sqrt(pivot1)
  const l21 = (load<f64>(tile, 48) - l20 * l10) * r1
  const l31 = (load<f64>(tile, 56) - l30 * l10) * r1
  const pivot2 = load<f64>(tile, 80) - l20 * l20 - l21 * l21
  const r2 = 1 / Math.sqrt(pivot2)
  const l32 = (load<f64>(tile, 88) - l30 * l20 - l31 * l21) * r2
  const pivot3 = load<f64>(tile, 120) - l30 * l30 - l31 * l31 - l32 * l32
  store<f64>(tile, r0)
  store<f64>(tile, l10, 8)
  store<f64>(tile, l20, 16)
  store<f64>(tile, l30, 24)
  store<f64>(tile, r1, 40)
  store<f64>(tile, l21, 48)
  store<f64>(tile, l31, 56)
  store<f64>(tile, r2, 80)
  store<f64>(tile, l32, 88)
  store<f64>(tile, 1 / Math.sqrt(pivot3), 120)
  return (
    pivot0 > MIN_PIVOT * abs(load<f64>(diagonal)) &&
    pivot1 > MIN_PIVOT * abs(load<f64>(diagonal, 8)) &&
    pivot2 > MIN_PIVOT * abs(load<f64>(diagonal, 16)) &&
    pivot3 > MIN_PIVOT * abs(load<f64>(diagonal, 24))
  )
}

/** tile ← tile L⁻ᵀ, where `factorTile` made L. Two rows are taken at a time. */
export function divideByUpper(tile: usize, L: usize): void {
  for (let rows = tile; rows < tile + 32; rows += 16) {
    const x0 = f64x2.mul(v128.load(rows), v128.load_splat<f64>(L))
    let x1 = less(v128.load(rows, 32), x0, v128.load_splat<f64>(L, 8))
    let x2 = less(v128.load(rows, 64), x0, v128.load_splat<f64>(L, 16))
    let x3 = less(v128.load(rows, 96), x0, v128.load_splat<f64>(L, 24))
    x1 = f64x2.mul(x1, v128.load_splat<f64>(L, 40))
    x2 = f64x2.mul(less(x2, x1, v128.load_splat<f64>(L, 48)), v128.load_splat<f64>(L, 80))
    x3 = less(less(x3, x1, v128.load_splat<f64>(L, 56)), x2, v128.load_splat<f64>(L, 88))
    v128.store(rows, x0)
    v128.store(rows, x1, 32)
    v128.store(rows, x2, 64)
    v128.store(rows, f64x2.mul(x3, v128.load_splat<f64>(L, 120)), 96)
  }
}

/** target ← tile L⁻¹ */
export function divideByLower(target: usize, tile: usize, L: usize): void {
  for (let rows: usize = 0; rows < 32; rows += 16) {
    const x3 = f64x2.mul(v128.load(tile + rows, 96), v128.load_splat<f64>(L, 120))
    let x2 = less(v128.load(tile + rows, 64), x3, v128.load_splat<f64>(L, 88))
    let x1 = less(v128.load(tile + rows, 32), x3, v128.load_splat<f64>(L, 56))
    let x0 = less(v128.load(tile + rows), x3, v128.load_splat<f64>(L, 24))
    x2 = f64x2.mul(x2, v128.load_splat<f64>(L, 80))
    x1 = f64x2.mul(less(x1, x2, v128.load_splat<f64>(L, 48)), v128.load_splat<f64>(L, 40))
    x0 = less(less(x0, x2, v128.load_splat<f64>(L, 16)), x1, v128.load_splat<f64>(L, 8))
    v128.store(target + rows, f64x2.mul(x0, v128.load_splat<f64>(L)))
    v128.store(target + rows, x1, 32)
    v128.store(target + rows, x2, 64)
    v128.store(target + rows, x3, 96)
  }
}

/** The target must be another tile. */
export function transpose(target: usize, tile: usize): void {
  transposeQuarter(target, tile)
  transposeQuarter(target + 64, tile + 16)
  transposeQuarter(target + 16, tile + 64)
  transposeQuarter(target + 80, tile + 80)
}

function transposeQuarter(target: usize, quarter: usize): void {
  const left = v128.load(quarter)
  const right = v128.load(quarter, 32)
  v128.store(target, f64x2.shuffle(left, right, 0, 2))
  v128.store(target, f64x2.shuffle(left, right, 1, 3), 32)
}

/** x ← L⁻¹(x - panel y), where x has four entries, and L is the tile that follows the panel. */
export function substituteForward(x: usize, panel: usize, y: usize, tiles: i32): void {
  let top = v128.load(x)
  let bottom = v128.load(x, 16)
  const L = panel + usize(tiles) * TILE_BYTES
  // Two columns are summed before they join the running total, which halves the chain of additions.
  for (; panel < L; panel += 64, y += 16) {
    const left = v128.load_splat<f64>(y)
    const right = v128.load_splat<f64>(y, 8)
    top = f64x2.sub(top, weighted(v128.load(panel), left, v128.load(panel, 32), right))
    bottom = f64x2.sub(bottom, weighted(v128.load(panel, 16), left, v128.load(panel, 48), right))
  }
  const x0 = f64x2.extract_lane(top, 0) * load<f64>(L)
  const x1 = (f64x2.extract_lane(top, 1) - x0 * load<f64>(L, 8)) * load<f64>(L, 40)
  const x2 =
    (f64x2.extract_lane(bottom, 0) - x0 * load<f64>(L, 16) - x1 * load<f64>(L, 48)) * load<f64>(L, 80)
  const x3 = f64x2.extract_lane(bottom, 1) - x0 * load<f64>(L, 24) - x1 * load<f64>(L, 56)
  store<f64>(x, x0)
  store<f64>(x, x1, 8)
  store<f64>(x, x2, 16)
  store<f64>(x, (x3 - x2 * load<f64>(L, 88)) * load<f64>(L, 120), 24)
}

/** x ← L⁻ᵀx, and then y -= panel' x. */
export function substituteBack(x: usize, panel: usize, y: usize, tiles: i32): void {
  const L = panel + usize(tiles) * TILE_BYTES
  const x3 = load<f64>(x, 24) * load<f64>(L, 120)
  const x2 = (load<f64>(x, 16) - x3 * load<f64>(L, 88)) * load<f64>(L, 80)
  const x1 = (load<f64>(x, 8) - x3 * load<f64>(L, 56) - x2 * load<f64>(L, 48)) * load<f64>(L, 40)
  const x0 =
    (load<f64>(x) - x3 * load<f64>(L, 24) - x2 * load<f64>(L, 16) - x1 * load<f64>(L, 8)) * load<f64>(L)
  const top = f64x2(x0, x1)
  const bottom = f64x2(x2, x3)
  v128.store(x, top)
  v128.store(x, bottom, 16)
  // The nearest columns go first, as the next panel waits for them.
  for (let at = L, target = y + usize(tiles) * 32; at > panel;) {
    at -= 64
    target -= 16
    const left = weighted(v128.load(at), top, v128.load(at, 16), bottom)
    const right = weighted(v128.load(at, 32), top, v128.load(at, 48), bottom)
    const sums = f64x2.add(f64x2.shuffle(left, right, 0, 2), f64x2.shuffle(left, right, 1, 3))
    v128.store(target, f64x2.sub(v128.load(target), sums))
  }
}

function weighted(x: v128, xWeight: v128, y: v128, yWeight: v128): v128 {
  return f64x2.add(f64x2.mul(x, xWeight), f64x2.mul(y, yWeight))
}
