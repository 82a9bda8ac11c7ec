import type { Method } from './driver'
import type { Objective } from './objective'

/** What a method can show of its state. Both are by rows, in the variables that it searches. */
export interface Insight {
  /** The search directions, each as long as its step. */
  basis?: ArrayLike<number>[]
  /** The method's estimate of the Hessian. */
  hessian?: ArrayLike<number>[]
}

/** A running method. Creating one evaluates its starting point. */
export interface Search extends Method {
  /** Called only on demand, so it may be costly. */
  inspect?(): Insight
  /**
   * Only a generating set search has these two. They let the caller keep the function just as accurate as the
   * current steps need.
   */
  readonly shortestStep?: number
  reevaluate?(): void
}

export interface CommonOptions {
  /** Multiplies the method's first steps. */
  stepScale?: number
}

export type Family =
  | 'generating-set'
  | 'simplex'
  | 'newton'
  | 'quasi-newton'
  | 'sparse-quasi-newton'
  | 'conjugate-gradient'
  | 'limited-memory'

export interface MethodDefinition<Options = CommonOptions> {
  id: string
  name: string
  family: Family
  /** The highest derivative that it asks for. */
  uses: 'values' | 'gradient' | 'hessian'
  create(objective: Objective, options: Options): Search
}
