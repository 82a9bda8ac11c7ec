/** Refits data simulated from the fit: are τ and the stock recovered? */
import { percent, range } from '@shared/numbers'
import { TREND_WORDS, TRENDS, type StateSpaceChecks, type Trend } from '@shared/results/checks'
import { ascending, quantile } from '@shared/statistics'
import { maximiseLikelihood } from '../../../laplace/maximise'
import { streamFor } from '../../../numerics/random'
import { eachWithProgress, finding, REFITTING } from '../context'
import { checkSelfTest, missesTruth } from '../self-test'
import { ROUGH_GAIN, trendsAt, type AssessmentContext, type SimulatedFit } from './refit'

/** Together with the real data set, these make 100. */
const REPLICATES = 99
const TOLERABLE_BIAS = 0.1

/** The refits that converged. Each starts from the truth, which is far quicker than a user's search for every peak. */
export function refitSimulated(context: AssessmentContext): SimulatedFit[] {
  return eachWithProgress(context, range(REPLICATES), (replicate): SimulatedFit | null => {
    const random = streamFor(context.seed, 'selfTest', replicate)
    const { model, truth } = context.model.simulated(context.best.values, random)
    const refit = model.withLikelihood((likelihood) => {
      const { values, exit } = maximiseLikelihood(likelihood, REFITTING, truth, { gainTolerance: ROUGH_GAIN })
      const residuals = exit === 'converged' ? likelihood.residualsAt(values, random) : null
      return residuals && { values, residuals }
    })
    if (!refit) return null
    const [found, made] = [refit.values, truth].map((point) => trendsAt(model, point))
    const errorsOf = (trend: Trend): number[] =>
      found[trend].map(({ estimate }, t) => estimate / made[trend][t].estimate - 1)
    const errors = { ssb: errorsOf('ssb'), meanF: errorsOf('meanF'), recruits: errorsOf('recruits') }
    return { replicate, ...refit, errors }
  }).filter((one) => one !== null)
}

export function checkRecovery(
  context: AssessmentContext,
  refits: SimulatedFit[],
): StateSpaceChecks['selfTest'] {
  const ofTau = checkSelfTest(context, refits, REPLICATES)
  if (refits.length === 0) return { ...ofTau, errors: [] }
  const { years } = context.model
  const trends = TRENDS.filter((trend) => refits[0].errors[trend].length > 0)
  const sortedAt = (trend: Trend, t: number): number[] =>
    ascending(refits.map(({ errors }) => errors[trend][t]))
  const errors = trends.flatMap((trend) =>
    years.map((year, t) => {
      const sorted = sortedAt(trend, t)
      const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantile(sorted, share))
      return { trend, year, median, low, high }
    }),
  )

  const [trend] = trends
  const last = sortedAt(trend, years.length - 1)
  const bias = quantile(last, 0.5)
  const isBiased = Math.abs(bias) > TOLERABLE_BIAS && missesTruth(last, 0)
  const stated = `In the median refit, ${TREND_WORDS[trend]} in ${years[years.length - 1]} is ${percent(Math.abs(bias))} too ${bias > 0 ? 'high' : 'low'}`
  const ofStock = isBiased ? `${stated}: the model misjudges a stock of its own making.` : `${stated}.`
  // The first sentence is the one that stands beside the verdict.
  const hasTau = context.likelihood.tauVariable >= 0
  const aboutTau = (hasTau || ofTau.failed > 0) && ofTau.reading
  const sentences =
    isBiased || (!hasTau && ofTau.status !== 'caution') ? [ofStock, aboutTau] : [aboutTau, ofStock]
  const status = isBiased || ofTau.status === 'caution' ? 'caution' : 'pass'
  return { ...ofTau, ...finding(status, ...sentences), errors }
}
