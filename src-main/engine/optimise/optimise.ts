import { removeBounds, checkActiveBounds } from './bounds'
import { checkOptions, checkProblem, checkMatrixOrder } from './checks'
import { minimise } from './driver'
import type { Search } from './method'
import { Objective, type Counts, type TracePoint } from './objective'
import type { OptimiseOptions, Progress } from './options'
import type { OptimisationProblem } from './problem'
import { SearchStopped, type Reason } from './reasons'
import { findMethod } from './registry'
import { rescaled } from './rescale'

export type { OptimiseOptions, Progress }

export interface OptimiseResult extends Counts {
  /** Where the method converged, or else the lowest point that it met. */
  x: Float64Array
  /** Infinity if no point had a value. */
  f: number
  reason: Reason
  steps: number
  seconds: number
  /** Empty unless asked for. */
  trace: TracePoint[]
  /** What the function threw, if the reason is `objective-error`. */
  error?: unknown
}

const MAX_STEPS = 1_000_000
const MAX_RESTARTS = 20
/** A direct search's last sweep, around its final point, takes up to this many evaluations for each variable. */
const LAST_SWEEP = 4

/** Minimises a problem. It throws only for a malformed problem or option; all else is told by `reason`. */
export function optimise(original: OptimisationProblem, options: OptimiseOptions): OptimiseResult {
  const definition = findMethod(options.method)
  checkProblem(original)
  checkOptions(options)
  const unbounded = removeBounds(original)
  const objective = new Objective(unbounded.problem, options)
  const n = objective.start.length
  const isDirect = definition.uses === 'values'
  const create = (on: Objective): Search => definition.create(on, options)
  checkMatrixOrder(definition, n)
  let steps = 0

  const finish = (reason: Reason, { x, value } = objective.best): OptimiseResult => {
    const { counts, seconds, trace } = objective
    return { x: unbounded.toBounded(x), f: value, reason, steps, ...counts, seconds, trace }
  }
  const report = (search: Search): void =>
    options.onStep?.({
      steps,
      x: unbounded.toBounded(search.x),
      f: search.value,
      ...objective.counts,
      inspect: () => search.inspect?.() ?? {},
    })

  try {
    if (n === 0) return finish(objective.value(objective.start) < Infinity ? 'converged' : 'infeasible-start')
    for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      const search = options.rescale && !isDirect ? rescaled(objective, create) : create(objective)
      if (restarts === 0) report(search)
      const afterStep = (): void => {
        steps++
        if (options.sharpen?.(search.shortestStep ?? 0)) {
          objective.forgetBest()
          search.reevaluate?.()
        }
        report(search)
      }
      const exit = minimise(search, { maxSteps: (options.mostSteps ?? MAX_STEPS) - steps, afterStep })
      if (exit !== 'converged') return finish(exit)
      // Steps also shrink to nothing beside infeasible points, so an infeasible point in the last sweep rules out
      // convergence.
      if (isDirect && objective.feasibleRun < LAST_SWEEP * n) return finish('infeasible-edge')
      const end = checkActiveBounds(search, unbounded, objective, options.valueError)
      if (end.isMinimum) return finish(exit, end)
      objective.start.set(end.x)
    }
    return finish('no-descent')
  } catch (error) {
    if (!(error instanceof SearchStopped)) throw error
    return { ...finish(error.reason), ...(error.reason === 'objective-error' && { error: error.cause }) }
  }
}
