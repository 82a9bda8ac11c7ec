/** What a study found, in a few sentences. */
import type { RunStatus, StudyRun } from '../../results/runs'
import { paragraph } from '../nodes'
import { extent, listed, percent, significant } from '../../numbers'
import { outcomesOf, successes, type Outcome } from './scenarios'
import type { Paragraph } from '../tree'

const MOST_LEADS = 2

function range(values: number[]): string {
  const [low, high] = extent(values).map(percent)
  return low === high ? low : `${low} to ${high}`
}

/** Of one estimator, over all scenarios. */
function reading(outcomes: Outcome[], status: RunStatus): string {
  const fitted = outcomes.filter((outcome) => successes(outcome) > 0)
  if (fitted.length === 0)
    return status === 'running' ? 'Waiting for the first estimates.' : 'No fit gave an estimate of τ.'
  const varying = fitted.filter(({ truth }) => truth.tau > 0)
  const constant = fitted.filter(({ truth }) => truth.tau === 0)
  const sentences: string[] = []
  if (varying.length > 0) {
    const recovered = range(varying.map(({ mean, truth }) => (mean ?? 0) / truth.tau))
    const missed = range(varying.map(({ shareAtBound }) => shareAtBound ?? 0))
    const scope = varying.length > 1 ? 'Depending on the scenario, the' : 'The'
    sentences.push(
      `${scope} mean estimate is ${recovered} of the true τ, and ${missed} of fits find no variation at all.`,
    )
  }
  if (constant.length > 0) {
    const alarms = range(constant.map(({ shareAtBound }) => 1 - (shareAtBound ?? 1)))
    const most = significant(extent(constant.map(({ mean }) => mean ?? 0))[1], 2)
    sentences.push(
      `Where mortality is constant, ${alarms} of fits put τ above its bound, and the mean estimate is ${constant.length > 1 ? 'at most ' : ''}${most}.`,
    )
  }
  const coverage = fitted.flatMap((scenario) => scenario.coverage ?? [])
  if (coverage.length > 0) sentences.push(`The 95% interval holds the true τ in ${range(coverage)} of fits.`)
  const power = varying.flatMap((scenario) => scenario.power ?? [])
  if (power.length > 0) sentences.push(`A test at 5% detects the variation in ${range(power)}.`)
  return sentences.join(' ')
}

/** A paragraph for each estimator, but one for those that read the same. */
export function readings(study: StudyRun): Paragraph[] {
  const byEstimator = [...Map.groupBy(outcomesOf(study), ({ estimator }) => estimator).values()]
  const alike = [...Map.groupBy(byEstimator, (outcomes) => reading(outcomes, study.status))]
  return alike.map(([text, group], position) => {
    const names = listed(group.map(([{ name = '' }]) => `“${name}”`))
    const who = alike.length > 1 ? names : 'Every estimator'
    const named = byEstimator.length > 1 ? `${who}: ${text[0].toLowerCase()}${text.slice(1)}` : text
    return position < MOST_LEADS ? paragraph(named, 'lead') : paragraph(named)
  })
}
