/** Refits of a state-space model to a part of its data. */
import type { StockTrends, Trend } from '@shared/results/checks'
import type { YearEstimate } from '@shared/results/fit'
import { maximiseLikelihood, type LocalOptimum } from '../../../laplace/maximise'
import type { AssessmentLikelihood, AssessmentModel, AssessmentResiduals, Point } from '../../../models/model'
import { REFITTING, type FitContext } from '../context'

export type AssessmentContext = FitContext<AssessmentModel, AssessmentLikelihood>

/** A refit of data simulated from the fit. */
export interface SimulatedFit {
  /** Its stream, from which the data can be made again. */
  replicate: number
  values: Point
  residuals: AssessmentResiduals
  /** By year: the estimate over the truth, less 1. */
  errors: Record<Trend, number[]>
}

/** A refit of simulated data stops when it expects to gain less log-likelihood than this. */
export const ROUGH_GAIN = 0.003

export const NO_TRENDS: StockTrends = { ssb: [], meanF: [], recruits: [] }

export function trendsAt(model: AssessmentModel, point: Point): StockTrends {
  const { ssb = [], meanF, recruits } = model.seriesAt(point)
  const bare = (series: YearEstimate[]): StockTrends['ssb'] =>
    series.map(({ year, estimate }) => ({ year, estimate }))
  return { ssb: bare(ssb), meanF: bare(meanF), recruits: bare(recruits) }
}

/**
 * Starts from the whole fit, as SAM does, and if that fails from the model's own start. A `gainTolerance` makes it
 * one rough search. Null if it finds no peak.
 */
export function refitPart(
  part: AssessmentModel | null,
  whole: Point,
  gainTolerance?: number,
): (StockTrends & { tau: number }) | null {
  if (!part) return null
  const peakOf = (
    likelihood: AssessmentLikelihood,
    { values, exit }: LocalOptimum,
  ): { values: Point; tau: number } | null =>
    exit === 'converged' ? { values, tau: likelihood.tauAt(values) } : null
  const start = part.startFrom(whole)
  const peak =
    part.withLikelihood((likelihood) =>
      peakOf(likelihood, maximiseLikelihood(likelihood, REFITTING, start, { gainTolerance })),
    ) ?? (gainTolerance ? null : part.withFit(REFITTING, (likelihood, { best }) => peakOf(likelihood, best)))
  return peak && { tau: peak.tau, ...trendsAt(part, peak.values) }
}
