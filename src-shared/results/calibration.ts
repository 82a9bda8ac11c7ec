import type { Interval, MortalityBand, YearMortality } from './fit'

/** Where the observed statistic falls among those simulated at one τ. */
export interface CalibrationPoint {
  tau: number
  /** The share of simulated data sets that look less variable than the real one. */
  share: number
  replicates: number
}

/** Inference on τ whose error rates are set by simulating from the fit. */
export interface Calibration {
  /** For τ = 0. */
  pValue: number
  /** The same test in the model without survey year effects, when this one has them. */
  pValueWithoutYearEffects?: number
  interval95: Interval
  /** Corrected for bias: as likely to be too high as too low. */
  tau: number
  /** The least τ that these data would detect with 80% power; null if none would be. */
  detectableTau: number | null
  /** With τ held at the corrected value. Early runs lack it, as does one whose refit failed. */
  mortality?: YearMortality[]
  /** Up to the interval's upper limit. The same runs lack it. */
  mortalityBand?: MortalityBand
  /** The data sets simulated at each τ that decides a result. */
  replicates: number
  seed: number
  /** Standard errors that come from the number of replicates alone. */
  monteCarloError: {
    pValue: number
    low: number
    high: number | null
    tau: number
    detectableTau: number | null
  }
  /** All the refits, and those among them that did not converge and were left out. */
  refits: number
  failed: number
  curve: CalibrationPoint[]
  seconds: number
}
