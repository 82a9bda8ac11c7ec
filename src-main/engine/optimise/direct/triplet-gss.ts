import type { MatrixIndex } from './curvature-plan'
import { CurvatureGss, UnusedDirections } from './curvature-gss'

/** The base of the searches in Papers I and II. They accept any decrease, and search directions in triplets. */
abstract class TripletGss extends CurvatureGss {
  /** Steps 1 to 3 of Paper I's Figure 1.5. */
  protected searchTriplets(): void {
    const unused = new UnusedDirections(this.x.length)
    for (const [i, j] of this.missingPairs) {
      const [r, s] = unused.count(j) === 2 ? [j, i] : [i, j]
      if (unused.count(r) < 2 || unused.count(s) === 0) continue
      unused.take(r)
      unused.take(r)
      this.searchTriplet([r, s], unused.take(s))
    }
    for (const [i, sign] of unused.rest()) this.explore(i, sign)
  }

  /**
   * Searches along q_r, ±q_s and -q_r. If the first two move, the third lands on the last corner of their
   * rectangle.
   */
  private searchTriplet(pair: MatrixIndex, sign: number): void {
    const [r, s] = pair
    const origin = this.x.slice()
    const atOrigin = this.value
    const probes = [this.explore(r, 1), this.explore(s, sign)]
    const lastCorner = probes.every(({ moved }) => moved)
      ? this.explore(r, -1).nearValue
      : this.objective(this.lastCorner(pair, probes, origin))
    this.noteRectangle(pair, probes, atOrigin, lastCorner)
    if (!probes[0].moved) this.explore(r, -1)
  }
}

/** Paper I as published. Its proof of convergence lets it shrink its steps, and rotate, only when a sweep fails. */
export class PublishedDenseGss extends TripletGss {
  /** The steps as they were before any doubled. */
  private baseSteps = this.steps.slice()
  private hasMovedSinceRotation = false

  protected sweep(): void {
    this.searchTriplets()
    const hasMoved = this.movedAlong.includes(true)
    this.hasMovedSinceRotation ||= hasMoved
    this.shrinkSteps(hasMoved)
    // The paper rotates even if nothing has moved since the last rotation, and then never ends in two dimensions.
    if (hasMoved || !this.hasMovedSinceRotation || this.missingPairs.length > 0) return
    this.rotate(2)
    this.baseSteps = this.steps.slice()
    this.hasMovedSinceRotation = false
  }

  /**
   * A direction that fails undoes one doubling of its step. All steps halve when a whole sweep fails with no
   * doubling left to undo.
   */
  private shrinkSteps(hasMoved: boolean): void {
    const { steps, baseSteps, movedAlong } = this
    if (!hasMoved && steps.every((step, i) => step === baseSteps[i]))
      this.baseSteps = baseSteps.map((step) => step / 2)
    this.steps = steps.map((step, i) => (!movedAlong[i] && step > this.baseSteps[i] ? step / 2 : step))
  }
}

/** Paper II as published: it halves each step that fails, and rotates as soon as C is known. */
export class PublishedSparseGss extends TripletGss {
  protected sweep(): void {
    this.searchTriplets()
    this.halveFailedSteps()
    if (this.missingPairs.length === 0) this.rotate(1)
  }
}
