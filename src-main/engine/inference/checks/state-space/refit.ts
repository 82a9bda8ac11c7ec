/** Refits of a state-space model to a part of its data. */
import type { StockTrends } from '@shared/results/checks'
import type { YearEstimate } from '@shared/results/fit'
import { maximiseLikelihood } from '../../../laplace/maximise'
import type { AssessmentModel, Point } from '../../../models/model'
import { REFITTING } from '../context'

export const NO_TRENDS: StockTrends = { ssb: [], meanF: [], recruits: [] }

export function trendsAt(model: AssessmentModel, point: Point): StockTrends {
  const { ssb = [], meanF, recruits } = model.seriesAt(point)
  const bare = (series: YearEstimate[]): StockTrends['ssb'] =>
    series.map(({ year, estimate }) => ({ year, estimate }))
  return { ssb: bare(ssb), meanF: bare(meanF), recruits: bare(recruits) }
}

/** Starts from the whole fit, as SAM does. Null if the search finds no peak. */
export function refitFrom(
  part: AssessmentModel,
  whole: Point,
  gainTolerance?: number,
): { values: Point; tau: number } | null {
  const start = part.startFrom(whole)
  return part.withLikelihood((likelihood) => {
    const { values, exit } = maximiseLikelihood(likelihood, REFITTING, start, { gainTolerance })
    return exit === 'converged' ? { values, tau: likelihood.tauAt(values) } : null
  })
}

/** Fits from the model's own start, as a user would. */
export function refitAfresh(part: AssessmentModel): ReturnType<typeof refitFrom> {
  return part.withFit(REFITTING, (likelihood, { best: { values, exit } }) =>
    exit === 'converged' ? { values, tau: likelihood.tauAt(values) } : null,
  )
}
