import { InputError } from '@shared/stock/messages'
import { findMethod } from '../optimise/registry'
import type { Optimisers } from './climb'

/** On the smallest reference stock with catches, each runs out of evaluations. */
const CANNOT_FOLLOW_RIDGE: readonly Optimisers['outer'][] = ['coordinate', 'pattern-search']

export function refuseIfUnsuitable({ outer, inner }: Optimisers): void {
  const code = 'unsuitable-optimiser'
  if (CANNOT_FOLLOW_RIDGE.includes(outer)) {
    throw new InputError({
      code,
      cause: `"${outer}" cannot be the outer optimiser: it runs out of evaluations on the ridge where every q rises as every cohort shrinks.`,
      remedy: 'Use gss-curvature for a search with no gradient, or the default, bfgs.',
    })
  }
  if (findMethod(inner).uses === 'values' && findMethod(outer).uses === 'values') {
    throw new InputError({
      code,
      cause: `"${inner}" cannot be the inner optimiser under "${outer}": both use values alone, so thousands of outer values would each take thousands of inner ones.`,
      remedy: 'Use a method with a gradient at one level, such as the inner default, newton.',
    })
  }
}
