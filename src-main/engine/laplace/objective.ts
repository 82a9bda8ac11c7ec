import type { FitSettings } from '@shared/settings/fit'
import { copyOf } from '../optimise/vectors'
import { innerSearch } from './inner-search'
import type { InnerTolerance, LaplaceProblem } from './problem'

export const MAX_NEWTON_STEPS = 100
/** A Newton decrement this small is rounding error. */
const MIN_DECREMENT = 1e-20
/** A rough value can be this much too low, and must not keep its point as the best against all that follow. */
const ROUGH_SLACK = 0.3

export const TIGHT: InnerTolerance = { decrement: 1e-14, gradientNorm: 0 }

export function onGradientNorm(gradientNorm: number): InnerTolerance {
  return { decrement: MIN_DECREMENT, gradientNorm }
}

/**
 * Minus the Laplace approximation as a function of the outer parameters, which come by slot.
 * Each inner search starts from the mode of the best point so far, so a poor or infeasible one leaves no trace.
 * That point may itself be extreme, so a search that fails from there is tried again from the first start.
 */
export class LaplaceObjective {
  private warmStart: Float64Array
  /** Finds the mode by another optimiser. Null if the kernel's own Newton search is used. */
  private readonly findMode: ((tolerance: InnerTolerance) => number) | null
  private bestValue = Infinity
  /** Whether the kernel's last Hessian is the one at the warm start. */
  private isWarm = false

  /** `start` has a value for each variable, and the caller must not change it afterwards. */
  constructor(
    private readonly likelihood: LaplaceProblem,
    inner: FitSettings['inner'],
    readonly start: Float64Array,
  ) {
    this.warmStart = start
    this.findMode = inner === 'newton' ? null : innerSearch(likelihood, inner)
  }

  /** Infinity at an infeasible point. After its slots, x may hold a guess at the mode, which is corrected. */
  value(x: Float64Array, tolerance: InnerTolerance): number {
    const { values, unusedStep, map, counts } = this.likelihood
    const slotCount = map.variableOf.length
    const guessCount = x.length - slotCount
    counts.evaluations++
    let value = this.valueFrom(this.warmStart, x, tolerance, guessCount)
    if (value === Infinity && guessCount > 0) value = this.valueFrom(this.warmStart, x, tolerance)
    if (value === Infinity && this.warmStart !== this.start) value = this.valueFrom(this.start, x, tolerance)
    this.isWarm = value < this.bestValue + (tolerance.isRough ? ROUGH_SLACK : 0)
    if (this.isWarm) {
      this.bestValue = Math.min(value, this.bestValue)
      if (this.warmStart === this.start) this.warmStart = copyOf(values)
      else this.warmStart.set(values)
    }
    if (value < Infinity) for (let t = 0; t < guessCount; t++) x[slotCount + t] = values[t] + unusedStep[t]
    return value
  }

  private valueFrom(start: Float64Array, x: Float64Array, tolerance: InnerTolerance, guessCount = 0): number {
    const { kernel, values, map } = this.likelihood
    values.set(start)
    for (let t = 0; t < guessCount; t++) values[t] = x[map.variableOf.length + t]
    for (let variable = 0; variable < values.length; variable++) {
      const slot = map.slotOf[variable]
      if (slot >= 0 && !map.integrated[slot]) values[variable] = x[slot]
    }
    const { isWarm } = this
    this.isWarm = false
    if (this.findMode) return this.findMode(tolerance)
    const { decrement, gradientNorm, isRough = false } = tolerance
    return kernel.findMode(decrement, gradientNorm, MAX_NEWTON_STEPS, Number(isRough), Number(isWarm))
  }

  /** Leaves the gradient as it was if the value is above `ceiling`. */
  valueAndGradient(
    x: Float64Array,
    gradient: Float64Array,
    tolerance: InnerTolerance,
    ceiling = Infinity,
  ): number {
    const { kernel, laplaceGradient, map, counts } = this.likelihood
    const value = this.value(x, tolerance)
    if (value === Infinity || value > ceiling) return value
    counts.gradients++
    const correction = kernel.updateLaplaceGradient()
    gradient.fill(0)
    for (let variable = 0; variable < laplaceGradient.length; variable++) {
      const slot = map.slotOf[variable]
      if (slot >= 0 && !map.integrated[slot]) gradient[slot] += laplaceGradient[variable]
    }
    return value + correction
  }

  /** Call when the tolerance changes: values at different tolerances do not compare. */
  forgetBestValue(): void {
    this.bestValue = Infinity
  }
}
