import { addScaled, clear, dot, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'

/** Powell's damping: an update may shrink the curvature along its step to this share, and no further. */
const MIN_CURVATURE_SHARE: f64 = 0.2
const MIN_PIVOT: f64 = 1e-13

/** A small dense model of the objective, gᵀs + ½ sᵀBs, with bounds on the first few entries of the step s. */
export class QuadraticModel {
  size: i32 = 0
  /** The most entries, and the length of a row of `curvature`. */
  capacity: i32
  /** B, with both its triangles. */
  curvature: Vector
  slope: Vector
  step: Vector
  boundedCount: i32 = 0
  lower: Vector
  upper: Vector

  private isFixed: Integers
  private free: Integers
  /** The Cholesky factor of B over the free entries, with reciprocals on its diagonal. */
  private factor: Vector
  private work: Vector

  constructor(capacity: i32) {
    this.capacity = capacity
    this.curvature = vector(capacity * capacity)
    this.slope = vector(capacity)
    this.step = vector(capacity)
    this.lower = vector(capacity)
    this.upper = vector(capacity)
    this.isFixed = integers(capacity, 0)
    this.free = integers(capacity, 0)
    this.factor = vector(capacity * capacity)
    this.work = vector(capacity)
  }

  /** Starts again with only the bounded entries. The caller fills in their curvature. */
  reset(boundedCount: i32): void {
    this.size = this.boundedCount = boundedCount
    clear(this.curvature)
    clear(this.slope)
  }

  /** Adds an unbounded entry, with a curvature of 1 and as yet no slope or step. */
  extend(): void {
    const last = this.size++
    this.curvature[last * this.capacity + last] = 1
    this.step[last] = 0
  }

  /** The BFGS update, after a move of `length` times the step has changed the slope by `change`, which it spoils. */
  update(length: f64, change: Vector): void {
    const size = this.size
    const B = this.curvature
    const expected = this.work
    for (let i = 0; i < size; i++) expected[i] = length * dot(B, i * this.capacity, this.step, 0, size)
    const assumed = length * dot(this.step, 0, expected, 0, size)
    let found = length * dot(this.step, 0, change, 0, size)
    if (!(assumed > 0)) return
    if (found < MIN_CURVATURE_SHARE * assumed) {
      const share = ((1 - MIN_CURVATURE_SHARE) * assumed) / (assumed - found)
      for (let i = 0; i < size; i++) change[i] = share * change[i] + (1 - share) * expected[i]
      found = MIN_CURVATURE_SHARE * assumed
    }
    for (let i = 0; i < size; i++) {
      addScaled(B, i * this.capacity, change[i] / found, change, 0, size)
      addScaled(B, i * this.capacity, -expected[i] / assumed, expected, 0, size)
    }
  }

  /** Finds the best step within the bounds, by an active set, and returns how far the model falls along it. */
  minimise(): f64 {
    const step = this.step
    clear(step)
    for (let i = 0; i < this.boundedCount; i++) {
      step[i] = min(max(0, this.lower[i]), this.upper[i])
      this.isFixed[i] = i32(this.isBlocked(i, this.slope[i]))
    }
    for (let rounds = 4 * this.boundedCount; rounds >= 0; rounds--) {
      if (this.moveFreeEntries() && !this.releaseOne()) break
    }
    let gain: f64 = 0
    for (let i = 0; i < this.size; i++) gain -= 0.5 * step[i] * (this.slope[i] + this.slopeAtStep(i))
    return gain
  }

  private slopeAtStep(i: i32): f64 {
    return this.slope[i] + dot(this.curvature, i * this.capacity, this.step, 0, this.size)
  }

  private isBlocked(i: i32, slope: f64): bool {
    return slope >= 0 ? this.step[i] <= this.lower[i] : this.step[i] >= this.upper[i]
  }

  private releaseOne(): bool {
    for (let i = 0; i < this.boundedCount; i++) {
      if (!this.isFixed[i] || this.isBlocked(i, this.slopeAtStep(i))) continue
      this.isFixed[i] = 0
      return true
    }
    return false
  }

  /** Moves them towards their minimum. False if one met its bound on the way, where it is then fixed. */
  private moveFreeEntries(): bool {
    const free = this.free
    const step = this.step
    const move = this.work
    let count = 0
    for (let i = 0; i < this.size; i++) if (i >= this.boundedCount || !this.isFixed[i]) free[count++] = i
    for (let k = 0; k < count; k++) move[k] = -this.slopeAtStep(free[k])
    this.solve(count, move)

    let share: f64 = 1
    let blocked = -1
    for (let k = 0; k < count && free[k] < this.boundedCount; k++) {
      const room = (move[k] < 0 ? this.lower[free[k]] : this.upper[free[k]]) - step[free[k]]
      if (abs(room) >= share * abs(move[k])) continue
      share = room / move[k]
      blocked = k
    }
    for (let k = 0; k < count; k++) step[free[k]] += share * move[k]
    if (blocked < 0) return true
    const i = free[blocked]
    step[i] = move[blocked] < 0 ? this.lower[i] : this.upper[i]
    this.isFixed[i] = 1
    return false
  }

  /** x ← B⁻¹x, over the first `count` of the free entries. */
  private solve(count: i32, x: Vector): void {
    const L = this.factor
    const free = this.free
    for (let i = 0; i < count; i++) {
      const row = i * count
      const source = free[i] * this.capacity
      let pivot = this.curvature[source + free[i]]
      const least = MIN_PIVOT * pivot
      let rest = x[i]
      for (let j = 0; j < i; j++) {
        let entry = this.curvature[source + free[j]]
        for (let k = 0; k < j; k++) entry -= L[row + k] * L[j * count + k]
        entry *= L[j * count + j]
        L[row + j] = entry
        pivot -= entry * entry
        rest -= entry * x[j]
      }
      L[row + i] = 1 / Math.sqrt(max(pivot, least))
      x[i] = rest * L[row + i]
    }
    for (let i = count - 1; i >= 0; i--) {
      x[i] *= L[i * count + i]
      for (let j = 0; j < i; j++) x[j] -= x[i] * L[i * count + j]
    }
  }
}
