import type { OptimiseResult } from '../../optimise/optimise'
import type { SearchEnd } from '../../laplace/maximise'

/** How a search by a method of the library ended, in a fit's terms. */
export function endOf({ x, reason, error }: OptimiseResult): SearchEnd {
  if (reason === 'objective-error') throw error
  if (reason === 'converged' || reason === 'infeasible-start') return { x, exit: reason }
  return { x, exit: reason === 'evaluation-limit' ? 'step-limit' : 'no-descent' }
}
