/** The error of the Laplace approximation, by importance sampling from its own Gaussian. */
import type { LaplaceError } from '@shared/results/checks'
import { BOUNDS } from '@shared/settings/model'
import { grouped, significant } from '@shared/numbers'
import { mean } from '@shared/statistics'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import { tauOf, withTau } from '../../models/cohort/search/optima'
import { RandomStream } from '../../numerics/random'
import { ModeGaussian } from '../../laplace/mode-gaussian'
import {
  eachWithProgress,
  failureNote,
  finding,
  highest,
  range,
  STREAMS,
  REFITTING,
  type Subject,
} from './context'

const PAIRS = 1000
/** An error that is the same at every τ moves no estimate, so it is sampled at these multiples of τ too. */
const MULTIPLES = [0.5, 1.5]
/** The multiples are of this where τ is smaller. */
const LEAST_CENTRE = 0.05
/** In log-likelihood: enough to move a likelihood ratio by a half. */
const TOLERABLE_ERROR = 0.25
const LEAST_EFFECTIVE_SHARE = 0.05
const ROUNDING = 1e-6

type Point = LaplaceError['points'][number]

/** Every τ uses the same normals, so that their errors compare well. */
function sample({ likelihood, design, seed }: Subject, peak: LocalOptimum): Point[] {
  const gaussian = ModeGaussian.at(likelihood, peak)
  if (!gaussian) return []
  const random = new RandomStream(seed, STREAMS.laplace)
  const pairs = range(PAIRS).map(() => gaussian.weights(range(gaussian.size).map(() => random.normal())))
  const average = mean(pairs.flat())
  const relative = pairs.map((pair) => pair.map((weight) => weight / average))
  const point = {
    tau: tauOf(design, peak),
    error: Math.log(average),
    monteCarloError: Math.sqrt(mean(relative.map((pair) => (mean(pair) - 1) ** 2)) / (PAIRS - 1)),
    effectiveDraws: (2 * PAIRS) / mean(relative.flat().map((weight) => weight ** 2)),
  }
  return Number.isFinite(point.error) ? [point] : []
}

export function checkLaplaceError(subject: Subject): LaplaceError {
  const { likelihood, design, best, atBound } = subject
  const tau = tauOf(design, best)
  const draws = 2 * PAIRS
  const own = sample(subject, best).at(0)
  if (!own)
    return { ...finding('skipped', 'The random effects have no mode to sample around.'), draws, points: [] }

  const taus = [
    ...(tau > 2 * BOUNDS.tau ? [BOUNDS.tau] : []),
    ...MULTIPLES.map((by) => by * Math.max(tau, LEAST_CENTRE)),
  ]
  const others = eachWithProgress(subject, taus, (other) => {
    const start = withTau(design, (other === BOUNDS.tau ? atBound : best).values, other)
    const peak = maximiseLikelihood(likelihood, REFITTING, start, { holdTau: true })
    return peak.exit === 'converged' ? sample(subject, peak) : []
  }).flat()
  const found = { draws, points: [own, ...others].sort((a, b) => a.tau - b.tau) }
  const failures = failureNote(taus.length - others.length, taus.length)

  if (!design.hasCatch && found.points.every(({ error }) => Math.abs(error) < ROUNDING)) {
    return {
      ...finding('pass', 'With no catch the approximation is exact, and sampling agrees.', failures),
      ...found,
    }
  }
  if (own.effectiveDraws < LEAST_EFFECTIVE_SHARE * draws) {
    const reading = `The random effects are far from Gaussian: ${grouped(draws)} draws count as only ${Math.round(own.effectiveDraws)}, so the error may be large and cannot be measured well.`
    return { ...finding('caution', reading, failures), ...found }
  }
  const size = (error: number): string =>
    Math.abs(error) < 0.001 ? 'under 0.001' : significant(Math.abs(error), 2)
  const stated = `The log-likelihood is off by ${size(own.error)} at the fit (Monte Carlo error ${size(own.monteCarloError)})`
  const certain = ({ error, monteCarloError }: Point): number => Math.abs(error) - 2 * monteCarloError
  const worst = highest(found.points, certain)
  if (certain(worst) <= TOLERABLE_ERROR)
    return { ...finding('pass', `${stated}: too little to matter.`, failures), ...found }
  const elsewhere = worst === own ? '' : `, and by ${size(worst.error)} at τ = ${significant(worst.tau)}`
  const reading = `${stated}${elsewhere}: enough to move τ and its textbook interval. Rely on the calibrated one.`
  return { ...finding('caution', reading, failures), ...found }
}
