/** τ with each survey, or each year, left out: what carries the evidence. */
import type { Omission, Omissions } from '@shared/results/checks'
import { formatPValue } from '@shared/results/p-value'
import { SIGNIFICANCE } from '@shared/results/verdict'
import { CALIBRATION_REPLICATES } from '@shared/settings/calibration'
import { isTauAtBound } from '@shared/settings/model'
import { distinct, fixed } from '@shared/numbers'
import { maximiseLikelihood } from '../../laplace/maximise'
import { buildDesign } from '../../models/cohort/design'
import { keepIndices } from '../../models/cohort/data/subsets'
import type { ModelData } from '../../models/cohort/data/model-data'
import { tauOf, withTau, type Optima } from '../../models/cohort/search/optima'
import { calibratedPValue } from '../calibration'
import {
  counts,
  eachWithProgress,
  failureNote,
  finding,
  highest,
  refit,
  REFITTING,
  type Subject,
} from './context'
import { withoutYear } from './subsets'

/** The 0.1% point. Less data biases τ low, so at the 5% point a third of sound stocks would be faulted. */
const RULED_OUT = 10.83
/** Evidence weaker than this often rests on one survey or year, even where the model is right. */
const STRONG_RATIO = 25
const MOST_NAMED = 3

function ratioOf({ best, atBound }: Optima): number {
  return atBound.logLik > -Infinity ? Math.max(2 * (best.logLik - atBound.logLik), 0) : 0
}

function omit({ design, best }: Subject, omitted: string, data: ModelData): Omission {
  const fitted = refit(data, design.model, (likelihood, peaks, ending): Omission => {
    const start = withTau(likelihood.design, peaks.best.values, tauOf(design, best))
    const held = maximiseLikelihood(likelihood, REFITTING, start, { holdTau: true })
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

/** The data that are left, by the name of what is left out. */
type Subsets = Map<string, ModelData>

/** The verdict's own test, on the subset with the least evidence left. A likelihood ratio would understate it. */
function testWeakest(subject: Subject, subsets: Subsets, weakest: Omission): number | undefined {
  const { design, seed } = subject
  const data = subsets.get(weakest.omitted)
  return data && subject.findsVariation
    ? calibratedPValue(buildDesign(data, design.model), { seed })
    : undefined
}

function check(subject: Subject, kind: 'survey' | 'year', subsets: Subsets): Omissions {
  const refits = eachWithProgress(subject, [...subsets], ([name, data]) => omit(subject, name, data))
  const used = refits.filter(({ ending }) => counts(subject, ending))
  const failures = failureNote(refits.length - used.length, refits.length)
  if (used.length === 0) return { ...finding('skipped', `No ${kind} can be spared.`, failures), refits }
  const nameOf = ({ omitted }: Omission): string => (kind === 'survey' ? `"${omitted}"` : omitted)
  const change = (one: Omission): string =>
    `Without ${nameOf(one)}, the fitted τ goes from ${fixed(tauOf(subject.design, subject.best), 3)} to ${fixed(one.tau ?? 0, 3)}`

  // When surveys disagree, leaving out either side moves τ, and the data cannot say which is right.
  const decisive = used
    .filter(({ deviance }) => (deviance ?? 0) > RULED_OUT)
    .sort((a, b) => (b.deviance ?? 0) - (a.deviance ?? 0))
  if (decisive.length > 0) {
    const also = decisive
      .slice(1, MOST_NAMED)
      .map((one) => `; without ${nameOf(one)}, to ${fixed(one.tau ?? 0, 3)}`)
    const reading = `${change(decisive[0])}${also.join('')}. The data that remain rule out the fitted τ.`
    return { ...finding('caution', reading, failures), refits }
  }
  const weakest = highest(used, ({ likelihoodRatio }) => -(likelihoodRatio ?? 0))
  const pValue = testWeakest(subject, subsets, weakest)
  if (pValue !== undefined) weakest.pValue = pValue
  const test = pValue && `the calibrated test gives ${formatPValue(pValue, CALIBRATION_REPLICATES.usual)}`
  const losesEvidence = (pValue ?? 0) > SIGNIFICANCE
  if (test && losesEvidence && ratioOf(subject) > STRONG_RATIO) {
    const reading = `${change(weakest)} and ${test}: the other ${kind}s do not contradict the variation, but cannot confirm it.`
    return { ...finding('caution', reading, failures), refits }
  }
  const [low, high] = [-1, 1].map((sign) => highest(used, ({ tau }) => sign * (tau ?? 0)))
  const [from, to] = [low, high].map(({ tau }) => fixed(tau ?? 0, 3))
  const lost = used.filter(({ tau }) => isTauAtBound(tau ?? 0)).length
  const atBound = lost > 0 ? `, and is at its bound in ${lost} of ${used.length} refits` : ''
  const reading =
    from === to
      ? `The fitted τ stays at ${from} whichever ${kind} is left out.`
      : `The fitted τ lies from ${from} (without ${nameOf(low)}) to ${to} (without ${nameOf(high)})${atBound}.`
  const outcome = losesEvidence
    ? 'the evidence is no longer significant, as is common when it is not strong'
    : 'the evidence of variation stands'
  const meaning = test
    ? `Without ${nameOf(weakest)} ${test}: ${outcome}.`
    : from !== to && 'No refit rules out the fitted τ.'
  return { ...finding('pass', reading, meaning, failures), refits }
}

const TAU_IS_FIXED: Omissions = { ...finding('skipped', 'τ is fixed, so it cannot move.'), refits: [] }

export function checkWithoutSurveys(subject: Subject): Omissions {
  const { data, model } = subject.design
  if (model.fix?.tau !== undefined) return TAU_IS_FIXED
  if (data.surveys.length === 1) {
    return { ...finding('skipped', 'There is one survey, so all the evidence rests on it.'), refits: [] }
  }
  const without = (survey: number): ModelData => keepIndices(data, (index) => index.survey !== survey)
  return check(subject, 'survey', new Map(data.surveys.map((name, survey) => [name, without(survey)])))
}

export function checkWithoutYears(subject: Subject): Omissions {
  const { data, model } = subject.design
  if (model.fix?.tau !== undefined) return TAU_IS_FIXED
  const years = distinct(data.indices.map(({ year }) => year))
  return check(subject, 'year', new Map(years.map((year) => [String(year), withoutYear(data, year)])))
}
