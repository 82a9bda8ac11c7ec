import type { ModelSettings } from '../settings/model'
import type { PlanDesign, PlanSettings } from '../settings/plan'
import type { FitResult } from './fit'
import type { SourceFinding } from './source-fit'

export interface PowerPoint {
  /** More years, added surveys, a multiple of today's CV, or τ. */
  value: number
  /** The chance of detection and its Monte Carlo standard error; null if too many data sets failed. */
  power: number | null
  error: number | null
  /** Data sets left out because a refit did not converge. */
  failed: number
}

export interface PowerCurve {
  /** In order of growing effort, from none. */
  points: PowerPoint[]
  /** The least effort that gives 80%; null if no point does. */
  least: number | null
  /** Where the upper and lower edges of the 95% Monte Carlo band reach 80%; null for an edge that does not. */
  leastRange: [soonest: number | null, latest: number | null]
}

/** A survey as the future repeats it. */
export interface FutureSurvey {
  name: string
  /** Whether it was active in the last five years. */
  continues: boolean
  /** Its ages, or its cohorts if the stock has no ages. */
  classes: number[]
  /** The chance that it runs in a year, and that it then has an index for each age. */
  yearShare: number
  indexShare: number
  sigma: number
  omega: number
}

/** What the future of a fit is made from. */
export interface FutureFacts {
  lastYear: number
  /** The τ at which the fit's other parameters were taken: corrected for bias, by the plan's own calibration. */
  fittedAt: number
  /** How many of its own recruitments are resampled; 0 if its cohorts only live on. */
  recruitments: number
  /** By age, or by cohort if there are no recruits. */
  rates: { class: number; fishing: number; natural: number }[]
  surveys: FutureSurvey[]
  copied: string
}

export interface PlanResult {
  model: ModelSettings
  /** The chance of detecting the given τ with the data as they are. */
  today: PowerPoint
  /** The same against τ. Its `least` is the smallest τ detectable today. */
  tau: PowerCurve
  years: PowerCurve
  surveys: PowerCurve
  cv: PowerCurve
  /** Only from a fit. */
  future?: FutureFacts
  dataSets: number
  failed: number
  seconds: number
}

/** The fit that a plan was made from, as it was then. */
export interface PlannedFit extends Pick<FitResult, 'converged'>, SourceFinding {
  name: string
  stock: string
  simulated: boolean
}

export interface Plan {
  source: { fit: PlannedFit } | { design: PlanDesign }
  settings: PlanSettings
  result: PlanResult
  appVersion: string
}
