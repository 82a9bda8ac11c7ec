import type { SettingProblem } from '@shared/settings/labels'
import { quoted } from '@shared/settings/option-text'
import { InputError } from '@shared/stock/messages'
import { findMethod } from '../optimise/registry'
import type { Optimisers } from './maximise'

type MethodId = Optimisers['outer']

/** On the smallest reference stock with catches, each runs out of evaluations. */
const CANNOT_FOLLOW_RIDGE: readonly MethodId[] = ['coordinate', 'pattern-search']

function objection(
  { outer, inner }: Optimisers,
  name: (id: MethodId) => string,
): { cause: string; remedy: string } | undefined {
  if (CANNOT_FOLLOW_RIDGE.includes(outer)) {
    return {
      cause: `${quoted(name(outer))} cannot be the outer optimiser: it runs out of evaluations on the long, narrow ridge of this likelihood.`,
      remedy: `Use ${name('gss-curvature')} for a search with no gradient, or the default, ${name('bfgs')}.`,
    }
  }
  if (findMethod(inner).uses !== 'values' || findMethod(outer).uses !== 'values') return undefined
  return {
    cause: `${quoted(name(inner))} cannot be the inner optimiser under ${quoted(name(outer))}: both use values alone, so thousands of outer values would each take thousands of inner ones.`,
    remedy: `Use a method with a gradient at one level, such as the inner default, ${name('newton')}.`,
  }
}

export function refuseIfUnsuitable(optimisers: Optimisers): void {
  const byId = objection(optimisers, String)
  if (!byId) return
  // What follows a comma tells a method from its variants, and would break the sentence.
  const onScreen = objection(optimisers, (id) => findMethod(id).name.split(',')[0])
  const problem: SettingProblem = { code: 'unsuitable-optimiser', ...byId, onScreen }
  throw new InputError(problem)
}
