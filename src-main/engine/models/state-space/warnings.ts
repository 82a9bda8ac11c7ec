/** What an analyst must be told about a state-space fit, and what to try when one is void. */
import { listed, listedBriefly, significant } from '@shared/numbers'
import type { WarningCode } from '@shared/results/fit'
import { describeRuns, parameterInWords } from '@shared/settings/option-text'
import { BOUNDS } from '@shared/settings/parameters'
import type { StateSpaceChoices, StateSpaceSettings } from '@shared/settings/state-space/settings'
import type { FitOutcome, Simplification, Warnings } from '../interface'
import { WIDE_PRIOR_SD, type Design } from './design'

/** A level this many times the assumed one, or a fraction as small, changes what the stock's size means. */
const NOTABLE_LEVEL = 2

export function stateSpaceWarnings(
  { data, settings, unseenAges }: Design,
  { estimates }: FitOutcome,
): Warnings {
  const { file, ignored } = settings.structure
  const exact = estimates.filter(({ parameter, status }) => parameter === 'sigma' && status === 'at-bound')
  const level =
    estimates.find(({ parameter, status }) => parameter === 'mLevel' && status === 'estimated')?.value ?? 1
  return {
    'unsupported-ignored':
      !!ignored?.length &&
      `This fit goes on without ${listed(ignored)}, which ${file ?? 'its configuration'} asks for and Taufit cannot fit. Its numbers will differ from SAM's.`,
    // The process errors keep this model's likelihood bounded, so a σ at its bound does not void the fit.
    'sigma-at-bound': false,
    'fitted-exactly':
      exact.length > 0 &&
      `The model follows some observations exactly: ${listedBriefly(exact.map((one) => parameterInWords(one, false)))} ${exact.length > 1 ? 'are' : 'is'} at the bound of ${BOUNDS.sigma}. Their noise has gone into the stock or its F, whose bands are then too narrow. Let those ages share a σ with others, or fix it.`,
    'level-differs':
      Math.abs(Math.log(level)) > Math.log(NOTABLE_LEVEL) &&
      `Natural mortality comes out at ${significant(level, 2)} times the assumed. The stock's size and F follow that level, so they are not those of the accepted assessment: compare with the assessment alone.`,
    'unseen-cohort':
      unseenAges.length > 0 &&
      `The fish of age ${describeRuns(unseenAges)} in ${data.years[0]} are never observed by themselves, so their number has a wide prior (SD ${WIDE_PRIOR_SD} on the log scale). Do not rely on that number. SAM cannot fit such data as they stand.`,
  }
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
