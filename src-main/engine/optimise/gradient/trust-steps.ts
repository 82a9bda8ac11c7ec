/** Steps that lower the model gᵀp + ½pᵀHp within a radius. */
import { times, type Rows } from '../matrices'
import { addScaled, dot, norm, plus, scaled } from '../vectors'
import { shiftedLdl } from './ldl'

export type TrustStep = (hessian: Rows, gradient: Float64Array, radius: number) => Float64Array

const MAX_SHIFTS = 60
/** A step at least this share of the radius is accepted as being on the boundary. */
const NEAR_EDGE = 0.95
const MAX_SWEEPS = 50

/** A shift γ large enough that H + γI is positive definite and its step is within the radius. */
function ampleShift(hessian: Rows, gradient: Float64Array, radius: number): number {
  const rowSums = hessian.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0))
  return norm(gradient) / radius + rowSums.reduce((most, sum) => Math.max(most, sum))
}

/**
 * Levenberg and Marquardt's step: raises γ by trial until H + γI is positive definite and its step is short enough.
 */
export const shiftedStep: TrustStep = (hessian, gradient, radius) => {
  const downhill = scaled(-1, gradient)
  const ample = ampleShift(hessian, gradient, radius)
  const first = Math.max(norm(gradient) / radius / 4 ** 6, Number.EPSILON * ample)
  for (let shift = 0; shift < 4 * ample; shift = Math.max(4 * shift, first)) {
    const factors = shiftedLdl(hessian, shift)
    const step = factors.isDefinite ? factors.solve(downhill) : null
    if (step && norm(step) <= radius) return step
  }
  return scaled(1 / ample, downhill)
}

/** The model's minimum in a ball, by Newton's method on the shift (Moré and Sorensen). */
export const ballStep: TrustStep = (hessian, gradient, radius) => {
  const downhill = scaled(-1, gradient)
  let [low, high, shift] = [0, ampleShift(hessian, gradient, radius), 0]
  let inside = scaled(1 / high, downhill)
  for (let trials = 0; trials < MAX_SHIFTS && low < high; trials++) {
    const factors = shiftedLdl(hessian, shift)
    let next = NaN
    if (factors.isDefinite) {
      const step = factors.solve(downhill)
      const size = norm(step)
      if (size <= radius && (shift === 0 || size >= NEAR_EDGE * radius)) return step
      if (size <= radius) [high, inside] = [shift, step]
      else low = shift
      // Aim a little inside the radius, since Newton's iteration approaches it from outside.
      next = shift + (size ** 2 / dot(step, factors.solve(step))) * (size / (0.99 * radius) - 1)
    } else {
      low = shift
    }
    shift = next > low && next < high ? next : Math.max(Math.sqrt(low * high), 1e-3 * high)
  }
  return inside
}

/** Lowers the model in a cube, one variable at a time, from its minimum in the ball inside the cube. */
export const cubeStep: TrustStep = (hessian, gradient, radius) => {
  const step = ballStep(hessian, gradient, radius)
  const slope = plus(gradient, 1, times(hessian, step))
  for (let sweep = 0, moved = Infinity; sweep < MAX_SWEEPS && moved > 1e-6 * radius; sweep++) {
    moved = 0
    hessian.forEach((row, i) => {
      const wanted = row[i] > 0 ? step[i] - slope[i] / row[i] : slope[i] > 0 ? -radius : radius
      const next = Math.min(Math.max(wanted, -radius), radius)
      addScaled(slope, next - step[i], row)
      moved = Math.max(moved, Math.abs(next - step[i]))
      step[i] = next
    })
  }
  return step
}
