import type { Rows } from '../matrices'
import type { Insight } from '../method'
import type { Objective } from '../objective'
import { dot, norm } from '../vectors'
import { GradientSearch, pairBetween, type Iterate, type SecantPair } from './gradient-search'
import { Line, type LineSearch } from './line'
import { lineSearchFor } from './line-searches'
import type { GradientMethod, GradientOptions } from './options'

export interface Move extends SecantPair {
  from: Iterate
  to: Iterate
  direction: Float64Array
  /** How far apart its two values must be to differ. */
  valueError: number
}

export interface Heading {
  direction: Float64Array
  /** Whether the direction is itself a fair guess at the step, as Newton's is. */
  isStep?: boolean
}

/** All that sets one line search method apart from another. */
export interface Steering {
  /** `last` is the move that led here; a steering that is new has seen none. */
  head(point: Iterate, last: Move | null): Heading
  trueHessian?(point: Iterate): Rows
  estimatedHessian?(): Rows | undefined
}

export type MakeSteering = (objective: Objective, options: GradientOptions) => Steering

/** c₂ for a method that corrects its own errors, and for one that relies on nearly exact searches. */
const LOOSE_SEARCH = 0.9
export const CLOSE_SEARCH = 0.1

/** Searches along one direction after another. If one leads nowhere, the steering starts afresh. */
export class Descent extends GradientSearch {
  private steering: Steering
  private isFresh = true
  private last: Move | null = null
  private heading: Heading | null = null
  private readonly searchLine: LineSearch

  constructor(
    objective: Objective,
    options: GradientOptions,
    private readonly makeSteering: MakeSteering,
    slopeShare: number,
  ) {
    super(objective, options)
    this.steering = makeSteering(objective, options)
    this.searchLine = lineSearchFor(options.lineSearch ?? 'strong-wolfe', options.slopeShare ?? slopeShare)
  }

  inspect(): Insight {
    // An estimate takes in the last move as it gives the next heading, and does so without evaluating.
    if (this.steering.estimatedHessian) this.head()
    return { hessian: this.steering.estimatedHessian?.() }
  }

  protected trueHessian(): Rows | undefined {
    return this.steering.trueHessian?.(this.point)
  }

  protected advance(): boolean {
    if (this.follow(this.head())) return true
    if (this.isFresh) return false
    this.steering = this.makeSteering(this.objective, this.options)
    this.isFresh = true
    return this.follow(this.head())
  }

  private head(): Heading {
    return (this.heading ??= this.steering.head(this.point, this.isFresh ? null : this.last))
  }

  private follow(heading: Heading): boolean {
    const { point: from } = this
    const { direction } = heading
    this.heading = null
    const line = new Line(this.objective, from, direction, this.valueError)
    const { slope } = line.start
    if (!(slope < 0 && slope > -Infinity)) return false
    const to = this.searchLine(line, this.firstLength(heading, slope))?.point
    if (!to) return false
    this.last = { from, to, direction, valueError: line.valueError, ...pairBetween(from, to) }
    this.point = to
    this.isFresh = false
    return true
  }

  private firstLength({ direction, isStep }: Heading, slope: number): number {
    const { last } = this
    if (!last || this.isFresh)
      return (this.options.stepScale ?? 1) * (isStep ? 1 : Math.min(1, 1 / norm(direction)))
    if (isStep) return 1
    // Fletcher's guess: the step will gain as much as the last one did.
    const gain = last.from.value - last.to.value
    return (gain > this.valueError ? -2 * gain : dot(last.from.gradient, last.s)) / slope
  }
}

/** The `create` of a line search method. */
export function descent(makeSteering: MakeSteering, slopeShare = LOOSE_SEARCH): GradientMethod['create'] {
  return (objective, options) => new Descent(objective, options, makeSteering, slopeShare)
}
