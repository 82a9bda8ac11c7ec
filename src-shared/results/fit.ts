import type { FitSettings } from '../settings/fit'
import type { ModelSettings } from '../settings/model'
import type { Estimate, NamedEstimates } from './estimates'

/** The gravest come first, and a fit lists its warnings in this order. */
export const WARNING_CODES = [
  'not-converged',
  'not-identified',
  'sigma-at-bound',
  'numbers-unbounded',
  'impossible-mortality',
  'higher-peak',
  'improper-peak',
  'm-at-bound',
  'm-estimated-with-catch',
  'missing-catch-years',
  'initial-anchor-with-catch',
  'year-effects-matter',
  'year-effects-off',
  'large-year-effects',
  'rho-at-bound',
  'survivors-at-bound',
  'high-fishing-mortality',
  'negative-mortality',
  'arbitrary-scale',
  'no-upper-limit',
  'profile-incomplete',
] as const
export type WarningCode = (typeof WARNING_CODES)[number]

export interface FitWarning {
  code: WarningCode
  message: string
}

/** A null upper limit means that the data set none. */
export type Interval = [low: number, high: number | null]

export interface ProfilePoint {
  tau: number
  /** Twice the log-likelihood lost by holding τ here. It is negative at a higher peak than the fit's. */
  deviance: number
}

export interface YearMortality {
  year: number
  /** The known mortality's mean over `mortalityAges`, plus M, covariates and ε. */
  mortality: number
  /** The same without ε. */
  baseline: number
  /** The pointwise 95% band if τ is as estimated; null where the fit has no standard errors. */
  low: number | null
  high: number | null
  /** Whether mortality is below zero at any modelled age. */
  negative: boolean
}

/** Pointwise 95% limits on mortality that hold for any τ from the fitted one up to `tau`. */
export interface MortalityBand {
  tau: number
  years: { year: number; low: number; high: number }[]
}

/** Settings that were tried in place of those of a void fit, and gave a sound one. */
export interface Remedy {
  /** An instruction, such as "Use one σ for all surveys". */
  label: string
  settings: FitSettings
}

export interface CohortValue {
  year: number
  age: number
  cohort: number
  value: number
}

export interface FittedIndex {
  survey: string
  year: number
  age: number
  cohort: number
  observed: number
  /** Includes the survey's year effect. */
  fitted: number
  /** (log observed - log fitted) / σ */
  residual: number
}

/** What a fit says year by year, and cell by cell. */
export interface FitSeries {
  /** The mode of ε by year. */
  epsilon: Record<string, number>
  mortality: YearMortality[]
  /** Without it, as in early runs and data by cohort, each year's mean is over the cohorts that it has. */
  mortalityAges?: [first: number, last: number]
  /** At the start of each catch year, and the survivors after each cohort's last. */
  numbers: CohortValue[]
  fishingMortality: CohortValue[]
  fitted: FittedIndex[]
}

export interface FitResult extends FitSeries, NamedEstimates {
  model: ModelSettings
  converged: boolean
  /** False if the data cannot tell some parameters apart, or a survey is fitted exactly. */
  identified: boolean
  /** True if natural mortality comes out at a level that no stock can have. */
  impossible: boolean
  warnings: FitWarning[]
  /** For a void fit. Null if simpler settings were tried, and none gave a sound fit. */
  remedy?: Remedy | null
  observations: number
  logLik: number
  /** How many were estimated, counting those that REML integrates out. Early runs lack it. */
  parameterCount?: number
  /** 2 × (logLik − its maximum with τ at the bound). Uncalibrated. It can be negative if τ is fixed. */
  likelihoodRatio: number
  /** Every parameter of the model. */
  estimates: Estimate[]
  /** Up to the profile's upper limit. */
  mortalityBand?: MortalityBand
  /** The same model without survey year effects, when it has any. */
  withoutYearEffects?: Pick<
    FitResult,
    'tau' | 'tauAtBound' | 'logLik' | 'likelihoodRatio' | 'converged' | 'identified'
  > & { impossible?: boolean }
  /** Uncalibrated: it holds the true τ less often than 95% of the time. */
  profile95?: Interval
  profile?: ProfilePoint[]
  /** The fit alone: both phases and both peaks. */
  seconds: number
  /** Values and gradients of the Laplace objective that the fit used. */
  evaluations: number
  gradients: number
}
