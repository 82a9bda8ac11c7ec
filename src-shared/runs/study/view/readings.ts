/** What a study found, in a few sentences. */
import type { RunStatus } from '../../../results/runs'
import type { StudyRun } from '../schema'
import { paragraph } from '../../../views/nodes'
import { extent, listed, percent, significant } from '../../../numbers'
import { isConstant, outcomesOf, successes, type Outcome } from './scenarios'
import type { Paragraph } from '../../../views/tree'

const MAX_LEADS = 2
/** Beside a τ below this, an estimate's usual error would be a share in the thousands of percent. */
const MIN_TAU_FOR_SHARE = 0.01

function range(values: number[], show = percent): string {
  const [low, high] = extent(values).map(show)
  return low === high ? low : `${low} to ${high}`
}

const showTau = (tau: number): string => String(Number(tau.toPrecision(2)))

function variationReading(varying: Outcome[]): string {
  const means = varying.map(({ mean }) => mean ?? 0)
  const taus = varying.map(({ truth }) => truth.tau)
  const recovered = taus.every((tau) => tau >= MIN_TAU_FOR_SHARE)
    ? `${range(means.map((mean, k) => mean / taus[k]))} of the true τ`
    : `${range(means, showTau)} for a true τ of ${range(taus, showTau)}`
  const missed = range(varying.map(({ shareAtBound }) => shareAtBound ?? 0))
  const scope = varying.length > 1 ? 'Depending on the scenario, the' : 'The'
  return `${scope} mean estimate is ${recovered}, and ${missed} of fits find no variation at all.`
}

function constancyReading(constant: Outcome[]): string {
  const above = range(constant.map(({ shareAtBound }) => 1 - (shareAtBound ?? 1)))
  const most = significant(extent(constant.map(({ mean }) => mean ?? 0))[1], 2)
  return `Where mortality is constant, ${above} of fits put τ above its bound, and the mean estimate is ${constant.length > 1 ? 'at most ' : ''}${most}.`
}

/** One estimator's results in words, over all scenarios. */
function reading(outcomes: Outcome[], status: RunStatus): string {
  const fitted = outcomes.filter((outcome) => successes(outcome) > 0)
  if (fitted.length === 0)
    return status === 'running' ? 'Waiting for the first estimates.' : 'No fit gave an estimate of τ.'
  const varying = fitted.filter((outcome) => !isConstant(outcome))
  const constant = fitted.filter(isConstant)
  const coverage = fitted.flatMap((scenario) => scenario.coverage ?? [])
  const [power, alarms] = [varying, constant].map((some) => some.flatMap((scenario) => scenario.power ?? []))
  const tested = [
    power.length > 0 && `detects the variation in ${range(power)}`,
    alarms.length > 0 && `raises a false alarm in ${range(alarms)}`,
  ].filter(Boolean)
  const sentences = [
    varying.length > 0 && variationReading(varying),
    constant.length > 0 && constancyReading(constant),
    coverage.length > 0 && `The 95% interval holds the true τ in ${range(coverage)} of fits.`,
    tested.length > 0 && `A test at 5% ${tested.join(', and ')}.`,
  ]
  return sentences.filter(Boolean).join(' ')
}

/** A paragraph for each estimator, but one for those that read the same. */
export function readings(study: StudyRun): Paragraph[] {
  const byEstimator = [...Map.groupBy(outcomesOf(study), ({ estimator }) => estimator).values()]
  const alike = [...Map.groupBy(byEstimator, (outcomes) => reading(outcomes, study.status))]
  return alike.map(([text, group], position) => {
    const names = listed(group.map(([{ name = '' }]) => `“${name}”`))
    const who = alike.length > 1 ? names : 'Every estimator'
    const named = byEstimator.length > 1 ? `${who}: ${text[0].toLowerCase()}${text.slice(1)}` : text
    return position < MAX_LEADS ? paragraph(named, 'lead') : paragraph(named)
  })
}
