/** The options of `optimise`: its own, its limits and those of every method. */
import type { Insight } from './method'
import type { Counts, Limits } from './objective'
import type { MethodOptions } from './registry'

/** The state at the start, which is step 0, and after each step. */
export interface Progress extends Counts {
  steps: number
  x: Float64Array
  f: number
  /** Valid only during the call of `onStep`. */
  inspect(): Insight
}

export interface OptimiseOptions extends Limits, MethodOptions {
  /** An id from `METHODS`. */
  method: string
  mostSteps?: number
  onStep?: (progress: Progress) => void
  /**
   * For a function whose accuracy has a price. It is told after each step how short a step it must resolve (0 if
   * the method cannot say), and returns whether it has become more accurate.
   */
  sharpen?: (shortestStep: number) => boolean
}
