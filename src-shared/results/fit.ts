import type { ModelSettings } from '../settings/model'

export type WarningCode =
  | 'not-converged'
  | 'not-identified'
  | 'sigma-at-bound'
  | 'numbers-unbounded'
  | 'higher-peak'
  | 'improper-peak'
  | 'm-at-bound'
  | 'rho-at-bound'
  | 'survivors-at-bound'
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
  /** Twice the log-likelihood lost by holding τ here. */
  deviance: number
}

export interface YearMortality {
  year: number
  /** The known mortality's mean over the year's modelled cells, plus M, covariates and ε. */
  mortality: number
  /** The same without ε. */
  baseline: number
  /** The pointwise 95% band; null where the fit has no standard errors. */
  low: number | null
  high: number | null
  /** Whether mortality is below zero at any modelled age. */
  negative: boolean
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
  warnings: FitWarning[]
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
  >
  /** Uncalibrated: it holds the true τ less often than 95% of the time. */
  profile95?: Interval
  profile?: ProfilePoint[]
  /** The fit alone: both phases and both peaks. */
  seconds: number
  /** Values and gradients of the Laplace objective that the fit used. */
  evaluations: number
  gradients: number
}
