/**
 * A random walk follows a sudden change in the reporting of catch poorly, and the misfit poses as varying mortality.
 * So where the data show such a break, the test allows for it.
 */
import type { CatchBreak } from '@shared/results/calibration'
import { DEFAULT_OPTIMISERS, maximiseLikelihood } from '../../laplace/maximise'
import type { Model } from '../../models/model'
import { ALONE, type Team } from '../../team'
import { valueOf } from '../estimates'

/** The 5% point of the largest likelihood ratio over all the years in which a break could fall (Andrews, 1993). */
const MIN_LIKELIHOOD_RATIO = 8.85

export function findCatchBreak(model: Model, team: Team = ALONE): CatchBreak | undefined {
  const { catchBreaks } = model
  if (!catchBreaks) return undefined
  const { logLik, years } = model.withFit(DEFAULT_OPTIMISERS, (_, { best }) => ({
    logLik: best.logLik,
    years: best.exit === 'converged' ? catchBreaks.likelyYears(best.values) : [],
  }))
  const tried = team.map(years.length, (k): CatchBreak[] => {
    const broken = catchBreaks.withBreak(years[k])
    const scale = broken.parameters().find(({ parameter }) => parameter === 'catchScale')
    // One search is enough: where a break is real, every optimum that has it is far above those without.
    return broken.withLikelihood((likelihood) => {
      const best = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, likelihood.firstStart(), {
        gainTolerance: 0.01,
      })
      const likelihoodRatio = 2 * (best.logLik - logLik)
      return scale && best.exit === 'converged' && likelihoodRatio > MIN_LIKELIHOOD_RATIO
        ? [{ year: years[k], reported: 1 / valueOf(scale, best.values), likelihoodRatio }]
        : []
    })
  })
  return tried.flat().sort((a, b) => b.likelihoodRatio - a.likelihoodRatio)[0]
}

export function allowingFor(model: Model, catchBreak?: CatchBreak): Model {
  return (catchBreak && model.catchBreaks?.withBreak(catchBreak.year)) ?? model
}
