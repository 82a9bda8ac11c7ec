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
   * For a function that costs more to evaluate accurately. It is called after each step with the method's shortest
   * step (0 if the method has none), and returns whether it has made the function more accurate.
   */
  sharpen?: (shortestStep: number) => boolean
}
