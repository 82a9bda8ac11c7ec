/** The first thing a fit shows: whether mortality varies, and how far to trust that. */
import type { Calibration } from '../../results/calibration'
import type { FitResult } from '../../results/fit'
import type { Fit } from '../../results/runs'
import { calibratedTiles, verdict, verdictLimits } from './calibrated-verdict'
import {
  fault,
  formatInterval,
  formatPValue,
  formatTau,
  leadSentence,
  meaningOfTau,
  TAU_LABEL,
} from './verdict'
import { showingOf } from './warnings'
import { paragraph, section } from '../nodes'
import { counted, fixed, grouped, significant, span } from '../../numbers'
import type { Callout, Facts, Section, Table, ViewNode } from '../tree'

function tiles(result: FitResult): Facts {
  const { profile95, tauStandardError, likelihoodRatio, withoutYearEffects: without } = result
  const doubt = (fit: Parameters<typeof fault>[0], detail: string): string => {
    const reason = fault(fit)
    return reason ? `the fit ${reason}` : detail
  }
  const precision =
    tauStandardError === null ? 'no standard error' : `standard error ${significant(tauStandardError, 2)}`
  const items: Facts['items'] = [
    {
      label: TAU_LABEL,
      value: formatTau(result),
      detail: doubt(result, result.tauAtBound ? 'at its lower bound' : precision),
    },
  ]
  if (profile95) {
    items.push({
      label: '95% profile interval',
      value: formatInterval(profile95),
      detail: doubt(result, 'uncalibrated'),
    })
  }
  items.push({
    label: 'Test of constant mortality',
    value: formatPValue(likelihoodRatio),
    detail: doubt(result, `likelihood ratio ${fixed(likelihoodRatio, 2)}; uncalibrated`),
  })
  items.push(
    without
      ? {
          label: 'τ without survey year effects',
          value: formatTau(without),
          detail: doubt(without, without.tauAtBound ? 'at its lower bound' : 'for comparison'),
        }
      : {
          label: 'Survey indices used',
          value: grouped(result.observations),
          detail: span(result.fitted.map(({ year }) => year)),
        },
  )
  return { kind: 'facts', style: 'tiles', items }
}

export function dataCallouts({ data }: Fit): Callout[] {
  const callouts: Callout[] = []
  if (data.version < data.latestVersion) {
    callouts.push({
      kind: 'callout',
      tone: 'warning',
      title: 'The data have been edited since',
      text: `This fit used version ${data.version} of the stock; the newest is version ${data.latestVersion}.`,
    })
  }
  const suspect = data.notices.filter(({ severity }) => severity === 'warning').length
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

/** The one finding of the checks that changes the answer itself. */
function higherPeakCallouts({ checks }: Fit): Callout[] {
  if (!checks?.restarts.foundHigher) return []
  return [
    { kind: 'callout', tone: 'danger', title: showingOf('higher-peak').title, text: checks.restarts.reading },
  ]
}

export function warningCallouts({ warnings }: FitResult): Callout[] {
  const callouts = warnings.map(({ code, message }): Callout => ({
    kind: 'callout',
    tone: showingOf(code).isFault ? 'danger' : 'warning',
    title: showingOf(code).title,
    text: message,
  }))
  return callouts.sort((a, b) => Number(b.tone === 'danger') - Number(a.tone === 'danger'))
}

function yearEffectsTable(result: FitResult): Table[] {
  const { withoutYearEffects } = result
  if (!withoutYearEffects) return []
  const row = (label: string, fit: typeof withoutYearEffects): Table['rows'][number] => {
    const reason = fault(fit)
    const status = reason ? `The fit ${reason}` : fit.tauAtBound ? 'τ at its bound' : 'Converged'
    return [label, fit.tau, fit.likelihoodRatio, fit.logLik, status]
  }
  return [
    {
      kind: 'table',
      id: 'year-effects',
      title: 'With and without survey year effects',
      caption:
        'A year effect lets a survey run high or low at every age in one year. Without them such years pose as changes in mortality; beside large ones, τ is biased low.',
      columns: [
        { title: 'Model' },
        { title: 'τ', decimals: 4 },
        { title: 'Likelihood ratio', decimals: 2 },
        { title: 'Log-likelihood', decimals: 2 },
        { title: 'Status' },
      ],
      rows: [row('With year effects (this fit)', result), row('Without year effects', withoutYearEffects)],
    },
  ]
}

function calibratedAnswer(fit: Fit, calibration: Calibration): Section {
  return section('answer', 'Does natural mortality vary?', [
    paragraph(verdict(calibration), 'lead'),
    paragraph(verdictLimits(calibration, fit.result)),
    { kind: 'facts', style: 'tiles', items: calibratedTiles(calibration, fit.result) },
    ...higherPeakCallouts(fit),
    ...warningCallouts(fit.result),
    ...dataCallouts(fit),
    paragraph(
      'Calibrated: the test and the interval come from simulating this stock, so they hold if the model does. A drift in catchability or misreported catch can pose as mortality; the checks look for signs of both.',
      'aside',
    ),
  ])
}

const PROVISIONAL: Callout = {
  kind: 'callout',
  tone: 'info',
  title: 'Provisional until calibrated',
  text: 'This answer rests on large-sample theory, and calibration can overturn it. In simulations τ is biased low, and the interval holds the true value less often than 95% of the time, far less beside large survey year effects.',
}

export function answerSection(fit: Fit): Section {
  const { result } = fit
  // An unsound fit gets no verdict, calibrated or not.
  if (fit.calibration && !fault(result)) return calibratedAnswer(fit, fit.calibration)
  const meaning: ViewNode[] = fault(result) ? [] : [paragraph(meaningOfTau(result)), PROVISIONAL]
  return section('answer', 'Does natural mortality vary?', [
    paragraph(leadSentence(result), 'lead'),
    ...meaning,
    tiles(result),
    ...higherPeakCallouts(fit),
    ...warningCallouts(result),
    ...dataCallouts(fit),
  ])
}

export function yearEffectsSections(result: FitResult): Section[] {
  return yearEffectsTable(result).map((table) =>
    section('year-effects', 'Mortality or survey noise?', [table]),
  )
}
