/** How each warning of a fit is shown. The engine's inference/warnings.ts says when it is given. */
import type { FitResult, WarningCode } from '../../../results/fit'
import { counted } from '../../../numbers'
import { fitCaveat } from './verdict'
import { withCaveat } from '../../../views/nodes'
import type { Section } from '../../../views/tree'

interface WarningDisplay {
  title: string
  /** It voids the fit. */
  isFault?: true
  /** The tables and figures that must not travel without it. */
  marks?: string[] | 'all'
}

const MORTALITY = [
  'mortality',
  'mortality-by-year',
  'mortality-by-year-and-age',
  'mortality-at-age',
  'mortality-table',
]
const POPULATION = ['numbers', 'numbers-table', 'fishing-mortality', 'fishing-mortality-table']
const STOCK = ['ssb', 'total-numbers', 'mean-f', 'recruits', 'stock-by-year', ...POPULATION]
const TAU = ['profile', 'parameters', 'estimates', 'intervals', ...MORTALITY]

const WARNINGS: Record<WarningCode, WarningDisplay> = {
  'not-converged': { title: 'The fit did not converge', isFault: true },
  'not-identified': { title: 'The model is not identified', isFault: true },
  'sigma-at-bound': { title: 'A survey is fitted exactly', isFault: true },
  'numbers-unbounded': { title: 'The size of the stock has no limit', isFault: true },
  'impossible-mortality': { title: 'No stock can have this mortality', isFault: true },
  'catch-as-shares': { title: 'The catch is in shares, not numbers', isFault: true },
  'survey-as-shares': { title: 'A survey is in shares, not numbers', marks: 'all' },
  'length-classes': { title: 'The ages may be lengths', marks: 'all' },
  'plus-group-changes': { title: 'The plus group changes over the years' },
  'unsupported-ignored': { title: 'Part of the SAM configuration is ignored', marks: 'all' },
  'higher-peak': { title: 'This is not the best fit', marks: 'all' },
  'improper-peak': { title: 'A higher peak describes no possible stock', marks: TAU },
  'approximation-fails': { title: 'The approximation fails at a higher likelihood', marks: [...TAU, 'aic'] },
  'm-at-bound': { title: 'Mortality is at its bound', marks: [...MORTALITY, ...POPULATION] },
  'm-estimated-with-catch': { title: 'The level of mortality is hard to estimate' },
  'missing-catch-years': { title: 'Whole years have no catch', marks: [...TAU, ...POPULATION] },
  'initial-anchor-with-catch': { title: 'This anchor hides variation in a fished stock', marks: TAU },
  'fitted-exactly': { title: 'Some observations are fitted exactly' },
  'level-differs': { title: 'Mortality is far from the assumed level', marks: STOCK },
  'unseen-cohort': { title: 'A cohort of the first year is never seen', marks: ['numbers-table'] },
  'year-effects-matter': { title: 'The size of τ depends on survey year effects' },
  'year-effects-off': { title: 'Survey year effects are off' },
  'large-year-effects': { title: 'Survey year effects can hide variation' },
  'rho-at-bound': { title: 'The autocorrelation is at its bound' },
  'survivors-at-bound': { title: 'Some cohorts have no survivors', marks: POPULATION },
  'high-fishing-mortality': { title: 'Fishing mortality is implausibly high', marks: POPULATION },
  'negative-mortality': { title: 'Mortality is negative in some years' },
  'arbitrary-scale': {
    title: 'The scale of the stock is arbitrary',
    marks: ['numbers-table', 'catchability-table'],
  },
  'no-upper-limit': { title: 'The profile sets no upper limit', marks: ['profile'] },
  'profile-incomplete': { title: 'The profile is incomplete', marks: ['profile'] },
}

/** A project file from a later version can hold a code that this one lacks. */
export function displayOf(code: WarningCode): WarningDisplay {
  return Object.hasOwn(WARNINGS, code) ? WARNINGS[code] : { title: code }
}

/** The titles of the warnings that do not void the fit, since those that do are stated in their own words. */
export function lesserWarnings(codes: WarningCode[] = []): string[] {
  return codes.map(displayOf).flatMap(({ title, isFault }) => (isFault ? [] : title))
}

/** Whether the fit went on without something that its configuration asks for. */
export function ignoresSettings(codes: WarningCode[] = []): boolean {
  return codes.includes('unsupported-ignored')
}

export const IGNORED_WORDS = 'SAM settings ignored'

/** For a list: that settings were ignored, and a count of the other lesser warnings. */
export function briefDoubts(codes: WarningCode[]): string[] {
  const { length } = lesserWarnings(codes.filter((code) => code !== 'unsupported-ignored'))
  return [
    ...(ignoresSettings(codes) ? [IGNORED_WORDS] : []),
    ...(length > 0 ? [counted(length, 'warning')] : []),
  ]
}

/** The warnings that bear on the numbers of one table or figure. */
export function warningsOn({ warnings }: FitResult, id: string): string | undefined {
  const bearing = warnings
    .map(({ code }) => displayOf(code))
    .filter(({ marks }) => marks === 'all' || marks?.includes(id))
  return bearing.map(({ title }) => `${title}.`).join(' ') || undefined
}

/** Puts on each table and figure the fit's fault, or else the warnings that bear on its numbers. */
export function withWarnings(parent: Section, result: FitResult): Section {
  return withCaveat(parent, fitCaveat(result) ?? ((id) => warningsOn(result, id)))
}
