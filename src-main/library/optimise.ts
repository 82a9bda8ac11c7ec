/** `taufit/optimise`: the optimisers, for a function of your own. */
import { checkOptionNames } from '../engine/optimise/checks'
import {
  optimise as optimiseWithAnyNames,
  type OptimiseOptions,
  type OptimiseResult,
} from '../engine/optimise/optimise'
import type { OptimisationProblem } from '../engine/optimise/problem'

export type { Family, Insight } from '../engine/optimise/method'
export type { Counts, TracePoint } from '../engine/optimise/objective'
export type { OptimiseOptions, OptimiseResult, Progress } from '../engine/optimise/optimise'
export { together, type OptimisationProblem as Problem, type Pattern } from '../engine/optimise/problem'
export { PROBLEM_IDS, testProblem, type TestProblemOptions } from '../engine/optimise/problems'
export { REASON_TEXTS, type Reason } from '../engine/optimise/reasons'
export { METHODS } from '../engine/optimise/registry'

/** Minimises a problem. It throws a RangeError for a malformed problem or option; all else is told by `reason`. */
export function optimise(problem: OptimisationProblem, options: OptimiseOptions): OptimiseResult {
  checkOptionNames(options)
  return optimiseWithAnyNames(problem, options)
}
