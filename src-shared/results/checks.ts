/** The diagnostics of a fit. docs/checks.md says what each does and when it cautions. */

export interface Finding {
  /** `skipped` if the check does not apply to this fit, or too few of its refits worked. */
  status: 'pass' | 'caution' | 'skipped'
  reading: string
}

/** How a refit ended. Only a `peak` is an estimate: in the next two the likelihood rises without one. */
export const ENDINGS = [
  'peak',
  'survey-fitted-exactly',
  'cohorts-ran-off',
  'mortality-below-zero',
  'failed',
] as const
export type Ending = (typeof ENDINGS)[number]

export interface ResidualGroup {
  survey: string
  /** Its year, age or cohort; or 0 and 1 for the earlier and later half of a survey. */
  key: number
  count: number
  /** Both in units of σ. */
  mean: number
  rootMeanSquare: number
}

export interface ResidualCheck extends Finding {
  groups: ResidualGroup[]
  /** By statistic: the share of data sets, the real one and those simulated from the fit, that are as extreme. */
  pValues: Record<string, number>
}

export interface QuantileCheck extends Finding {
  /** `low` and `high` hold 95% of the simulated data sets. */
  points: { normal: number; residual: number; low: number; high: number }[]
  pValues: Record<string, number>
}

export interface Peel {
  lastYear: number
  ending: Ending
  tau: number | null
  /** The peel's value over the whole fit's, less 1, for the cohorts that both have. */
  numbers: { year: number; difference: number }[]
  fishingMortality: { year: number; difference: number }[]
}

export interface Retrospective extends Finding {
  peels: Peel[]
  mohnsRho: { numbers: number | null; fishingMortality: number | null }
}

export interface LeaveOutFit {
  /** A survey's name, or a year. */
  omitted: string
  ending: Ending
  tau: number | null
  likelihoodRatio: number | null
  /** Twice the log-likelihood that the remaining data lose at the whole fit's τ. */
  deviance: number | null
  /** The calibrated test of constant mortality, on the refit that has the least evidence left. */
  pValue?: number
}

export interface Omissions extends Finding {
  refits: LeaveOutFit[]
}

export interface Restarts extends Finding {
  /** Set if one ended at a proper peak above the fit's. */
  foundHigher?: boolean
  /** `gain` is in log-likelihood over the fit. */
  restarts: { ending: Ending; tau: number | null; gain: number | null }[]
}

export interface Correlations extends Finding {
  parameters: string[]
  matrix: number[][]
}

export interface MortalityProfile extends Finding {
  /** `M` is added to any known mortality. The deviance is measured from the best of these points. */
  points: { M: number; deviance: number; tau: number }[]
  failed: number
}

export interface LaplaceError extends Finding {
  draws: number
  /** `error` is the sampled log-likelihood less the Laplace approximation. */
  points: { tau: number; error: number; monteCarloError: number; effectiveDraws: number }[]
}

export interface SelfTest extends Finding {
  replicates: number
  failed: number
  taus: number[]
  /** `low` and `high` are the 5% and 95% points of the refits. */
  parameters: { name: string; truth: number; median: number; low: number; high: number }[]
}

export interface Checks {
  seed: number
  seconds: number
  residualsByYear: ResidualCheck
  residualsByAge: ResidualCheck
  residualsByCohort: ResidualCheck
  residualsBySurvey: ResidualCheck
  quantiles: QuantileCheck
  retrospective: Retrospective
  withoutSurvey: Omissions
  withoutYear: Omissions
  restarts: Restarts
  correlations: Correlations
  mortalityProfile: MortalityProfile
  laplaceError: LaplaceError
  selfTest: SelfTest
}

export type CheckName = Exclude<keyof Checks, 'seed' | 'seconds'>
