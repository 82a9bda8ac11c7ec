import {
  centralGradient,
  differencedProduct,
  groupColumns,
  matrixFromProducts,
  sumOfAxes,
} from './differences'
import { completePattern, toNumber, toVector, type OptimisationProblem } from './problem'
import { SearchStopped } from './reasons'

export interface Limits {
  /** Stops at the first value at or below this. */
  target?: number
  /** The limit on each of the `Counts` separately. The default is 500,000. */
  mostEvaluations?: number
  mostSeconds?: number
  /** Asked before every evaluation. */
  isCancelled?: () => boolean
  /** Records each new lowest value. */
  trace?: boolean
}

export interface Counts {
  evaluations: number
  gradients: number
  hessians: number
  hessianProducts: number
}

export interface TracePoint extends Counts {
  seconds: number
  f: number
}

const MAX_EVALUATIONS = 500_000
const RELATIVE_ROUNDING = 1e-13

/** The error in a value, from rounding and `absoluteError`. Two values closer than this cannot be told apart. */
export function errorIn(value: number, absoluteError = 0): number {
  return RELATIVE_ROUNDING * Math.abs(value) + absoluteError
}

/**
 * A problem as a method sees it: it has no bounds, its calls are counted, and a value is finite or Infinity but
 * never NaN. At a limit, the target or an error it throws `SearchStopped`, which a method must not catch.
 */
export class Objective {
  readonly start: Float64Array
  readonly counts: Counts = { evaluations: 0, gradients: 0, hessians: 0, hessianProducts: 0 }
  readonly trace: TracePoint[] = []
  readonly best: { x: Float64Array; value: number }
  /** How many values have been finite since the last that was not. */
  feasibleRun = Infinity
  private readonly began = performance.now()
  private completedPattern?: number[][]

  constructor(
    private readonly problem: OptimisationProblem,
    private readonly limits: Limits = {},
  ) {
    this.start = Float64Array.from(problem.start)
    this.best = { x: this.start.slice(), value: Infinity }
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000
  }

  /** Each row's columns, ascending, with both triangles and the diagonal. It is full if the problem gives none. */
  get pattern(): number[][] {
    const { problem, start } = this
    return (this.completedPattern ??= problem.pattern
      ? completePattern(problem.pattern)
      : Array.from(start, () => [...start.keys()]))
  }

  get hasPattern(): boolean {
    return this.problem.pattern !== undefined
  }

  readonly value = (x: Float64Array): number => {
    // A point that has overflowed is not evaluated, but still counts, so that such a method reaches the limit and
    // stops.
    const value = this.call('evaluations', () =>
      x.every(Number.isFinite) ? toNumber(this.problem.value(x)) : NaN,
    )
    if (value === -Infinity) throw new SearchStopped('unbounded')
    if (!Number.isFinite(value)) {
      this.feasibleRun = 0
      return Infinity
    }
    this.feasibleRun++
    if (value < this.best.value) {
      this.best.value = value
      this.best.x.set(x)
      if (this.limits.trace) this.trace.push({ ...this.counts, seconds: this.seconds, f: value })
    }
    if (value <= (this.limits.target ?? -Infinity)) throw new SearchStopped('target')
    return value
  }

  /** Call when the function has changed, since its earlier values no longer compare. */
  forgetBest(): void {
    this.best.value = Infinity
  }

  /** Returns a new vector. It may hold NaN, in which case a line search shortens its step. */
  readonly gradient = (x: Float64Array): Float64Array => {
    const { problem } = this
    if (!problem.gradient) return centralGradient(this.value, x)
    return this.call('gradients', () => toVector(problem.gradient?.(x), x.length, 'gradient'))
  }

  /**
   * The Hessian at x times `vector`. `gradient` must be the gradient at x. `byDifferences` uses finite differences
   * even if the problem has second derivatives.
   */
  hessianProduct(
    x: Float64Array,
    gradient: Float64Array,
    vector: Float64Array,
    byDifferences = false,
  ): Float64Array {
    const { problem } = this
    const relativeStep = Number.EPSILON ** (problem.gradient ? 1 / 2 : 1 / 3)
    return finite(
      problem.hessianProduct && !byDifferences
        ? this.call('hessianProducts', () =>
            toVector(problem.hessianProduct?.(x, vector), x.length, 'product'),
          )
        : differencedProduct(this.gradient, x, gradient, vector, relativeStep),
    )
  }

  /** The Hessian at x, as new rows. The arguments are as for `hessianProduct`. */
  hessian(x: Float64Array, gradient: Float64Array, byDifferences = false): Float64Array[] {
    const { problem } = this
    if (!problem.hessian || byDifferences)
      return matrixFromProducts((v) => this.hessianProduct(x, gradient, v, byDifferences), this.pattern)
    const copyRows = (): Float64Array[] => {
      const rows = problem.hessian?.(x)
      return Array.from(x, (_, i) => toVector(rows?.[i], x.length, 'row of the Hessian'))
    }
    return this.call('hessians', copyRows).map(finite)
  }

  /** The Hessian's diagonal. No matrix is built, unless the problem gives one. */
  hessianDiagonal(x: Float64Array, gradient: Float64Array): Float64Array {
    if (this.problem.hessian) return Float64Array.from(this.hessian(x, gradient), (row, i) => row[i])
    const diagonal = new Float64Array(x.length)
    for (const columns of this.hasPattern ? groupColumns(this.pattern) : Array.from(x, (_, j) => [j])) {
      const product = this.hessianProduct(x, gradient, sumOfAxes(columns, x.length))
      for (const j of columns) diagonal[j] = product[j]
    }
    return diagonal
  }

  private call<T>(count: keyof Counts, evaluate: () => T): T {
    const { mostEvaluations = MAX_EVALUATIONS, mostSeconds, isCancelled } = this.limits
    if (this.counts[count] >= mostEvaluations) throw new SearchStopped('evaluation-limit')
    if (mostSeconds !== undefined && this.seconds > mostSeconds) throw new SearchStopped('time-limit')
    if (isCancelled?.()) throw new SearchStopped('cancelled')
    this.counts[count]++
    try {
      return evaluate()
    } catch (error) {
      throw error instanceof SearchStopped ? error : new SearchStopped('objective-error', error)
    }
  }
}

function finite(vector: Float64Array): Float64Array {
  if (!vector.every(Number.isFinite)) throw new SearchStopped('invalid-derivative')
  return vector
}
