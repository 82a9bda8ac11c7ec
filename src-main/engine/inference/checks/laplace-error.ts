/** The error of the Laplace approximation, by importance sampling from its own Gaussian. */
import type { LaplaceError } from '@shared/results/checks'
import { BOUNDS } from '@shared/settings/parameters'
import { grouped, range, significant } from '@shared/numbers'
import { mean } from '@shared/statistics'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import { streamFor } from '../../numerics/random'
import { ModeGaussian } from '../../laplace/mode-gaussian'
import { eachWithProgress, failureNote, finding, highest, REFITTING, type CheckContext } from './context'

const PAIRS = 1000
/** An error that is the same at every τ moves no estimate, so it is sampled at these multiples of τ too. */
const MULTIPLES = [0.5, 1.5]
/** The values of τ that are tried are multiples of the fitted τ, or of this if it is larger. */
const MIN_CENTRE = 0.05
/** In log-likelihood: enough to move a likelihood ratio by a half. */
const TOLERABLE_ERROR = 0.25
const MIN_EFFECTIVE_SHARE = 0.05
const ROUNDING = 1e-6

type ErrorPoint = LaplaceError['points'][number]

/** Every τ uses the same normals, so that their errors compare well. */
function sample({ likelihood, seed }: CheckContext, optimum: LocalOptimum): ErrorPoint[] {
  const gaussian = ModeGaussian.at(likelihood, optimum)
  if (!gaussian) return []
  const random = streamFor(seed, 'laplaceError')
  const pairs = range(PAIRS).map(() => gaussian.weights(range(gaussian.size).map(() => random.normal())))
  const average = mean(pairs.flat())
  const relative = pairs.map((pair) => pair.map((weight) => weight / average))
  const point = {
    tau: likelihood.tauAt(optimum.values),
    error: Math.log(average),
    monteCarloError: Math.sqrt(mean(relative.map((pair) => (mean(pair) - 1) ** 2)) / (PAIRS - 1)),
    effectiveDraws: (2 * PAIRS) / mean(relative.flat().map((weight) => weight ** 2)),
  }
  return Number.isFinite(point.error) ? [point] : []
}

export function checkLaplaceError(context: CheckContext): LaplaceError {
  const { likelihood, model, best, atBound } = context
  const tau = likelihood.tauAt(best.values)
  const draws = 2 * PAIRS
  const own = sample(context, best).at(0)
  if (!own)
    return { ...finding('skipped', 'The random effects have no mode to sample around.'), draws, points: [] }

  const taus = [
    ...(tau > 2 * BOUNDS.tau ? [BOUNDS.tau] : []),
    ...MULTIPLES.map((by) => by * Math.max(tau, MIN_CENTRE)),
  ]
  const others = eachWithProgress(context, taus, (other) => {
    const start = likelihood.withTau((other === BOUNDS.tau ? atBound : best).values, other)
    const optimum = maximiseLikelihood(likelihood, REFITTING, start, { hold: [likelihood.tauVariable] })
    return optimum.exit === 'converged' ? sample(context, optimum) : []
  }).flat()
  const found = { draws, points: [own, ...others].sort((a, b) => a.tau - b.tau) }
  const failures = failureNote(taus.length - others.length, taus.length)

  if (model.isLinear && found.points.every(({ error }) => Math.abs(error) < ROUNDING)) {
    return {
      ...finding('pass', 'With no catch the approximation is exact, and sampling agrees.', failures),
      ...found,
    }
  }
  if (own.effectiveDraws < MIN_EFFECTIVE_SHARE * draws) {
    const reading = `The random effects are far from Gaussian: ${grouped(draws)} draws count as only ${Math.round(own.effectiveDraws)}, so the error may be large and cannot be measured well.`
    return { ...finding('caution', reading, failures), ...found }
  }
  const size = (error: number): string =>
    Math.abs(error) < 0.001 ? 'under 0.001' : significant(Math.abs(error), 2)
  const stated = `The log-likelihood is off by ${size(own.error)} at the fit (Monte Carlo error ${size(own.monteCarloError)})`
  const certain = ({ error, monteCarloError }: ErrorPoint): number => Math.abs(error) - 2 * monteCarloError
  const worst = highest(found.points, certain)
  if (certain(worst) <= TOLERABLE_ERROR)
    return { ...finding('pass', `${stated}: too little to matter.`, failures), ...found }
  const elsewhere = worst === own ? '' : `, and by ${size(worst.error)} at τ = ${significant(worst.tau)}`
  const reading = `${stated}${elsewhere}: enough to move τ and its textbook interval. Rely on the calibrated one.`
  return { ...finding('caution', reading, failures), ...found }
}
