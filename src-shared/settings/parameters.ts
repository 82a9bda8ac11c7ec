/**
 * The table of parameters. A row gives its parameter a key under `fix`, bounds, a standard error, a place in
 * results, Compare and reports, and an entry in the form that fixes it.
 */

export const BOUNDS = {
  /** The least τ and ω: the paper's τmin. */
  tau: 0.001,
  omega: 0.001,
  sigma: 0.01,
  rho: 0.99,
  /** The least η, and the least standard deviation of a step in log F or log N. */
  processSd: 0.001,
  rhoF: 0.999,
  /** The log of a distance between ages, and an entry behind an unstructured correlation, lie within ± this. */
  correlationTerm: 10,
  /** The least survivors, as a share of the cohort's total catch. */
  survivorShare: 1e-6,
} as const

export const FAMILY_NAMES = ['cohort', 'state-space'] as const
export type FamilyName = (typeof FAMILY_NAMES)[number]

export interface ParameterRow {
  /** The one family that has it. Without this, both do. */
  family?: FamilyName
  symbol: string
  label: string
  /** Its label where the stock also has a known mortality. */
  labelBesideKnown?: string
  /** How a sentence names it, if not by its symbol. */
  phrase?: string
  /** What it has one value for. By `age` is by survey and age, and the catch counts as a survey. */
  per: 'model' | 'covariate' | 'survey' | 'age' | 'stockAge' | 'year' | 'cohort'
  /** The scale on which it is searched. A variance is searched as itself, since its root has no slope at 0. */
  scale: 'plain' | 'log' | 'square'
  /** The bounds of the search. A model may tighten them from its data. */
  lower?: number
  upper?: number
  /** The values at which it can be fixed, and what doing so means. Without them it cannot be. */
  fixable?: { min?: number; above?: number; max?: number; help?: string }
  /** The setting without which the model lacks it, unless it is fixed. */
  enabledBy?: 'estimateM' | 'ar1' | 'yearEffects'
  /** The setting that, when it is `common`, gives all surveys one value. */
  sharedBy?: 'sigma'
  /** REML integrates it out. */
  isLinear?: boolean
  /** It has so many values that they get a table of their own. */
  isListedApart?: boolean
}

/** Far past any real rate or standard deviation, and short of where their exponentials overflow. */
const MAX_RATE = 10

const ROWS = {
  tau: {
    symbol: 'τ',
    label: 'Yearly variation in mortality (τ)',
    per: 'model',
    scale: 'square',
    lower: BOUNDS.tau,
    fixable: { min: BOUNDS.tau, max: MAX_RATE, help: 'A fixed τ has no interval or test.' },
  },
  M: {
    family: 'cohort',
    symbol: 'M',
    label: 'Mean natural mortality (M)',
    labelBesideKnown: 'Mortality added to the known (M)',
    per: 'model',
    scale: 'plain',
    fixable: { min: -MAX_RATE, max: MAX_RATE, help: 'It is added to any known mortality.' },
    enabledBy: 'estimateM',
    isLinear: true,
  },
  rho: {
    symbol: 'ρ',
    label: 'Autocorrelation (ρ)',
    per: 'model',
    scale: 'plain',
    lower: -BOUNDS.rho,
    upper: BOUNDS.rho,
    fixable: { min: -BOUNDS.rho, max: BOUNDS.rho },
    enabledBy: 'ar1',
  },
  beta: {
    symbol: 'β',
    label: 'Effect on mortality (β)',
    phrase: 'the effect (β)',
    per: 'covariate',
    scale: 'plain',
    fixable: { help: 'At 0, the covariate is out of the model.' },
    isLinear: true,
  },
  sigma: {
    symbol: 'σ',
    label: 'Survey noise (σ)',
    phrase: 'the survey error (σ)',
    per: 'survey',
    scale: 'log',
    lower: BOUNDS.sigma,
    fixable: { min: BOUNDS.sigma, max: MAX_RATE },
    sharedBy: 'sigma',
  },
  omega: {
    symbol: 'ω',
    label: 'Survey year effects (ω)',
    phrase: 'the year effects (ω)',
    per: 'survey',
    scale: 'square',
    lower: BOUNDS.omega,
    fixable: { min: 0, max: MAX_RATE, help: 'At 0, the survey has none.' },
    enabledBy: 'yearEffects',
  },
  q: {
    symbol: 'q',
    label: 'Catchability (q)',
    phrase: 'the catchability (q)',
    per: 'age',
    scale: 'log',
    fixable: { above: 0, help: 'Ages that are tied share the value.' },
    isLinear: true,
    isListedApart: true,
  },
  size: {
    family: 'cohort',
    symbol: 'size',
    label: 'Size of a cohort',
    phrase: 'the size',
    per: 'cohort',
    scale: 'log',
    fixable: { above: 0 },
    isListedApart: true,
  },
  mLevel: {
    family: 'state-space',
    symbol: 'L',
    label: 'Level of mortality, times the assumed (L)',
    phrase: 'the level of mortality (L)',
    per: 'model',
    scale: 'log',
    fixable: { above: 0, max: 100, help: 'It multiplies the known mortality.' },
  },
  rhoAge: {
    family: 'state-space',
    symbol: 'ρ by age',
    label: 'Correlation of mortality between ages',
    phrase: 'the correlation of mortality between ages',
    per: 'model',
    scale: 'plain',
    lower: -BOUNDS.rho,
    upper: BOUNDS.rho,
    fixable: { min: -BOUNDS.rho, max: BOUNDS.rho },
  },
  eta: {
    family: 'state-space',
    symbol: 'η',
    label: 'Yearly drift (η)',
    phrase: 'the drift (η)',
    per: 'survey',
    scale: 'square',
    lower: BOUNDS.processSd,
    fixable: { min: 0, max: MAX_RATE, help: 'At 0, the fleet has none.' },
  },
  sdF: {
    family: 'state-space',
    symbol: 'SD of F',
    label: 'Yearly step in log F (SD)',
    phrase: 'the SD of the steps in F',
    per: 'stockAge',
    scale: 'square',
    lower: BOUNDS.processSd,
    fixable: { min: BOUNDS.processSd, max: MAX_RATE },
  },
  rhoF: {
    family: 'state-space',
    symbol: 'ρ of F',
    label: 'Correlation of the steps in F between ages',
    phrase: 'the correlation of the steps in F',
    per: 'model',
    scale: 'plain',
    lower: -BOUNDS.rhoF,
    upper: BOUNDS.rhoF,
    fixable: { min: -BOUNDS.rhoF, max: BOUNDS.rhoF },
  },
  sdN: {
    family: 'state-space',
    symbol: 's',
    label: 'Error in recruitment or survival (s)',
    phrase: 'the process error (s)',
    per: 'stockAge',
    scale: 'square',
    lower: BOUNDS.processSd,
    fixable: { min: BOUNDS.processSd, max: MAX_RATE, help: 'At the first age it is of recruitment.' },
  },
  recruitSlope: {
    family: 'state-space',
    symbol: 'α',
    label: 'Recruits per unit of SSB at a low SSB (α)',
    phrase: 'the slope of the stock-recruit curve (α)',
    per: 'model',
    scale: 'log',
    fixable: { above: 0 },
  },
  recruitCrowding: {
    family: 'state-space',
    symbol: 'β of recruitment',
    label: 'Density dependence of recruitment',
    phrase: 'the density dependence of recruitment',
    per: 'model',
    scale: 'log',
    fixable: { above: 0 },
  },
  meanRecruits: {
    family: 'state-space',
    symbol: 'mean recruits',
    label: 'Median recruits of a period',
    phrase: 'the recruitment',
    per: 'year',
    scale: 'log',
    fixable: { above: 0, help: 'The years of a period share the value.' },
  },
  power: {
    family: 'state-space',
    symbol: 'power',
    label: 'Power of abundance in an index',
    phrase: 'the power',
    per: 'age',
    scale: 'log',
    fixable: { above: 0, max: MAX_RATE },
  },
  catchScale: {
    family: 'state-space',
    symbol: 'catch scale',
    label: 'True catch over reported catch',
    phrase: 'the catch scale',
    per: 'year',
    scale: 'log',
    fixable: { above: 0 },
    isListedApart: true,
  },
  distance: {
    family: 'state-space',
    symbol: 'distance',
    label: 'Distance to the next age, for correlated errors',
    phrase: 'the distance between ages',
    per: 'age',
    scale: 'log',
    lower: Math.exp(-BOUNDS.correlationTerm),
    upper: Math.exp(BOUNDS.correlationTerm),
    fixable: { above: 0, help: 'A distance of 1 is a correlation of 0.5.' },
    isListedApart: true,
  },
  correlationTerm: {
    family: 'state-space',
    symbol: 'correlation term',
    label: 'Term of an unstructured correlation',
    phrase: 'a correlation between errors',
    per: 'age',
    scale: 'plain',
    lower: -BOUNDS.correlationTerm,
    upper: BOUNDS.correlationTerm,
    isListedApart: true,
  },
} as const satisfies Record<string, ParameterRow>

export type ParameterName = keyof typeof ROWS
export type PerOf<Name extends ParameterName> = (typeof ROWS)[Name]['per']
export const PARAMETERS: Record<ParameterName, ParameterRow> = ROWS
export const PARAMETER_NAMES = Object.keys(ROWS) as ParameterName[]

export function parametersOf(family: FamilyName): ParameterName[] {
  return PARAMETER_NAMES.filter((name) => (PARAMETERS[name].family ?? family) === family)
}

/** The name under which the surveys' common value goes. */
export const ALL_SURVEYS = 'all'

/** One parameter. `name` is its survey or covariate, and `at` its age, year or cohort: the first that it covers. */
export interface ParameterKey {
  parameter: ParameterName
  name?: string
  at?: number
  /** An age besides, for a catch scale or a pair of ages. */
  withAge?: number
}

interface Scale {
  toVariable: (value: number) => number
  fromVariable: (variable: number) => number
  /** Of the value with respect to the variable, for the delta method. */
  slopeAt: (value: number) => number
}

export const SCALES: Record<ParameterRow['scale'], Scale> = {
  plain: { toVariable: (value) => value, fromVariable: (variable) => variable, slopeAt: () => 1 },
  log: { toVariable: Math.log, fromVariable: Math.exp, slopeAt: (value) => value },
  square: { toVariable: (value) => value * value, fromVariable: Math.sqrt, slopeAt: (value) => 0.5 / value },
}

/** A search that ends within a thousandth of a bound has ended on it. */
export function isAtBound(parameter: ParameterName, value: number): boolean {
  const { lower = -Infinity, upper = Infinity } = PARAMETERS[parameter]
  return value < lower * (lower > 0 ? 1.001 : 1) || value <= lower || value >= upper
}

export function isShared(parameter: ParameterName, settings: { family?: string; sigma?: string }): boolean {
  const { sharedBy } = PARAMETERS[parameter]
  return sharedBy !== undefined && settings[sharedBy] === 'common'
}
