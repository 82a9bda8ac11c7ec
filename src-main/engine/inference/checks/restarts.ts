/** Searches from scattered starting values, for a peak that the fit's own search missed. */
import type { Restarts } from '@shared/results/checks'
import { fixed } from '@shared/numbers'
import { BOUNDS } from '@shared/settings/model'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import { isSquaredScale } from '../../models/cohort/design'
import { meanMortality } from '../../models/cohort/estimates'
import { fitWithoutRandomEffects } from '../../models/cohort/search/phase-one'
import { tauOf } from '../../models/cohort/search/optima'
import { RandomStream } from '../../numerics/random'
import {
  eachWithProgress,
  endingOf,
  finding,
  highest,
  range,
  SAME_PEAK,
  STREAMS,
  REFITTING,
  type Subject,
} from './context'

const RESTARTS = 40
/** τ and ω start anywhere between these, evenly on the log scale. */
const SCALES = { least: 0.01, most: 0.8 }
/** Standard deviations: of the log of the whole stock's size, of other logs, and of M and ρ. */
const JITTER = { level: 0.7, log: 0.3, plain: 0.1 }
/** An infeasible start is drawn again this many times, each nearer the centre. */
const TRIES = 4

function jitter(
  { likelihood, design }: Subject,
  centre: Float64Array,
  random: RandomStream,
  reach: number,
): Float64Array {
  const { at, hasCatch } = design
  const { variableOf, slotOf, lower, upper } = likelihood.map
  // Numbers and catchability move against each other, along the ridge where other peaks lie.
  const level = hasCatch ? JITTER.level * random.normal() : 0
  const bySlot = variableOf.map((variable, slot) => {
    if (isSquaredScale(at, variable))
      return (SCALES.least * (SCALES.most / SCALES.least) ** random.uniform()) ** 2
    // A covariate's units are the user's, so no size of step suits its effect.
    if (variable >= at.beta && variable < at.tauSquared) return centre[variable]
    const along = variable >= at.logSize ? level : variable >= at.logQ ? -level : 0
    const step = along + (variable >= at.logSigma ? JITTER.log : JITTER.plain) * random.normal()
    return Math.min(Math.max(centre[variable] + reach * step, lower[slot]), upper[slot])
  })
  return centre.map((value, variable) => (slotOf[variable] < 0 ? value : bySlot[slotOf[variable]]))
}

function restart(subject: Subject, centre: Float64Array, random: RandomStream): LocalOptimum {
  for (let tries = 1; ; tries++) {
    const start = jitter(subject, centre, random, 4 ** (1 - tries))
    const peak = maximiseLikelihood(subject.likelihood, REFITTING, start)
    if (peak.exit !== 'infeasible-start' || tries === TRIES) return peak
  }
}

function judge({ design, best }: Subject, restarts: Restarts['restarts']): Omit<Restarts, 'restarts'> {
  const ended = restarts.filter(({ ending }) => ending !== 'failed')
  const same = ended.filter(({ gain }) => Math.abs(gain ?? 0) <= SAME_PEAK)
  const others = ended.filter((one) => !same.includes(one))
  const peaks = others.filter(({ ending }) => ending === 'peak')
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
  const top = peaks.length > 0 ? highest(peaks, ({ gain }) => gain ?? 0) : null
  const where = top ? `at τ = ${fixed(top.tau ?? 0, 3)}` : ''
  const gap = fixed(Math.abs(top?.gain ?? 0), 2)
  if (top && (top.gain ?? 0) > 0) {
    const reading = `There is a higher peak than the fit's, ${where}, by ${gap} in log-likelihood. The fit is only a local peak.`
    return { ...finding('caution', reading, ...notes), foundHigher: true }
  }
  const returned = `${same.length} of ${restarts.length} restarts came back to the fit`
  if (endingOf(design, best) !== 'peak') {
    const proper = top !== null && `The best proper peak is ${where}, lower by ${gap} in log-likelihood.`
    return finding('caution', `${returned}, which is itself no proper peak.`, proper, ...notes)
  }
  const lower = tally(
    peaks.length,
    `stopped at a lower peak, the best ${where} and ${gap} lower in log-likelihood`,
  )
  return finding(
    same.length > 0 ? 'pass' : 'caution',
    `${returned}, and none found a higher peak.`,
    lower,
    ...notes,
  )
}

export function checkRestarts(subject: Subject): Restarts {
  const { design, likelihood, best, seed } = subject
  const random = new RandomStream(seed, STREAMS.restarts)
  // Half start around a point that owes nothing to the fit, which may itself be far astray.
  const centres = [best.values.slice().fill(0, 0, design.data.yearCount), fitWithoutRandomEffects(likelihood)]
  const isBelowZero = ({ values }: LocalOptimum): boolean => meanMortality(design, values) < -BOUNDS.tau
  const restarts = eachWithProgress(subject, range(RESTARTS), (number): Restarts['restarts'][number] => {
    const peak = restart(subject, centres[number % 2], random)
    const ending = endingOf(design, peak)
    if (ending === 'failed') return { ending, tau: null, gain: null }
    const hasDrifted = ending === 'peak' && design.model.ar1 && isBelowZero(peak) && !isBelowZero(best)
    const gain = peak.logLik - best.logLik
    return { ending: hasDrifted ? 'mortality-below-zero' : ending, tau: tauOf(design, peak), gain }
  })
  return { ...judge(subject, restarts), restarts }
}
