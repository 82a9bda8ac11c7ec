import type { FitSettings } from '../settings/fit'
import type { ModelSettings } from '../settings/model'

export type WarningCode =
  | 'not-converged'
  | 'not-identified'
  | 'sigma-at-bound'
  | 'numbers-unbounded'
  | 'impossible-mortality'
  | 'higher-peak'
  | 'improper-peak'
  | 'm-at-bound'
  | 'rho-at-bound'
  | 'survivors-at-bound'
  | 'high-fishing-mortality'
  | 'initial-anchor-with-catch'
  | 'arbitrary-scale'
  | 'negative-mortality'
  | 'year-effects-matter'
  | 'no-upper-limit'
  | 'profile-incomplete'
  | 'missing-catch-years'
  | 'm-estimated-with-catch'
  | 'year-effects-off'
  | 'large-year-effects'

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

/** Standard errors; a parameter that is fixed or at a bound has none. */
export interface StandardErrors {
  M: number | null
  rho: number | null
  beta: Record<string, number | null>
  sigma: Record<string, number | null>
  omega: Record<string, number | null>
}

export interface FitResult {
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
  tau: number
  tauAtBound: boolean
  /** Set when τ was given, not estimated. It then has no standard error, profile or test. */
  tauFixed?: boolean
  /** Null at the bound, or if the Hessian is singular. */
  tauStandardError: number | null
  /** 2 × (logLik − its maximum with τ at the bound). Uncalibrated. It can be negative if τ is fixed. */
  likelihoodRatio: number
  M: number
  /** By survey, or under "all" when it is common. */
  sigma: Record<string, number>
  /** By survey, for those that have year effects. */
  omega?: Record<string, number>
  rho?: number
  beta?: Record<string, number>
  standardErrors: StandardErrors
  /** The mode of ε by year. */
  epsilon: Record<string, number>
  mortality: YearMortality[]
  /** Without it, as in early runs and data by cohort, each year's mean is over the cohorts that it has. */
  mortalityAges?: [first: number, last: number]
  /** Up to the profile's upper limit. */
  mortalityBand?: MortalityBand
  /** The age is null where a survey has one q. */
  catchability: { survey: string; age: number | null; value: number }[]
  /** At the start of each catch year, and the survivors after each cohort's last. */
  numbers: CohortValue[]
  fishingMortality: CohortValue[]
  fitted: FittedIndex[]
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
