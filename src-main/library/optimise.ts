/** `taufit/optimise`: the optimisers, for a function of your own. */
export type { Family, Insight } from '../engine/optimise/method'
export type { Counts, TracePoint } from '../engine/optimise/objective'
export {
  optimise,
  type OptimiseOptions,
  type OptimiseResult,
  type Progress,
} from '../engine/optimise/optimise'
export { together, type Pattern, type Problem } from '../engine/optimise/problem'
export { PROBLEM_IDS, testProblem, type TestProblemOptions } from '../engine/optimise/problems'
export { REASON_TEXTS, type Reason } from '../engine/optimise/reasons'
export { METHODS } from '../engine/optimise/registry'
