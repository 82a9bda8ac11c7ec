import type { Exit } from '../../optimise/driver'

/** Why a fit failed, in an analyst's words. */
export const EXIT_REASONS: Record<Exclude<Exit, 'converged'>, string> = {
  'step-limit': 'the search ran out of steps',
  'no-descent': 'the search stalled short of a peak',
  'infeasible-start': 'the likelihood could not be evaluated at the starting values',
}
