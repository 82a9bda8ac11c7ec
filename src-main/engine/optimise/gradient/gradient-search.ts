import type { Rows } from '../matrices'
import type { Exit } from '../driver'
import type { Search } from '../method'
import { errorIn, type Objective } from '../objective'
import { SearchStopped } from '../reasons'
import { dot, norm, plus } from '../vectors'
import { negativeCurvature } from './ldl'
import type { GradientOptions } from './options'

export interface Iterate {
  x: Float64Array
  value: number
  gradient: Float64Array
}

/** A step s, and the change y in the gradient over it. */
export interface SecantPair {
  s: Float64Array
  y: Float64Array
}

export function pairBetween(from: Iterate, to: Iterate): SecantPair {
  return { s: plus(to.x, -1, from.x), y: plus(to.gradient, -1, from.gradient) }
}

/** Evaluates the value and the gradient at x. Null if either is not finite. */
export function pointAt(objective: Objective, x: Float64Array, value = objective.value(x)): Iterate | null {
  if (value === Infinity) return null
  const gradient = objective.gradient(x)
  return gradient.every(Number.isFinite) ? { x, value, gradient } : null
}

const GRADIENT_TOLERANCE = 1e-6
/**
 * A search has stalled if neither the value nor the gradient's norm reaches a new low in this many steps, plus one
 * for each variable.
 */
const MAX_IDLE_STEPS = 50
const MIN_ESCAPE_STEP = 1e-6

/** What line searches and trust regions share: the current point, and the tests for convergence and a stall. */
export abstract class GradientSearch implements Search {
  protected point: Iterate
  private readonly lowest = { value: Infinity, gradientNorm: Infinity }
  private idleSteps = 0

  constructor(
    protected readonly objective: Objective,
    protected readonly options: GradientOptions,
  ) {
    const x = objective.start.slice()
    const value = objective.value(x)
    const point = pointAt(objective, x, value)
    if (!point) throw new SearchStopped(value === Infinity ? 'infeasible-start' : 'invalid-derivative')
    this.point = point
  }

  get x(): Float64Array {
    return this.point.x
  }

  get value(): number {
    return this.point.value
  }

  /** Two values this close cannot be told apart. */
  protected get valueError(): number {
    return errorIn(this.value, this.options.valueError)
  }

  step(): Exit | null {
    const { lowest, value } = this
    const gradientNorm = norm(this.point.gradient)
    if (gradientNorm <= (this.options.gradientTolerance ?? GRADIENT_TOLERANCE))
      return this.leaveSaddle() ? null : 'converged'

    this.idleSteps++
    if (value < lowest.value - this.valueError) [lowest.value, this.idleSteps] = [value, 0]
    if (gradientNorm < lowest.gradientNorm) [lowest.gradientNorm, this.idleSteps] = [gradientNorm, 0]
    return this.idleSteps < MAX_IDLE_STEPS + this.x.length && this.advance() ? null : 'no-descent'
  }

  /** Tries one step. Returns false if there is nothing left to try. */
  protected abstract advance(): boolean

  /** The true Hessian at the current point. Undefined for a method that does not use it. */
  protected abstract trueHessian(): Rows | undefined

  /** At a stationary point, looks for a lower one along a direction of negative curvature. True if it moved. */
  private leaveSaddle(): boolean {
    const hessian = this.trueHessian()
    const direction = hessian && negativeCurvature(hessian)
    if (!direction) return false
    const sign = dot(direction, this.point.gradient) > 0 ? -1 : 1
    for (let length = 1; length > MIN_ESCAPE_STEP; length /= 4) {
      const next = pointAt(this.objective, plus(this.x, sign * length, direction))
      if (!next || next.value >= this.value - this.valueError) continue
      this.point = next
      return true
    }
    return false
  }
}
