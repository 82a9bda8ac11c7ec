/** τ with each survey, or each year, left out: what carries the evidence. */
import type { Omission, Omissions } from '@shared/results/checks'
import { isTauAtBound, PROFILE_CUTOFF } from '@shared/settings/model'
import { distinct, fixed } from '@shared/numbers'
import { climb } from '../../model/climb'
import { keepIndices } from '../../model/leave-out'
import type { ModelData } from '../../model/model-data'
import { tauOf, withTau, type Peaks } from '../../model/peaks'
import {
  counts,
  eachWithProgress,
  failureNote,
  finding,
  highest,
  refit,
  REFITTING,
  type Subject,
} from './subject'
import { withoutYear } from './subsets'

/** A likelihood ratio below this is no evidence of variation. */
const FAINT_RATIO = 1
/** The 0.1% point. Less data biases τ low, so at the 5% point a third of sound stocks would be faulted. */
const RULED_OUT = 10.83
/** Evidence weaker than this often rests on one survey or year, even where the model is right. */
const STRONG_RATIO = 25
const MOST_NAMED = 3

function ratioOf({ best, atBound }: Peaks): number {
  return atBound.logLik > -Infinity ? Math.max(2 * (best.logLik - atBound.logLik), 0) : 0
}

function omit({ design, best }: Subject, omitted: string, data: ModelData): Omission {
  const fitted = refit(data, design.model, (likelihood, peaks, ending): Omission => {
    const start = withTau(likelihood.design, peaks.best.values, tauOf(design, best))
    const held = climb(likelihood, REFITTING, start, { holdTau: true })
    return {
      omitted,
      ending,
      tau: tauOf(likelihood.design, peaks.best),
      likelihoodRatio: ratioOf(peaks),
      deviance: held.exit === 'converged' ? Math.max(2 * (peaks.best.logLik - held.logLik), 0) : null,
    }
  })
  return fitted ?? { omitted, ending: 'failed', tau: null, likelihoodRatio: null, deviance: null }
}

function judge(subject: Subject, kind: 'survey' | 'year', refits: Omission[]): Omissions {
  const used = refits.filter(({ ending }) => counts(subject, ending))
  const failures = failureNote(refits.length - used.length, refits.length)
  if (used.length === 0) return { ...finding('skipped', `No ${kind} can be spared.`, failures), refits }
  const nameOf = ({ omitted }: Omission): string => (kind === 'survey' ? `"${omitted}"` : omitted)
  const change = (one: Omission): string =>
    `Without ${nameOf(one)}, τ goes from ${fixed(tauOf(subject.design, subject.best), 3)} to ${fixed(one.tau ?? 0, 3)}`

  // When surveys disagree, leaving out either side moves τ, and the data cannot say which is right.
  const decisive = used
    .filter(({ deviance }) => (deviance ?? 0) > RULED_OUT)
    .sort((a, b) => (b.deviance ?? 0) - (a.deviance ?? 0))
  if (decisive.length > 0) {
    const also = decisive
      .slice(1, MOST_NAMED)
      .map((one) => `; without ${nameOf(one)}, to ${fixed(one.tau ?? 0, 3)}`)
    const reading = `${change(decisive[0])}${also.join('')}. The data that remain rule out the fit's own τ.`
    return { ...finding('caution', reading, failures), refits }
  }
  const weakest = highest(used, ({ likelihoodRatio }) => -(likelihoodRatio ?? 0))
  const losesEvidence = ratioOf(subject) > PROFILE_CUTOFF && (weakest.likelihoodRatio ?? 0) < FAINT_RATIO
  if (losesEvidence && ratioOf(subject) > STRONG_RATIO) {
    const reading = `${change(weakest)} and no evidence of variation is left: the other ${kind}s do not contradict it, but cannot confirm it.`
    return { ...finding('caution', reading, failures), refits }
  }
  const [low, high] = [-1, 1].map((sign) => highest(used, ({ tau }) => sign * (tau ?? 0)))
  const [from, to] = [low, high].map(({ tau }) => fixed(tau ?? 0, 3))
  const lost = used.filter(({ tau }) => isTauAtBound(tau ?? 0)).length
  const atBound = lost > 0 ? `, and is at its bound in ${lost} of ${used.length} refits` : ''
  const reading =
    from === to
      ? `τ stays at ${from} whichever ${kind} is left out.`
      : `τ lies from ${from} (without ${nameOf(low)}) to ${to} (without ${nameOf(high)})${atBound}.`
  const meaning = losesEvidence
    ? `No evidence of variation is left without ${nameOf(weakest)}, as is common when it is not strong.`
    : from !== to && "No refit rules out the fit's own τ."
  return { ...finding('pass', reading, meaning, failures), refits }
}

const TAU_IS_FIXED: Omissions = { ...finding('skipped', 'τ is fixed, so it cannot move.'), refits: [] }

export function checkWithoutSurveys(subject: Subject): Omissions {
  const { data, model } = subject.design
  if (model.fix?.tau !== undefined) return TAU_IS_FIXED
  if (data.surveys.length === 1) {
    return { ...finding('skipped', 'There is one survey, so all the evidence rests on it.'), refits: [] }
  }
  const refits = eachWithProgress(subject, [...data.surveys.entries()], ([survey, name]) =>
    omit(
      subject,
      name,
      keepIndices(data, (index) => index.survey !== survey),
    ),
  )
  return judge(subject, 'survey', refits)
}

export function checkWithoutYears(subject: Subject): Omissions {
  const { data, model } = subject.design
  if (model.fix?.tau !== undefined) return TAU_IS_FIXED
  const years = distinct(data.indices.map(({ year }) => year))
  const refits = eachWithProgress(subject, years, (year) =>
    omit(subject, String(year), withoutYear(data, year)),
  )
  return judge(subject, 'year', refits)
}
