import type { MatrixIndex } from './curvature-plan'
import { CurvatureGss, UnusedDirections } from './curvature-gss'
import { SUFFICIENT_DECREASE } from './generating-set'

const PLAIN_SWEEPS = 4

/**
 * Paper IV as published (Figure 5). It requires sufficient decrease, searches directions in pairs, and rotates as
 * soon as C is known.
 */
export class PublishedSeparableGss extends CurvatureGss {
  protected override sufficientDecrease = SUFFICIENT_DECREASE
  private plainSweepsLeft = 0

  protected sweep(): void {
    if (this.plainSweepsLeft > 0) {
      this.plainSweepsLeft--
      this.compassSweep()
      return
    }
    const unused = new UnusedDirections(this.x.length)
    for (const [s, r] of this.missingPairs)
      if (unused.count(r) > 0 && unused.count(s) > 0) this.searchPair([r, s], unused.take(r), unused.take(s))
    for (const [i, sign] of unused.rest()) this.explore(i, sign)
    this.halveFailedSteps()
    if (this.missingPairs.length > 0) return
    this.rotate(1, (i, length, value) => {
      if (value < this.value - this.sufficientDecrease * length ** 2) this.moveAlong(i, length, value)
    })
    this.plainSweepsLeft = PLAIN_SWEEPS
  }

  /** Paper IV's Figure 6 compares the doubled step with the starting point, and not with the single step. */
  protected override prefersFar(_nearValue: number, farValue: number, wanted: number): boolean {
    return farValue < this.value - 2 * wanted
  }

  private searchPair(pair: MatrixIndex, firstSign: number, secondSign: number): void {
    const origin = this.x.slice()
    const atOrigin = this.value
    const probes = [this.explore(pair[0], firstSign), this.explore(pair[1], secondSign)]
    const corner = this.lastCorner(pair, probes, origin)
    const atCorner = this.objective(corner)
    this.noteRectangle(pair, probes, atOrigin, atCorner)
    if (atCorner < this.value - this.sufficientDecrease * (probes[0].length ** 2 + probes[1].length ** 2)) {
      this.x.set(corner)
      this.value = atCorner
    }
  }
}
