import type { Exit, Method } from './driver'
import { addScaled, dot, vectors } from './vectors'
import { wolfeStep } from './wolfe'

/** Returns the value at x and fills in its gradient. */
export type Differentiable = (x: Float64Array, gradient: Float64Array) => number

/** Dense BFGS on the inverse Hessian, with a Wolfe line search. It stops on the gradient's norm. */
export class Bfgs implements Method {
  readonly x: Float64Array
  value: number
  private readonly gradient: Float64Array
  private readonly trial: Float64Array
  private readonly trialGradient: Float64Array
  private readonly direction: Float64Array
  /** Its rows; null until a first step has shown the scale. */
  private inverse: Float64Array[] | null = null

  constructor(
    private readonly objective: Differentiable,
    start: Float64Array,
    private readonly gradientTolerance: number,
  ) {
    ;[this.x, this.gradient, this.trial, this.trialGradient, this.direction] = vectors(5, start.length)
    this.x.set(start)
    this.value = objective(this.x, this.gradient)
  }

  step(): Exit | null {
    const { x, gradient, trial, trialGradient, direction, inverse } = this
    const norm = Math.sqrt(dot(gradient, gradient))
    if (norm <= this.gradientTolerance) return 'converged'
    for (let i = 0; i < x.length; i++) {
      direction[i] = inverse ? -dot(inverse[i], gradient) : -gradient[i] / Math.max(norm, 1)
    }

    let trialValue = NaN
    const length = wolfeStep(
      (length) => {
        trial.set(x)
        addScaled(trial, length, direction)
        trialValue = this.objective(trial, trialGradient)
        return { value: trialValue, slope: dot(trialGradient, direction) }
      },
      { value: this.value, slope: dot(gradient, direction) },
    )
    if (length === null) return 'no-descent'

    this.update(
      direction.map((entry) => length * entry),
      trialGradient.map((entry, i) => entry - gradient[i]),
    )
    x.set(trial)
    gradient.set(trialGradient)
    this.value = trialValue
    return null
  }

  /** H ← (I - syᵀ/sᵀy) H (I - ysᵀ/sᵀy) + ssᵀ/sᵀy, from H = (sᵀy / yᵀy) I. */
  private update(s: Float64Array, y: Float64Array): void {
    const curvature = dot(s, y)
    this.inverse ??= vectors(s.length, s.length).map((row, i) => row.fill(curvature / dot(y, y), i, i + 1))
    const Hy = Float64Array.from(this.inverse, (row) => dot(row, y))
    const stretch = 1 + dot(y, Hy) / curvature
    this.inverse.forEach((row, i) => {
      addScaled(row, (stretch * s[i] - Hy[i]) / curvature, s)
      addScaled(row, -s[i] / curvature, Hy)
    })
  }
}
