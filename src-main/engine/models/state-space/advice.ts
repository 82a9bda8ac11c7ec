/** What to try when a state-space fit goes wrong. */
import type { WarningCode } from '@shared/results/fit'
import type { StateSpaceChoices, StateSpaceSettings } from '@shared/settings/state-space/settings'
import type { Advice, Simplification } from '../interface'

export const ADVICE: Advice = {
  infeasible:
    'Check the values that are fixed, and try the assessment alone, or a structure in which more ages share their parameters.',
  notConverged:
    'Try the default optimisers, the assessment alone, or a structure in which more ages share their parameters.',
  notIdentified: 'Fix that parameter, let it be shared with other ages, or add survey data.',
  higherPeak:
    'Try a simpler model, such as one with a single deviation for all ages, no AR(1) or less drift.',
  profileFails: 'Try a simpler model, or fix τ at a few values and compare those fits.',
}

/** None touches a value that the user has fixed. */
export function simplifications(settings: StateSpaceSettings, warnings: WarningCode[]): Simplification[] {
  const { fix = {}, structure } = settings
  const changes: [applies: boolean, words: string, change: Partial<StateSpaceChoices>][] = [
    [
      settings.deviations === 'additive' && warnings.includes('impossible-mortality'),
      'let mortality vary in proportion',
      { deviations: 'proportional' },
    ],
    [settings.byAge && fix.rhoAge === undefined, 'use one deviation for all ages', { byAge: false }],
    [settings.ar1 && fix.rho === undefined, 'turn AR(1) off', { ar1: false }],
    [settings.estimateM, 'keep mortality at its assumed level', { estimateM: false }],
    [settings.catchDrift || settings.drift !== false, 'allow no drift', { drift: false, catchDrift: false }],
    [
      ['ricker', 'beverton-holt'].includes(structure.recruitment),
      'let recruitment be a random walk',
      { structure: { ...structure, recruitment: 'random-walk' } },
    ],
  ]
  const offered = changes.filter(([applies]) => applies)
  return offered.map(([, words, change], position) => ({
    words,
    apply: (choices) => ({ ...choices, ...change, family: 'state-space' }) as StateSpaceChoices,
    isAlternative: position === offered.length - 1,
  }))
}
