import type { Rows } from '../matrices'
import type { Insight } from '../method'
import type { Objective } from '../objective'
import { dot, norm } from '../vectors'
import { GradientSearch, pairBetween, type Iterate, type SecantPair } from './gradient-search'
import { Line, type LineSearch } from './line'
import { lineSearchFor } from './line-searches'
import type { GradientMethod, GradientOptions } from './options'

/** One finished step of a line search method. */
export interface Move extends SecantPair {
  from: Iterate
  to: Iterate
  direction: Float64Array
  /** The error in a value. If the two ends' values are closer than this, they cannot be told apart. */
  valueError: number
}

export interface SearchDirection {
  direction: Float64Array
  /**
   * Whether the direction also has about the right length, as Newton's has, so that the line search should try 1
   * first.
   */
  isNaturalStep?: boolean
}

/** How a method chooses its search directions, which is all that sets one line search method apart from another. */
export interface DirectionRule {
  /** `last` is the step that led to `point`. It is null on the first call to a new rule. */
  nextDirection(point: Iterate, last: Move | null): SearchDirection
  trueHessian?(point: Iterate): Rows
  estimatedHessian?(): Rows | undefined
}

export type DirectionRuleFactory = (objective: Objective, options: GradientOptions) => DirectionRule

/**
 * The Wolfe conditions' c₂: loose for a method that corrects its own errors, and close for one that relies on
 * nearly exact line searches.
 */
const LOOSE_SEARCH = 0.9
export const CLOSE_SEARCH = 0.1

/** Searches along one direction after another. If a line search fails, it starts again with a new direction rule. */
export class LineSearchMethod extends GradientSearch {
  private rule: DirectionRule
  private isFresh = true
  private last: Move | null = null
  private searchDirection: SearchDirection | null = null
  private readonly searchLine: LineSearch

  constructor(
    objective: Objective,
    options: GradientOptions,
    private readonly makeRule: DirectionRuleFactory,
    slopeShare: number,
  ) {
    super(objective, options)
    this.rule = makeRule(objective, options)
    this.searchLine = lineSearchFor(options.lineSearch ?? 'strong-wolfe', options.slopeShare ?? slopeShare)
  }

  inspect(): Insight {
    // A rule updates its estimate when it gives the next direction, so ask for that now. It costs no evaluation.
    if (this.rule.estimatedHessian) this.nextDirection()
    return { hessian: this.rule.estimatedHessian?.() }
  }

  protected trueHessian(): Rows | undefined {
    return this.rule.trueHessian?.(this.point)
  }

  protected advance(): boolean {
    if (this.follow(this.nextDirection())) return true
    if (this.isFresh) return false
    this.rule = this.makeRule(this.objective, this.options)
    this.isFresh = true
    return this.follow(this.nextDirection())
  }

  private nextDirection(): SearchDirection {
    return (this.searchDirection ??= this.rule.nextDirection(this.point, this.isFresh ? null : this.last))
  }

  private follow(searchDirection: SearchDirection): boolean {
    const { point: from } = this
    const { direction } = searchDirection
    this.searchDirection = null
    const line = new Line(this.objective, from, direction, this.valueError)
    const { slope } = line.start
    if (!(slope < 0 && slope > -Infinity)) return false
    const to = this.searchLine(line, this.firstLength(searchDirection, slope))?.point
    if (!to) return false
    this.last = { from, to, direction, valueError: line.valueError, ...pairBetween(from, to) }
    this.point = to
    this.isFresh = false
    return true
  }

  private firstLength({ direction, isNaturalStep }: SearchDirection, slope: number): number {
    const { last } = this
    if (!last || this.isFresh)
      return (this.options.stepScale ?? 1) * (isNaturalStep ? 1 : Math.min(1, 1 / norm(direction)))
    if (isNaturalStep) return 1
    // Fletcher's guess: the step will gain as much as the last one did.
    const gain = last.from.value - last.to.value
    return (gain > this.valueError ? -2 * gain : dot(last.from.gradient, last.s)) / slope
  }
}

/** Makes the `create` function of a line search method's definition. */
export function lineSearchMethod(
  makeRule: DirectionRuleFactory,
  slopeShare = LOOSE_SEARCH,
): GradientMethod['create'] {
  return (objective, options) => new LineSearchMethod(objective, options, makeRule, slopeShare)
}
