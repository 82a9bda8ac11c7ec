/** The results of several fits, side by side. */
import { aicStandings } from '../../results/aic'
import { headlineMortality } from '../../results/mortality'
import { pValueCell } from '../../results/p-value'
import { isStateSpace, type FitRun } from '../fit/schema'
import { faultOf, verdictOf } from '../../results/verdict'
import { PROFILE_CUTOFF } from '../../settings/model'
import { describeAges, devianceAxis } from '../fit/view/mortality'
import { labelOfEstimate, mainEstimates, shownValue } from '../fit/view/parameters'
import {
  describeVerdict,
  FAMILY_LABELS,
  fault,
  hasNoDeviations,
  FITTED_TAU_LABEL,
  formatInterval,
  TAU_LABEL,
} from '../fit/view/verdict'
import { labelledEstimates } from '../fit/view/state-space/parameters'
import { briefDoubts } from '../fit/view/warnings'
import { paragraph, wholeAxis, withoutBlankColumns } from '../../views/nodes'
import { nameAmong, overlay } from './overlay'
import type { Figure, Table, ViewNode } from '../../views/tree'

function note(run: FitRun): string {
  const reason = fault(run.result)
  return [
    reason && `The fit ${reason}`,
    verdictOf(run).provisional && 'Provisional',
    run.outdated && 'Older data',
    ...briefDoubts(run.result.warnings.map(({ code }) => code)),
  ]
    .filter(Boolean)
    .join('; ')
}

export function estimatesTable(runs: FitRun[]): Table {
  const wraps = runs.some(isStateSpace)
  return withoutBlankColumns({
    kind: 'table',
    id: 'estimates',
    title: TAU_LABEL,
    columns: [
      { title: 'Run' },
      { title: 'Model' },
      ...['Name', 'Verdict', 'Note'].map((title) => ({ title, ...(wraps && { wraps }) })),
    ],
    rows: runs.map((run) => [
      run.id,
      wraps ? FAMILY_LABELS[run.result.model.family ?? 'cohort'] : '',
      nameAmong(runs, run),
      describeVerdict(verdictOf(run), run.result),
      note(run),
    ]),
  })
}

export function intervalsTable(runs: FitRun[]): Table {
  const lacking = runs.filter((run) => verdictOf(run).provisional)
  const notYet = lacking.map(({ id }) => `run ${id}`).join(', ')
  const caption = [
    'The fitted τ and the uncalibrated figures understate τ.',
    notYet && `Not calibrated yet: ${notYet}.`,
    runs.some(isStateSpace) && 'τ is a rate per year in both models.',
  ]
  return withoutBlankColumns({
    kind: 'table',
    id: 'intervals',
    title: 'Intervals and tests of τ',
    caption: caption.filter(Boolean).join(' '),
    columns: [
      { title: 'Run' },
      { title: 'Corrected τ', group: 'Calibrated', decimals: 3 },
      { title: '95% interval', group: 'Calibrated' },
      { title: 'p', group: 'Calibrated' },
      { title: FITTED_TAU_LABEL, group: 'Uncalibrated', decimals: 4 },
      { title: 'Standard error', group: 'Uncalibrated', decimals: 4 },
      { title: '95% profile', group: 'Uncalibrated' },
      { title: 'Likelihood ratio', group: 'Uncalibrated', decimals: 2 },
    ],
    rows: runs.map(({ id, result, ...run }) => {
      const calibration = faultOf(result) ? undefined : run.calibration
      return [
        id,
        calibration?.tau ?? '',
        calibration ? formatInterval(calibration.interval95) : '',
        calibration ? pValueCell(calibration.pValue, calibration.replicates) : '',
        result.tauFixed ? null : result.tau,
        result.tauStandardError,
        result.profile95 ? formatInterval(result.profile95) : '',
        result.tauFixed ? null : result.likelihoodRatio,
      ]
    }),
  })
}

export function aicTable(runs: FitRun[]): Table {
  const standings = aicStandings(runs)
  const hasGroups = standings.some(({ group }) => group === 2)
  const rules = [
    runs.some(isStateSpace) &&
      !runs.every(isStateSpace) &&
      'AIC never ranks a cohort fit against a state-space fit, whose likelihood also covers the catch.',
    !runs.every(isStateSpace) &&
      `AIC ranks only ${runs.some(isStateSpace) ? 'cohort ' : ''}fits with the same indices, catches, anchor and likelihood and, under REML, the same fixed effects.`,
    runs.some(isStateSpace) && 'State-space fits must have the same observations and priors.',
  ]
  return withoutBlankColumns({
    kind: 'table',
    id: 'aic',
    title: 'AIC',
    caption: `Lower is better, and a gap under 2 means little. ${rules.filter(Boolean).join(' ')} It is rough where a parameter is at its bound.${hasGroups ? ' Compare only within a group.' : ''}`,
    columns: [
      { title: 'Run' },
      { title: 'Log-likelihood', decimals: 2 },
      { title: 'Parameters' },
      { title: 'Group' },
      { title: 'AIC', decimals: 2 },
      { title: 'ΔAIC', decimals: 2 },
      { title: 'Why there is no AIC' },
    ],
    rows: runs.map(({ id, result }, run) => {
      const { aic, deltaAic, group, reason } = standings[run]
      return [
        id,
        result.logLik,
        result.parameterCount ?? null,
        hasGroups ? group : '',
        aic,
        deltaAic,
        reason ?? '',
      ]
    }),
  })
}

export function parametersTable(runs: FitRun[]): Table {
  const estimates = runs.map(
    (run: FitRun) =>
      new Map(
        isStateSpace(run)
          ? labelledEstimates(run)
          : mainEstimates(run.result).map((one) => [
              labelOfEstimate(one, run.data.stock.mortality !== null),
              one,
            ]),
      ),
  )
  const names = [...new Set(estimates.flatMap((own) => [...own.keys()]))]
  return withoutBlankColumns({
    kind: 'table',
    id: 'parameters',
    title: 'Estimates',
    columns: [
      { title: 'Parameter', ...(runs.some(isStateSpace) && { wraps: true }) },
      ...runs.map(({ id }) => ({ title: `Run ${id}`, decimals: 4 })),
      { title: 'Fixed in' },
    ],
    rows: names.map((name) => [
      name,
      ...estimates.map((own) => own.get(name)).map((one) => (one ? shownValue(one) : null)),
      runs
        .flatMap(({ id }, run) => (estimates[run].get(name)?.status === 'fixed' ? `run ${id}` : []))
        .join(', '),
    ]),
  })
}

export function overlays(runs: FitRun[]): ViewNode[] {
  const profiles = overlay(runs, ({ result }) =>
    (result.profile ?? []).map(({ tau, deviance }) => ({ x: tau, y: deviance })).sort((a, b) => a.x - b.x),
  )
  const profile: Figure = {
    kind: 'figure',
    id: 'profile',
    title: 'Profile likelihoods of τ',
    caption: 'Each is measured from its own peak, so their heights do not rank the fits.',
    size: 'half',
    chart: {
      x: { label: 'Yearly variation in mortality (τ)', min: 0 },
      y: devianceAxis(runs.flatMap(({ result }) => result.profile ?? [])),
      series: profiles,
      rules: [{ axis: 'y', value: PROFILE_CUTOFF, label: '95% cutoff' }],
    },
  }
  const ages = new Set(runs.map(({ result }) => describeAges(result)))
  const mortality: Figure = {
    kind: 'figure',
    id: 'mortality',
    title: 'Natural mortality by year',
    caption: `${ages.size === 1 ? [...ages][0] : 'Each is a mean over its own ages.'} Each is at the τ of its verdict, and has a 95% band on its own page.`,
    size: profiles.length > 0 ? 'half' : 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        runs.flatMap(({ result }) => result.mortality.map(({ year }) => year)),
        0.5,
      ),
      y: { label: 'Natural mortality (per year)' },
      series: overlay(runs, (run) =>
        headlineMortality(run).map((row) => ({ x: row.year, y: row.mortality })),
      ),
      rules: [{ axis: 'y', value: 0 }],
    },
  }
  const lacking = runs.flatMap(({ id, result }) =>
    result.profile
      ? []
      : `Run ${id} has no profile: ${result.tauFixed ? (hasNoDeviations(result) ? 'it has no τ' : 'its τ is fixed') : 'none was asked for'}.`,
  )
  return [
    ...(profiles.length > 0 ? [profile] : []),
    mortality,
    ...(lacking.length > 0 ? [paragraph(lacking.join(' '), 'aside')] : []),
  ]
}
