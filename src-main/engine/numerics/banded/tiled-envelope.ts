import { address, integers, Integers, sumOfLogs, vector, Vector } from './arrays'
import {
  divideByLower,
  divideByUpper,
  factorTile,
  SIDE,
  substituteBack,
  substituteForward,
  subtractProduct,
  TILE_BYTES,
  TILE_ENTRIES,
  transpose,
} from './tile'

export function tilesFor(count: i32): i32 {
  return (count + SIDE - 1) / SIDE
}

/**
 * An envelope matrix kept in tiles, which suits a band of some twenty columns or more. Capital indices count tiles.
 * Panel I runs from tile first[I] to the diagonal, and on to last[I], where the inverse keeps its upper triangle.
 */
export class TiledEnvelope {
  size: i32
  panels: i32
  /** The matrix's lower triangle; after `factor`, its Cholesky factor L. */
  entries: Vector
  private first: Integers
  /** The last panel that reaches this column of tiles. */
  private last: Integers
  /** Tile (I, J) is number offset[I] + J. */
  private offset: Integers
  /** A vector that is padded to whole tiles. */
  private padded: Vector
  private panel: Vector
  private tile: Vector = vector(TILE_ENTRIES)

  /** Row i starts in column firstColumns[i]. */
  constructor(firstColumns: Integers) {
    const panels = tilesFor(firstColumns.length)
    const first = integers(panels, panels)
    const last = integers(panels, 0)
    const offset = integers(panels, 0)
    for (let i = 0; i < firstColumns.length; i++)
      first[i / SIDE] = min(first[i / SIDE], firstColumns[i] / SIDE)
    for (let I = 0; I < panels; I++) last.fill(I, first[I], I + 1)
    let count = 0
    for (let I = 0; I < panels; I++) {
      offset[I] = count - first[I]
      count += last[I] - first[I] + 1
    }
    this.size = firstColumns.length
    this.panels = panels
    this.first = first
    this.last = last
    this.offset = offset
    this.entries = vector(TILE_ENTRIES * count)
    this.padded = vector(SIDE * panels)
    this.panel = vector(TILE_ENTRIES * panels)
  }

  /** Where entry (i, j) is kept, whichever is larger. */
  position(i: i32, j: i32): i32 {
    const row = max(i, j)
    return TILE_ENTRIES * this.offset[row >> 2] + SIDE * min(i, j) + (row & 3)
  }

  private tileOf(matrix: Vector, I: i32, J: i32): usize {
    return address(matrix, TILE_ENTRIES * (this.offset[I] + J))
  }

  /** Sets the matrix to 0, but for ones on the diagonal of the rows that pad the last panel. */
  clear(): void {
    for (let I = 0; I < this.panels; I++)
      memory.fill(this.tileOf(this.entries, I, this.first[I]), 0, usize(I + 1 - this.first[I]) * TILE_BYTES)
    for (let i = this.size; i < SIDE * this.panels; i++) this.entries[this.position(i, i)] = 1
  }

  /** Cholesky's method, a panel at a time. False unless positive definite. */
  factor(): bool {
    const diagonal = this.tile
    for (let I = 0; I < this.panels; I++) {
      const start = this.first[I]
      const panel = this.tileOf(this.entries, I, start)
      const corner = this.tileOf(this.entries, I, I)
      for (let k = 0; k < SIDE; k++) diagonal[k] = load<f64>(corner + usize(40 * k))
      this.dividePanel(panel, start, I)
      subtractProduct(corner, panel, panel, I - start)
      if (!factorTile(corner, address(diagonal, 0))) return false
    }
    return true
  }

  /** panel ← panel L⁻ᵀ, for a panel that has the columns of tiles from `start` to just before `end`. */
  dividePanel(panel: usize, start: i32, end: i32): void {
    const L = this.entries
    for (let J = start; J < end; J++) {
      const tile = panel + usize(J - start) * TILE_BYTES
      const shared = J - max(start, this.first[J])
      const corner = this.tileOf(L, J, J)
      const back = usize(shared) * TILE_BYTES
      if (shared > 0) subtractProduct(tile, tile - back, corner - back, shared)
      divideByUpper(tile, corner)
    }
  }

  halfLogDeterminant(): f64 {
    for (let i = 0; i < this.size; i++) this.padded[i] = this.entries[this.position(i, i)]
    return -sumOfLogs(this.padded, this.size)
  }

  /** x ← L⁻¹x. Any entries past the matrix's size stay as they are. */
  solveLower(x: Vector): void {
    this.pad(x)
    for (let I = 0; I < this.panels; I++) {
      const start = this.first[I]
      const panel = this.tileOf(this.entries, I, start)
      substituteForward(address(this.padded, SIDE * I), panel, address(this.padded, SIDE * start), I - start)
    }
    this.unpad(x)
  }

  /** x ← L⁻ᵀx */
  solveUpper(x: Vector): void {
    this.pad(x)
    for (let I = this.panels - 1; I >= 0; I--) {
      const start = this.first[I]
      const panel = this.tileOf(this.entries, I, start)
      substituteBack(address(this.padded, SIDE * I), panel, address(this.padded, SIDE * start), I - start)
    }
    this.unpad(x)
  }

  private pad(x: Vector): void {
    memory.copy(address(this.padded, 0), address(x, 0), usize(this.size) << 3)
    this.padded.fill(0, this.size)
  }

  private unpad(x: Vector): void {
    memory.copy(address(x, 0), address(this.padded, 0), usize(this.size) << 3)
  }

  /**
   * Fills S with the inverse on the envelope, by Takahashi's recursion from the last column of tiles to the first.
   * With U = L[below, J] L[J, J]⁻¹, it is S[below, J] = -S[below, below] U and
   * S[J, J] = (L[J, J] L[J, J]')⁻¹ - S[J, below] U.
   */
  invertInto(S: Vector): void {
    const L = this.entries
    const tile = address(this.tile, 0)
    const transposedU = address(this.panel, 0)
    for (let J = this.panels - 1; J >= 0; J--) {
      const last = this.last[J]
      const corner = this.tileOf(L, J, J)
      for (let I = J + 1, target = transposedU; I <= last; I++, target += TILE_BYTES) {
        if (this.first[I] > J) memory.fill(target, 0, TILE_BYTES)
        else {
          divideByLower(tile, this.tileOf(L, I, J), corner)
          transpose(target, tile)
        }
      }
      for (let I = J + 1; I <= last; I++) {
        if (this.first[I] > J) continue
        const target = this.tileOf(S, I, J)
        clearTile(target)
        subtractProduct(target, this.tileOf(S, I, J + 1), transposedU, last - J)
        transpose(this.tileOf(S, J, I), target)
      }
      const target = this.tileOf(S, J, J)
      clearTile(target)
      for (let k = 0; k < SIDE; k++) store<f64>(target + usize(40 * k), 1)
      divideByUpper(target, corner)
      divideByLower(target, target, corner)
      subtractProduct(target, target + TILE_BYTES, transposedU, last - J)
    }
  }
}

/** `memory.fill` is a call, which costs more than this. */
function clearTile(tile: usize): void {
  for (let at = tile; at < tile + TILE_BYTES; at += 32) {
    v128.store(at, f64x2.splat(0))
    v128.store(at, f64x2.splat(0), 16)
  }
}
