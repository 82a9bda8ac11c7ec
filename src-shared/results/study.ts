import type { Truth } from '../settings/study'

/** One simulated data set's estimate of τ, or why there is none. Replicates count from 0. */
export type Replicate = { replicate: number } & ({ tau: number } | { tau: null; failure: string })

export interface Histogram {
  /** Bin i holds the estimates off the bound from i × width to (i + 1) × width; the last holds all above. */
  width: number
  counts: number[]
}

/** Statistics are null where too few fits succeeded to give them. */
export interface ScenarioSummary {
  truth: Truth
  /** Finished, failures included. */
  replicates: number
  failed: number
  failures: { reason: string; count: number }[]
  mean: number | null
  sd: number | null
  /** Over the estimates off the bound. */
  meanInterior: number | null
  sdInterior: number | null
  /** How many estimates are at the bound. */
  atBound: number
  histogram: Histogram
}
