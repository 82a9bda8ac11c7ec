import type { RunHeader } from '../../results/runs'
import type { StudyDesign, Truth } from '../../settings/study'
import type { SourceFinding } from '../../results/verdict'

/** What is known of a fit besides τ. Each is there only if the design measures it. */
export interface ReplicateDetails {
  likelihoodRatio?: number
  /** Of a calibrated test of τ = 0. */
  pValue?: number
  /** 1 if the 95% interval holds the true τ, else 0. */
  covered?: number
  /** 1 if a survey is fitted exactly, or the stock's size has run off. */
  unidentified?: number
  seconds?: number
}

/** One simulated data set's estimate of τ, or why there is none. The engine and the store count replicates from 0. */
export type Replicate = { replicate: number } & (
  ({ tau: number } & ReplicateDetails) | { tau: null; failure: string }
)

/** As users and the API see it. */
export function countedFromOne(one: Replicate): Replicate {
  return { ...one, replicate: one.replicate + 1 }
}

export interface Histogram {
  /** Bin i holds the estimates off the bound from i × width to (i + 1) × width; the last holds all above. */
  width: number
  counts: number[]
}

export type Statistic = 'mean' | 'sd' | 'bias' | 'rmse' | 'shareAtBound' | 'meanInterior' | 'sdInterior'

/**
 * One estimator's results in one scenario. Statistics are null where too few fits succeeded to give them, and
 * missing where the design does not measure them. The `Interior` ones are over the estimates off the bound.
 */
export interface EstimatorSummary extends Record<Statistic, number | null> {
  /** Finished, failures included. */
  replicates: number
  failed: number
  failures: { reason: string; count: number }[]
  /** How many estimates are at the bound. */
  atBound: number
  /** How many estimates come from a fit that is not identified. They are counted in every statistic. */
  unidentified: number
  /** The share of 95% intervals that hold the true τ. */
  coverage?: number | null
  /** The share of tests at 5% that reject τ = 0. Where the true τ is 0 or at its bound, they are false alarms. */
  power?: number | null
  /** The test rejects above this likelihood ratio. A calibrated estimator has none: it tests by itself. */
  critical?: {
    value: number | null
    replicates: number
    failed: number
    failures: EstimatorSummary['failures']
  }
  /** The mean of this estimate less the first estimator's, on the same data sets. */
  difference?: number | null
  secondsPerFit?: number | null
  /** The Monte Carlo standard error of each statistic. */
  errors: Record<Statistic, number | null> &
    Partial<Record<'coverage' | 'power' | 'difference' | 'secondsPerFit', number | null>>
  histogram: Histogram
}

/** Its own statistics are the first estimator's. */
export interface ScenarioSummary extends EstimatorSummary {
  truth: Truth
  /** If the design lists estimators: all of them, in its order. A small study has every `fits` too. */
  estimators?: (EstimatorSummary & { name: string; fits?: Replicate[] })[]
}

/** The fit that a study's data sets are simulated from, as it was when the study began. */
export interface StudySource extends SourceFinding {
  stock: string
  run: string
  mortalityIsKnown: boolean
  /** Left out for a cohort fit. */
  family?: 'state-space'
}

export interface StudyEstimate {
  fits: number
  workers: number
  /** Rough: it comes from timing a few replicates. */
  seconds: number
}

export interface StudyRun extends RunHeader {
  kind: 'study'
  design: StudyDesign
  /** For the `fit` generator. */
  source?: StudySource
  appVersion: string
  /** It changes only when numbers would. */
  engineVersion: number
  /** The computing alone. */
  seconds: number
  /** Fits by every estimator, with those at τ = 0 that power needs. */
  finished: number
  total: number
  scenarios: ScenarioSummary[]
  /** Why it stopped, if it failed. */
  error?: string
}
