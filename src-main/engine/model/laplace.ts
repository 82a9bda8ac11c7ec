import type { FitSettings } from '@shared/settings/fit'
import { Bfgs } from '../optimise/bfgs'
import { minimise } from '../optimise/driver'
import { copyOf } from '../optimise/vectors'
import type { Likelihood } from './likelihood'

const MOST_NEWTON_STEPS = 100
const MOST_BFGS_STEPS = 5000
/** A Newton decrement this small is rounding error. */
const LEAST_DECREMENT = 1e-20

/** The inner search stops at whichever it meets first. */
export interface InnerTolerance {
  decrement: number
  gradientNorm: number
}

export const TIGHT: InnerTolerance = { decrement: 1e-14, gradientNorm: 0 }

export function onGradientNorm(gradientNorm: number): InnerTolerance {
  return { decrement: LEAST_DECREMENT, gradientNorm }
}

/**
 * Minus the Laplace approximation as a function of the outer parameters, which come by slot.
 * Each inner search starts from the mode of the best point so far, so a poor or infeasible one leaves no trace.
 */
export class LaplaceObjective {
  private readonly warmStart: Float64Array
  private bestValue = Infinity

  /** `start` is by variable. */
  constructor(
    private readonly likelihood: Likelihood,
    private readonly inner: FitSettings['inner'],
    start: Float64Array,
  ) {
    this.warmStart = copyOf(start)
  }

  /** Infinity at an infeasible point. */
  value(x: Float64Array, tolerance: InnerTolerance): number {
    const { kernel, values, map, counts } = this.likelihood
    counts.evaluations++
    values.set(this.warmStart)
    for (let variable = 0; variable < values.length; variable++) {
      const slot = map.slotOf[variable]
      if (slot >= 0 && !map.integrated[slot]) values[variable] = x[slot]
    }
    const value =
      this.inner === 'newton'
        ? kernel.findMode(tolerance.decrement, tolerance.gradientNorm, MOST_NEWTON_STEPS)
        : this.findModeByBfgs(tolerance)
    if (value < this.bestValue) {
      this.bestValue = value
      this.warmStart.set(values)
    }
    return value
  }

  valueAndGradient(x: Float64Array, gradient: Float64Array, tolerance: InnerTolerance): number {
    const { kernel, laplaceGradient, map, counts } = this.likelihood
    const value = this.value(x, tolerance)
    if (value === Infinity) return value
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

  private findModeByBfgs({ decrement, gradientNorm }: InnerTolerance): number {
    const { kernel, values, jointGradient, map, design } = this.likelihood
    const { yearCount } = design.data
    const innerVariables = Array.from({ length: yearCount }, (_, year) => year)
    map.integrated.forEach((isIntegrated, slot) => isIntegrated && innerVariables.push(map.variableOf[slot]))
    const positionOf = map.slotOf.map((slot, variable) =>
      variable < yearCount ? variable : innerVariables.indexOf(map.variableOf[slot]),
    )
    const moveTo = (u: Float64Array): void =>
      positionOf.forEach((position, variable) => position >= 0 && (values[variable] = u[position]))

    const search = new Bfgs(
      (u, gradient) => {
        moveTo(u)
        const value = kernel.evaluateJoint()
        gradient.fill(0)
        positionOf.forEach(
          (position, variable) => position >= 0 && (gradient[position] += jointGradient[variable]),
        )
        return value
      },
      Float64Array.from(innerVariables, (variable) => values[variable]),
      // The decrement is below the gradient's square where the curvature is above 1, as it is for ε.
      Math.max(gradientNorm, Math.sqrt(decrement)),
    )
    if (minimise(search, { mostSteps: MOST_BFGS_STEPS }) !== 'converged') return Infinity
    moveTo(search.x)
    return kernel.findMode(Infinity, Infinity, 0)
  }
}
