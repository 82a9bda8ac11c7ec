/** τ with each survey, or each year, left out: what carries the evidence. */
import type { LeaveOutFit, Omissions } from '@shared/results/checks'
import { formatPValue } from '@shared/results/p-value'
import { SIGNIFICANCE } from '@shared/results/verdict'
import { usualReplicates } from '@shared/settings/fit'
import { isTauAtBound } from '@shared/settings/model'
import { distinct, fixed } from '@shared/numbers'
import { maximiseLikelihood } from '../../laplace/maximise'
import { calibratedPValue } from '../calibration'
import {
  isUsable,
  eachWithProgress,
  failureNote,
  finding,
  highest,
  refit,
  REFITTING,
  type CheckContext,
  type FitContext,
} from './context'
import type { Model, Optima } from '../../models/model'

/** The 0.1% point. Less data biases τ low, so at the 5% point a third of sound stocks would be faulted. */
const RULED_OUT = 10.83
/** Evidence weaker than this often rests on one survey or year, even where the model is right. */
const STRONG_RATIO = 25
const MAX_NAMED = 3

function ratioOf({ best, atBound }: Optima): number {
  return atBound.logLik > -Infinity ? Math.max(2 * (best.logLik - atBound.logLik), 0) : 0
}

function omit(context: FitContext, omitted: string, model: Model | null): LeaveOutFit {
  const wholeTau = context.likelihood.tauAt(context.best.values)
  const fitted = refit(model, (likelihood, optima, ending): LeaveOutFit => {
    const start = likelihood.withTau(optima.best.values, wholeTau)
    const held = maximiseLikelihood(likelihood, REFITTING, start, { hold: [likelihood.tauVariable] })
    return {
      omitted,
      ending,
      tau: likelihood.tauAt(optima.best.values),
      likelihoodRatio: ratioOf(optima),
      deviance: held.exit === 'converged' ? Math.max(2 * (optima.best.logLik - held.logLik), 0) : null,
    }
  })
  return fitted ?? { omitted, ending: 'failed', tau: null, likelihoodRatio: null, deviance: null }
}

/** The models of the data that are left, by the name of what is left out. */
type Subsets = Map<string, Model | null>

/** The verdict's own test, on the subset with the least evidence left. A likelihood ratio would understate it. */
function testWeakest(context: FitContext, subsets: Subsets, weakest: LeaveOutFit): number | undefined {
  const { seed, team } = context
  const model = subsets.get(weakest.omitted)
  return model && context.findsVariation ? calibratedPValue(model, { seed, team }) : undefined
}

function check(context: FitContext, kind: 'survey' | 'year', subsets: Subsets): Omissions {
  const refits = eachWithProgress(context, [...subsets], ([name, model]) => omit(context, name, model))
  const used = refits.filter(({ ending }) => isUsable(context, ending))
  const failures = failureNote(refits.length - used.length, refits.length)
  if (used.length === 0) return { ...finding('skipped', `No ${kind} can be spared.`, failures), refits }
  const nameOf = ({ omitted }: LeaveOutFit): string => (kind === 'survey' ? `"${omitted}"` : omitted)
  const change = (one: LeaveOutFit): string =>
    `Without ${nameOf(one)}, the fitted τ goes from ${fixed(context.likelihood.tauAt(context.best.values), 3)} to ${fixed(one.tau ?? 0, 3)}`

  // When surveys disagree, leaving out either side moves τ, and the data cannot say which is right.
  const decisive = used
    .filter(({ deviance }) => (deviance ?? 0) > RULED_OUT)
    .sort((a, b) => (b.deviance ?? 0) - (a.deviance ?? 0))
  if (decisive.length > 0) {
    const also = decisive
      .slice(1, MAX_NAMED)
      .map((one) => `; without ${nameOf(one)}, to ${fixed(one.tau ?? 0, 3)}`)
    const reading = `${change(decisive[0])}${also.join('')}. The data that remain rule out the fitted τ.`
    return { ...finding('caution', reading, failures), refits }
  }
  const weakest = highest(used, ({ likelihoodRatio }) => -(likelihoodRatio ?? 0))
  const pValue = testWeakest(context, subsets, weakest)
  if (pValue !== undefined) weakest.pValue = pValue
  const test =
    pValue && `the calibrated test gives ${formatPValue(pValue, usualReplicates(context.model.settings))}`
  const losesEvidence = (pValue ?? 0) > SIGNIFICANCE
  if (test && losesEvidence && ratioOf(context) > STRONG_RATIO) {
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

/** `without` gives the model that lacks the survey or year at that position. */
export function checkSubsets(
  context: FitContext,
  kind: 'survey' | 'year',
  names: string[],
  without: (position: number) => Model | null,
): Omissions {
  const skipped = (reading: string): Omissions => ({ ...finding('skipped', reading), refits: [] })
  if (context.likelihood.tauVariable < 0) return skipped('This model has no τ.')
  if (context.model.settings.fix?.tau !== undefined) return skipped('τ is fixed, so it cannot move.')
  if (kind === 'survey' && names.length === 1)
    return skipped('There is one survey, so all the evidence rests on it.')
  return check(context, kind, new Map(names.map((name, position) => [name, without(position)])))
}

export function checkWithoutSurveys(context: CheckContext): Omissions {
  const { model } = context
  return checkSubsets(context, 'survey', model.surveys, (survey) => model.withoutSurvey(survey))
}

export function checkWithoutYears(context: CheckContext): Omissions {
  const { model } = context
  const years = distinct(model.observations().map(({ year }) => year))
  return checkSubsets(context, 'year', years.map(String), (position) => model.withoutYear(years[position]))
}
