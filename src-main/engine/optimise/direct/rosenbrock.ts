import { addScaled, dot } from '../vectors'
import { GeneratingSetSearch } from './generating-set'
import type { Rows } from '../matrices'

/**
 * Rosenbrock's method: a compass search that rotates its basis so that the first direction follows its recent
 * progress.
 */
export class RosenbrockSearch extends GeneratingSetSearch {
  private lastRotation = this.x.slice()
  private readonly movedSinceRotation = this.movedAlong.slice()

  protected sweep(): void {
    this.compassSweep()
    this.movedAlong.forEach((moved, i) => (this.movedSinceRotation[i] ||= moved))
    if (this.movedSinceRotation.includes(false)) return
    this.rotateTo(this.basisAlong(this.x.map((entry, i) => entry - this.lastRotation[i])))
    this.lastRotation = this.x.slice()
    this.movedSinceRotation.fill(false)
  }

  /**
   * The new basis: Gram-Schmidt applied to the progress, then to the progress without its part along q_1, and so
   * on. This is Palmer's closed form, which stays orthogonal even when the moves along a direction have cancelled.
   */
  private basisAlong(progress: Float64Array): Rows {
    const basis = this.basis.slice()
    const shares = basis.map((q) => dot(q, progress))
    const last = basis.length - 1
    let tail = basis[last].map((entry) => (shares[last] < 0 ? -entry : entry))
    let tailLength = Math.abs(shares[last])
    for (let i = last - 1; i >= 0; i--) {
      const length = Math.hypot(shares[i], tailLength)
      const [cos, sin] = length > 0 ? [shares[i] / length, tailLength / length] : [1, 0]
      const longerTail = this.basis[i].map((entry) => cos * entry)
      addScaled(longerTail, sin, tail)
      basis[i + 1] = tail.map((entry, k) => cos * entry - sin * this.basis[i][k])
      tail = longerTail
      tailLength = length
    }
    basis[0] = tail
    return basis
  }
}
