import type { Exit } from '../driver'
import type { Insight, Search } from '../method'
import { SearchStopped } from '../reasons'
import { addScaled, dot } from '../vectors'
import { axes, largest, type Rows } from '../matrices'

/** What every direct search starts from. */
export interface DirectSearchSetup {
  objective: (x: Float64Array) => number
  start: Float64Array
  firstSteps: Float64Array
  /** The search has converged when every step is shorter than this. */
  stepTolerance: number
}

/** The outcome of a search along one direction. */
export interface Probe {
  moved: boolean
  /** The signed length of the move or, if there was none, of the step that failed. `value` is the value there. */
  length: number
  value: number
  /** The value at the first length tried. */
  nearValue: number
}

/** Paper IV's γ₁: a move of length δ must lower the value by this × δ². */
export const SUFFICIENT_DECREASE = 1e-4
const RUNAWAY = 1e100

/**
 * Stops a search that is diverging. Far enough out its steps would vanish in rounding, which would pass for
 * convergence.
 */
export function stopIfRunaway(x: Float64Array): void {
  if (largest(x) > RUNAWAY) throw new SearchStopped('unbounded')
}

/** A search along ± the vectors of an orthonormal basis, each with a step length of its own. */
export abstract class GeneratingSetSearch implements Search {
  readonly x: Float64Array
  value: number
  protected readonly objective: DirectSearchSetup['objective']
  protected readonly stepTolerance: number
  protected basis: Rows
  protected steps: Float64Array
  /** A move of length δ must lower the value by this × δ². At 0, any decrease will do. */
  protected sufficientDecrease = 0
  /** For each direction, whether this sweep has moved along it. */
  protected readonly movedAlong: boolean[]
  private readonly trial: Float64Array

  constructor({ objective, start, firstSteps, stepTolerance }: DirectSearchSetup) {
    this.objective = objective
    this.stepTolerance = stepTolerance
    this.x = start.slice()
    this.trial = start.slice()
    this.value = objective(this.x)
    this.basis = axes(start.length)
    this.steps = firstSteps.slice()
    this.movedAlong = Array.from(start, () => false)
  }

  protected abstract sweep(): void

  step(): Exit | null {
    this.movedAlong.fill(false)
    this.sweep()
    stopIfRunaway(this.x)
    return largest(this.steps) < this.stepTolerance ? 'converged' : null
  }

  get shortestStep(): number {
    return Math.min(...this.steps)
  }

  inspect(): Insight {
    return { basis: this.basis.map((q, i) => q.map((entry) => entry * this.steps[i])) }
  }

  /** Evaluates the current point again, after the caller has made the objective more accurate. */
  reevaluate(): void {
    this.value = this.objective(this.x)
  }

  protected valueAlong(i: number, length: number): number {
    this.trial.set(this.x)
    addScaled(this.trial, length, this.basis[i])
    return this.objective(this.trial)
  }

  protected moveAlong(i: number, length: number, value: number): void {
    addScaled(this.x, length, this.basis[i])
    this.value = value
    this.movedAlong[i] = true
  }

  /** Paper I's exploratory_moves: tries a step of δ along direction i and, if that lowers the value, one of 2δ. */
  protected explore(i: number, sign: number): Probe {
    const length = sign * this.steps[i]
    const wanted = this.sufficientDecrease * length * length
    const nearValue = this.valueAlong(i, length)
    if (!(nearValue < this.value - wanted)) return { moved: false, length, value: nearValue, nearValue }

    const farValue = this.valueAlong(i, 2 * length)
    this.noteCurvature?.(i, (farValue - 2 * nearValue + this.value) / length ** 2)
    const doubles = this.prefersFar(nearValue, farValue, wanted)
    if (doubles) this.steps[i] *= 2
    this.moveAlong(i, sign * this.steps[i], doubles ? farValue : nearValue)
    return { moved: true, length: sign * this.steps[i], value: this.value, nearValue }
  }

  protected noteCurvature?(i: number, curvature: number): void

  protected prefersFar(nearValue: number, farValue: number, wanted: number): boolean {
    return farValue < nearValue - wanted
  }

  /** Tries q_1 to q_n, then -q_1 to -q_n, and halves the steps of those that failed both ways. */
  protected compassSweep(): void {
    for (const sign of [1, -1]) for (let i = 0; i < this.steps.length; i++) this.explore(i, sign)
    this.halveFailedSteps()
  }

  protected halveFailedSteps(): void {
    this.steps = this.steps.map((step, i) => (this.movedAlong[i] ? step : Math.max(step / 2, this.minStep)))
  }

  /** A step that shrank for ever would reach zero, and its direction would be lost. */
  protected get minStep(): number {
    return this.stepTolerance / 2 ** 20
  }

  /**
   * Changes to a new basis. The papers' rules can give a negative or zero step, so each new step is instead the
   * root of the sum of squares of the old steps' projections on its direction.
   */
  protected rotateTo(basis: Rows, growth = 1): void {
    const { basis: old, steps } = this
    this.steps = Float64Array.from(
      basis,
      (q) => growth * Math.hypot(...old.map((p, j) => dot(q, p) * steps[j])),
    )
    this.basis = basis
  }
}
