/** Searches from scattered starting values, for a peak that the fit's own search missed. */
import type { Restarts } from '@shared/results/checks'
import { fixed, range } from '@shared/numbers'
import { BOUNDS } from '@shared/settings/parameters'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import { streamFor, type RandomStream } from '../../numerics/random'
import type { AssessmentLikelihood, Likelihood, Model, Point } from '../../models/model'
import { ALONE } from '../../team'
import {
  eachWithProgress,
  endingOf,
  finding,
  highest,
  NOTABLE_GAIN,
  REFITTING,
  type CheckContext,
  type FitContext,
} from './context'

const RESTARTS = 40
/** An infeasible start is drawn again this many times, each nearer the centre. */
const TRIES = 4

type RestartContext = FitContext<Model, Likelihood & Pick<AssessmentLikelihood, 'scatteredStart'>>

function restart(context: RestartContext, centre: Float64Array, random: RandomStream): LocalOptimum {
  for (let tries = 1; ; tries++) {
    const start = context.likelihood.scatteredStart(centre, random, 4 ** (1 - tries))
    const optimum = maximiseLikelihood(context.likelihood, REFITTING, start)
    if (optimum.exit !== 'infeasible-start' || tries === TRIES) return optimum
  }
}

function judge({ likelihood, best }: FitContext, restarts: Restarts['restarts']): Omit<Restarts, 'restarts'> {
  const ended = restarts.filter(({ ending }) => ending !== 'failed')
  const same = ended.filter(({ gain }) => Math.abs(gain ?? 0) <= NOTABLE_GAIN)
  const others = ended.filter((one) => !same.includes(one))
  const proper = others.filter(({ ending }) => ending === 'peak')
  const tally = (count: number, what: string): string | false => count > 0 && `${count} ${what}.`
  const unbounded = (ending: string, what: string): string | false => {
    const these = others.filter((one) => one.ending === ending)
    const higher = these.some(({ gain }) => (gain ?? 0) > 0) ? ', which scores higher but is no estimate' : ''
    return tally(these.length, what + higher)
  }
  const notes = [
    unbounded('survey-fitted-exactly', 'fitted a survey exactly'),
    unbounded('cohorts-ran-off', 'let the cohorts grow without limit'),
    unbounded('mortality-below-zero', 'drifted to a mortality that averages below 0'),
    tally(restarts.length - ended.length, 'did not converge'),
  ]
  const top = proper.length > 0 ? highest(proper, ({ gain }) => gain ?? 0) : null
  const where =
    top && likelihood.tauVariable >= 0 ? `at τ = ${fixed(top.tau ?? 0, 3)}` : 'at other parameters'
  const gap = fixed(Math.abs(top?.gain ?? 0), 2)
  if (top && (top.gain ?? 0) > 0) {
    const reading = `There is a higher peak than the fit's, ${where}, by ${gap} in log-likelihood. The fit is only a local peak.`
    return { ...finding('caution', reading, ...notes), foundHigher: true }
  }
  const returned = `${same.length} of ${restarts.length} restarts came back to the fit`
  if (endingOf(likelihood, best) !== 'peak') {
    const instead = top !== null && `The best proper peak is ${where}, lower by ${gap} in log-likelihood.`
    return finding('caution', `${returned}, which is itself no proper peak.`, instead, ...notes)
  }
  const lower = tally(
    proper.length,
    `stopped at a lower peak, the best ${where} and ${gap} lower in log-likelihood`,
  )
  return finding(
    same.length > 0 ? 'pass' : 'caution',
    `${returned}, and none found a higher peak.`,
    lower,
    ...notes,
  )
}

/** The restarts take turns at the `centres`. */
export function judgeRestarts(
  context: RestartContext,
  count: number,
  centres: Point[],
  randomOf: (number: number) => RandomStream,
): Restarts {
  const { model, likelihood, best } = context
  const isBelowZero = ({ values }: LocalOptimum): boolean => likelihood.meanMortalityAt(values) < -BOUNDS.tau
  const restarts = eachWithProgress(context, range(count), (number): Restarts['restarts'][number] => {
    const optimum = restart(context, centres[number % centres.length], randomOf(number))
    const ending = endingOf(likelihood, optimum)
    if (ending === 'failed') return { ending, tau: null, gain: null }
    const hasDrifted = ending === 'peak' && model.settings.ar1 && isBelowZero(optimum) && !isBelowZero(best)
    const gain = optimum.logLik - best.logLik
    return {
      ending: hasDrifted ? 'mortality-below-zero' : ending,
      tau: likelihood.tauAt(optimum.values),
      gain,
    }
  })
  return { ...judge(context, restarts), restarts }
}

export function checkRestarts(context: CheckContext): Restarts {
  const { likelihood, best, seed } = context
  // Half start around a point that owes nothing to the fit, which may itself be far astray.
  const centres = [
    best.values.slice().fill(0, 0, likelihood.randomEffectCount),
    likelihood.startWithoutRandomEffects(),
  ]
  // They draw from one stream in turn, so they cannot be shared out.
  const random = streamFor(seed, 'restarts')
  return judgeRestarts({ ...context, team: ALONE }, RESTARTS, centres, () => random)
}
