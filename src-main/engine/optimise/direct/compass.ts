/** The generating set searches (GSS) that search only along the coordinate axes. */
import { GeneratingSetSearch } from './generating-set'

/** Looks both ways along every axis, and only then moves to the best point (Paper I, section 1.1). */
export class CoordinateSearch extends GeneratingSetSearch {
  protected sweep(): void {
    let best = { i: -1, length: 0, value: this.value }
    for (const [i, step] of this.steps.entries()) {
      for (const length of [step, -step]) {
        const value = this.valueAlong(i, length)
        if (value < best.value) best = { i, length, value }
      }
    }
    if (best.i < 0) this.halveFailedSteps()
    else this.moveAlong(best.i, best.length, best.value)
  }
}

/**
 * Moves as soon as it finds a decrease, and doubles or halves each direction's step separately (Paper I, section
 * 4).
 */
export class CompassSearch extends GeneratingSetSearch {
  protected sweep(): void {
    this.compassSweep()
  }
}

/** The thesis's first compass search (Figure 2.3): no doubling, and all steps halve when a sweep fails. */
export class LockstepCompassSearch extends GeneratingSetSearch {
  protected sweep(): void {
    for (const [i, step] of this.steps.entries()) {
      for (const length of [step, -step]) {
        const value = this.valueAlong(i, length)
        if (value < this.value) this.moveAlong(i, length, value)
      }
    }
    if (!this.movedAlong.includes(true)) this.halveFailedSteps()
  }
}
