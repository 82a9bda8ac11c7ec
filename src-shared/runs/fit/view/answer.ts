/** The first thing a fit shows: whether mortality varies, and how far to trust that. */
import { counted, listed } from '../../../numbers'
import type { FitResult } from '../../../results/fit'
import { negativeYears } from '../../../results/mortality'
import { noticesOf } from '../notices'
import type { Fit } from '../schema'
import { verdictOf } from '../../../results/verdict'
import { cautionsOf } from './checks/readings'
import { paragraph, section } from '../../../views/nodes'
import type { Callout, Section, Table, ViewNode } from '../../../views/tree'
import { explanation, findingSentence } from './finding'
import { tiles } from './tiles'
import { fault, FITTED_TAU_LABEL, formatFittedTau } from './verdict'
import { displayOf } from './warnings'

export const ANSWER_TITLE = 'Does natural mortality vary?'

export function dataCallouts(fit: Fit): Callout[] {
  const { data } = fit
  const callouts: Callout[] = []
  if (data.version < data.latestVersion) {
    callouts.push({
      kind: 'callout',
      tone: 'warning',
      title: 'The data have been edited since',
      text: `This fit used version ${data.version} of the stock; the newest is version ${data.latestVersion}.`,
    })
  }
  const suspect = noticesOf(fit).filter(({ severity }) => severity === 'warning').length
  if (suspect > 0) {
    const text = `Reading the data gave ${counted(suspect, 'warning')}, listed under Data and settings.`
    callouts.push({ kind: 'callout', tone: 'info', title: 'Check the data', text })
  }
  if (data.stock.simulated) {
    callouts.push({
      kind: 'callout',
      tone: 'info',
      title: 'Simulated data',
      text: 'These results describe no real stock.',
    })
  }
  return callouts
}

/** The checks have their own pages, but what they caution against belongs beside the verdict. */
function cautionNodes({ checks }: Fit): ViewNode[] {
  const cautions = checks ? cautionsOf(checks) : []
  if (cautions.length === 0) return []
  return [
    {
      kind: 'callout',
      tone: 'warning',
      title: `${counted(cautions.length, 'check calls', 'checks call')} for caution`,
      text: 'The full readings, under Checks, say what to do next.',
    },
    {
      kind: 'facts',
      style: 'list',
      items: cautions.map(({ title, gist }) => ({ label: title, value: gist })),
    },
  ]
}

export function warningCallouts({ warnings }: FitResult): Callout[] {
  const callouts = warnings.map(({ code, message }): Callout => ({
    kind: 'callout',
    tone: displayOf(code).isFault ? 'danger' : 'warning',
    title: displayOf(code).title,
    text: message,
  }))
  return callouts.sort((a, b) => Number(b.tone === 'danger') - Number(a.tone === 'danger'))
}

function yearEffectsTable(result: FitResult): Table[] {
  const { withoutYearEffects } = result
  if (!withoutYearEffects) return []
  const row = (label: string, fit: typeof withoutYearEffects): Table['rows'][number] => {
    const reason = fault(fit)
    const status = reason ? `The fit ${reason}` : fit.tauAtBound ? 'At its bound' : 'Converged'
    return [label, fit.tau, fit.likelihoodRatio, fit.logLik, status]
  }
  return [
    {
      kind: 'table',
      id: 'year-effects',
      title: 'With and without survey year effects',
      caption:
        'A year effect lets a survey run high or low at every age in one year. Without them such years pose as changes in mortality; beside large ones, the fitted τ is biased low.',
      columns: [
        { title: 'Model' },
        { title: FITTED_TAU_LABEL, decimals: 4 },
        { title: 'Likelihood ratio', decimals: 2 },
        { title: 'Log-likelihood', decimals: 2 },
        { title: 'Status' },
      ],
      rows: [row('With year effects (this fit)', result), row('Without year effects', withoutYearEffects)],
    },
  ]
}

export function provisionalCallout({ refusals }: Fit): Callout {
  const theory =
    'In simulations the fitted τ is biased low, and its interval holds the true value less often than 95% of the time, far less beside large survey year effects.'
  const refusal = refusals?.calibration
  return refusal
    ? {
        kind: 'callout',
        tone: 'warning',
        title: 'Provisional: the calibration failed',
        text: `${refusal.message} ${theory}`,
      }
    : {
        kind: 'callout',
        tone: 'info',
        title: 'Provisional until calibrated',
        text: `This answer rests on large-sample theory, and calibration can overturn it. ${theory}`,
      }
}

function remedyCallouts({ remedy }: FitResult): Callout[] {
  if (remedy === undefined) return []
  const text = remedy
    ? `${remedy.label}. That was tried on these data, and gives a sound fit.`
    : 'Simpler settings were tried, and none gives a sound fit. Look to the data first.'
  return [{ kind: 'callout', tone: 'info', title: 'What to try', text }]
}

/** For a fit that is void, or whose τ is fixed. */
export function openingWithoutFinding(fit: Fit, faults: Callout[]): ViewNode[] {
  if (verdictOf(fit).finding === 'void') {
    const lead = `This fit ${fault(fit.result) ?? ''}, so it cannot say whether natural mortality varies.`
    return [paragraph(lead, 'lead'), ...faults, ...remedyCallouts(fit.result)]
  }
  return [
    paragraph(
      `τ is fixed at ${formatFittedTau(fit.result)}, so this fit does not say whether natural mortality varies.`,
      'lead',
    ),
    paragraph(
      'A fixed τ has no standard error, profile, interval or test. Everything else is estimated as if it were known exactly.',
    ),
  ]
}

function opening(fit: Fit, faults: Callout[]): ViewNode[] {
  const { tau, provisional } = verdictOf(fit)
  if (tau === null) return openingWithoutFinding(fit, faults)
  return [
    paragraph(findingSentence(fit), 'lead'),
    paragraph(explanation(fit)),
    ...(provisional ? [provisionalCallout(fit)] : []),
  ]
}

/** The cohort model's mortality can go below 0, which the other model's does not. */
function stateSpaceOffer(fit: Fit): Callout[] {
  if (!fit.result.impossible && negativeYears(fit).length === 0) return []
  const { mortality, catch: catches } = fit.data.stock
  const needs = [
    catches.axis === 'cohort' && 'tables by age',
    !mortality && 'a known natural mortality above 0',
  ]
  const lacking = listed(needs.filter((need) => need !== false))
  const text = `It keeps mortality above 0, and allows for errors in the catch and drift in the surveys, which the cohort model takes for mortality.${lacking && ` It needs ${lacking}.`}`
  return [{ kind: 'callout', tone: 'info', title: 'Try the state-space model', text }]
}

const ASSUMPTIONS = paragraph(
  'The test and the interval take the model as true, and the catch as exact. Misreported catch or a drift in catchability can pose as varying mortality, and can pass every check.',
  'aside',
)

export function answerSection(fit: Fit): Section {
  const warnings = warningCallouts(fit.result)
  const isFault = ({ tone }: Callout): boolean => tone === 'danger'
  return section('answer', ANSWER_TITLE, [
    ...opening(fit, warnings.filter(isFault)),
    tiles(fit),
    ...warnings.filter((warning) => !isFault(warning)),
    ...stateSpaceOffer(fit),
    ...dataCallouts(fit),
    ...cautionNodes(fit),
    ...(verdictOf(fit).tau === null ? [] : [ASSUMPTIONS]),
  ])
}

export function yearEffectsSections(result: FitResult): Section[] {
  return yearEffectsTable(result).map((table) =>
    section('year-effects', 'Mortality or survey noise?', [table]),
  )
}
