import type { Exit } from './driver'

/** Why `optimise` ended. Only `converged` means that the point is a minimum. */
export type Reason =
  | Exit
  | 'target'
  | 'evaluation-limit'
  | 'time-limit'
  | 'cancelled'
  | 'infeasible-edge'
  | 'unbounded'
  | 'invalid-derivative'
  | 'objective-error'

export const REASON_TEXTS: Record<Reason, string> = {
  converged: 'met its test of convergence',
  target: 'reached the target',
  'step-limit': 'ran out of steps',
  'evaluation-limit': 'ran out of evaluations',
  'time-limit': 'ran out of time',
  cancelled: 'was cancelled',
  'no-descent': 'stalled: no lower point was found',
  'infeasible-start': 'could not start: the function has no value there',
  'infeasible-edge': 'stopped beside points where the function has no value',
  unbounded: 'found that the function falls without limit',
  'invalid-derivative': 'met a derivative that is not a finite number',
  'objective-error': 'stopped because the function threw an error',
}

/** Ends a search from inside an evaluation, so that no method has to check for it. */
export class SearchStopped extends Error {
  constructor(
    readonly reason: Reason,
    cause?: unknown,
  ) {
    super(reason, { cause })
  }
}
