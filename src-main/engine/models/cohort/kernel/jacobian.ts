import {
  address,
  addToBlocks,
  BLOCK,
  integers,
  Integers,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'
import { Joint } from './joint'
import { ModelLayout } from './layout'

/** In place of an index's start, leaves it out of `addMeanSlopes`. */
export const NOWHERE = i32.MIN_VALUE

/**
 * J[i, row] = ∂n[i]/∂(the variable of that row of a layout).
 *
 * A cohort lives some ten years, and so short a loop costs more to enter and leave than to run. So each node keeps its
 * slopes in whole blocks of four, with zeros around them and wherever another cohort's size comes between its years.
 * Adding those zeros changes no bit of a sum. All start in even rows, since a load that straddles two recent stores
 * must wait for them.
 */
export class Jacobian {
  entries: Vector
  /** By node: the row of its first entry, and where that is. Its last is just before the next node's first. */
  firstRow: Integers
  start: Integers
  private joint: Joint
  private layout: ModelLayout

  constructor(joint: Joint, layout: ModelLayout) {
    const anchor = joint.cohorts.anchor
    const nodeRow = layout.nodeRow
    const firstRow = integers(anchor.length, 0)
    const start = integers(anchor.length + 1, 0)
    let first = -1
    let length = 0
    for (let i = 1; i < anchor.length; i++) {
      if (anchor[i] == i) {
        first = -1
        length = 0
      }
      if (nodeRow[i] >= 0) {
        if (first < 0) first = nodeRow[i] & ~1
        length = (nodeRow[i] - first + BLOCK) & -BLOCK
      }
      firstRow[i] = max(first, 0)
      start[i + 1] = start[i] + length
    }
    const entries = vector(start[anchor.length])
    for (let i = 1; i < anchor.length; i++)
      if (anchor[i] == i && nodeRow[i] >= 0) entries[start[i] + nodeRow[i] - firstRow[i]] = 1
    this.entries = entries
    this.firstRow = firstRow
    this.start = start
    this.joint = joint
    this.layout = layout
  }

  /**
   * Fills J, and in the same pass adds b J[i-1] to the row of each step's year. It goes year by year rather than along
   * each chain, so that no node waits for the one that it follows.
   */
  fillAndCouple(coupling: Vector, matrix: Envelope): void {
    const cohorts = this.joint.cohorts
    const steps = cohorts.stepsByYear
    const nodeRow = this.layout.nodeRow
    const J = this.entries
    const start = this.start
    for (let step = 0, count = steps.length; step < count; step++) {
      const i = steps[step]
      const row = nodeRow[i]
      const share = f64x2.splat(cohorts.p[i])
      let before = address(J, start[i - 1])
      const end = address(J, start[i])
      if (row < 0) {
        // In phase I only the cohort's size can have a row.
        if (before < end) v128.store(end, f64x2.mul(share, v128.load(before)))
        continue
      }
      const first = this.firstRow[i]
      const b = f64x2.splat(coupling[i])
      let target = address(matrix.entries, matrix.offset[row] + first)
      for (let here = end; before < end; before += 32, here += 32, target += 32) {
        const low = v128.load(before)
        const high = v128.load(before, 16)
        v128.store(here, f64x2.mul(share, low))
        v128.store(here, f64x2.mul(share, high), 16)
        v128.store(target, f64x2.add(v128.load(target), f64x2.mul(b, low)))
        v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(b, high)), 16)
      }
      store<f64>(end + (usize(row - first) << 3), cohorts.a[i])
    }
  }

  /** For each index o in the range, adds `scale` times its mean's slopes in the band's rows to target[starts[o] + row]. */
  addMeanSlopes(first: i32, end: i32, scale: f64, target: Vector, starts: Integers): void {
    const cohorts = this.joint.cohorts
    const surveys = this.joint.surveys
    const J = this.entries
    const start = this.start
    const node = surveys.node
    const nodeRow = this.layout.nodeRow
    for (let o = first; o < end; o++) {
      if (starts[o] == NOWHERE) continue
      const i = node[o]
      const weight = surveys.weight[o]
      const origin = address(target, starts[o])
      const row = nodeRow[i]
      if (cohorts.anchor[i] != i) {
        const share = scale * (1 + weight * (cohorts.p[i] - 1))
        addToBlocks(
          origin + (usize(this.firstRow[i]) << 3),
          share,
          address(J, start[i - 1]),
          address(J, start[i]),
        )
      }
      if (row < 0) continue
      // The node's own entry is added as a pair too, or the next index's load would wait for it.
      const own = f64x2.splat(scale * weight * cohorts.a[i])
      const pair = origin + (usize(row & ~1) << 3)
      const alone = row & 1 ? f64x2.replace_lane(own, 0, 0) : f64x2.replace_lane(own, 1, 0)
      v128.store(pair, f64x2.add(v128.load(pair), alone))
    }
  }
}
