import type { RunStatus, StudyRun } from '../results/runs'
import { resolveModel } from '../settings/model'
import { paragraph, section, withCaveat } from './nodes'
import { counted, duration, extent, grouped, percent, significant } from './numbers'
import { modelFacts } from './settings-facts'
import { histogramSection } from './study-histograms'
import { paperSections } from './study-paper'
import {
  errorOfMean,
  scenarioName,
  shareAtBound,
  successes,
  TRUTH_KEYS,
  TRUTH_LABELS,
  truthValue,
  varyingKeys,
} from './study-scenarios'
import type { Callout, Facts, Section, Table, View } from './tree'

const UNFINISHED: Partial<Record<RunStatus, string>> = {
  running: 'is still running',
  cancelled: 'was cancelled',
  interrupted: 'was interrupted',
  failed: 'stopped on an error',
}

function studyCaveat({ status, finished, total }: StudyRun): string | undefined {
  const state = UNFINISHED[status]
  return (
    state && `This study ${state}: these numbers rest on ${grouped(finished)} of ${counted(total, 'fit')}.`
  )
}

function range(values: number[]): string {
  const [low, high] = extent(values).map(percent)
  return low === high ? low : `${low} to ${high}`
}

function leadSentence({ scenarios, status }: StudyRun): string {
  const fitted = scenarios.filter((scenario) => successes(scenario) > 0)
  if (fitted.length === 0)
    return status === 'running' ? 'Waiting for the first estimates.' : 'This study has no estimates of τ.'
  const varying = fitted.filter(({ truth }) => truth.tau > 0)
  const constant = fitted.filter(({ truth }) => truth.tau === 0)
  const sentences: string[] = []
  if (varying.length > 0) {
    const recovered = range(varying.map(({ mean, truth }) => (mean ?? 0) / truth.tau))
    const missed = range(varying.map((scenario) => shareAtBound(scenario) ?? 0))
    const scope = varying.length > 1 ? 'Depending on the scenario, the' : 'The'
    sentences.push(
      `${scope} mean estimate is ${recovered} of the true τ, and ${missed} of fits find no variation at all.`,
    )
  }
  if (constant.length > 0) {
    const alarms = range(constant.map((scenario) => 1 - (shareAtBound(scenario) ?? 1)))
    const most = significant(extent(constant.map(({ mean }) => mean ?? 0))[1], 2)
    sentences.push(
      `Where mortality is constant, ${alarms} of fits put τ above its bound, and the mean estimate is ${constant.length > 1 ? 'at most ' : ''}${most}.`,
    )
  }
  return sentences.join(' ')
}

function failedFits({ scenarios }: StudyRun): number {
  return scenarios.reduce((sum, { failed }) => sum + failed, 0)
}

function callouts(study: StudyRun): Callout[] {
  const list: Callout[] = []
  const caveat = studyCaveat(study)
  if (caveat !== undefined && study.status !== 'running') {
    const text = study.error === undefined ? caveat : `${caveat} ${study.error}`
    list.push({
      kind: 'callout',
      tone: study.status === 'failed' ? 'danger' : 'warning',
      title: 'Unfinished',
      text,
    })
  }
  if (failedFits(study) > 0) {
    const text =
      'They are left out of every statistic, which may bias it. The reasons are listed under Failed fits.'
    list.push({
      kind: 'callout',
      tone: 'warning',
      title: `${counted(failedFits(study), 'fit')} failed`,
      text,
    })
  }
  return list
}

function tiles(study: StudyRun): Facts {
  const { finished, total, scenarios, design, seconds } = study
  return {
    kind: 'facts',
    style: 'tiles',
    items: [
      { label: 'Fits finished', value: grouped(finished), detail: `of ${grouped(total)}` },
      { label: 'Failed fits', value: grouped(failedFits(study)) },
      {
        label: 'Scenarios',
        value: grouped(scenarios.length),
        detail: `${counted(design.replicates, 'replicate')} each`,
      },
      { label: 'Computing time', value: seconds > 0 ? duration(seconds) : '–' },
    ],
  }
}

function resultsTable({ design, scenarios }: StudyRun): Table {
  const keys = varyingKeys(design)
  const statistics = (group: string, titles: string[]): Table['columns'] =>
    titles.map((title) => ({ title, group, decimals: 4 }))
  return {
    kind: 'table',
    id: 'scenarios',
    title: 'Estimates of τ by scenario',
    caption:
      '± MC is the Monte Carlo standard error of the mean. A fit at the bound (τ = 0.001) found no variation.',
    columns: [
      ...keys.map((key) => ({ title: TRUTH_LABELS[key].short })),
      ...['Finished', 'Failed', 'At bound'].map((title) => ({ title, group: 'Fits' })),
      ...statistics('All estimates', ['Mean', '± MC', 'Bias', 'SD']),
      ...statistics('Off the bound', ['Mean', 'SD']),
    ],
    rows: scenarios.map((scenario) => {
      const { truth, mean } = scenario
      return [
        ...keys.map((key) => truthValue(key, truth[key])),
        ...[scenario.replicates, scenario.failed, scenario.atBound],
        ...[mean, errorOfMean(scenario), mean === null ? null : mean - truth.tau, scenario.sd],
        ...[scenario.meanInterior, scenario.sdInterior],
      ]
    }),
  }
}

function failureSections({ design, scenarios }: StudyRun): Section[] {
  const keys = varyingKeys(design)
  const rows = scenarios.flatMap(({ truth, failures }) =>
    failures.map(({ reason, count }) => [scenarioName(truth, keys), count, reason]),
  )
  if (rows.length === 0) return []
  const columns = [{ title: 'Scenario' }, { title: 'Fits' }, { title: 'Reason' }]
  return [
    section('failures', 'Failed fits', [
      { kind: 'table', id: 'failures', title: 'Why fits failed', columns, rows },
    ]),
  ]
}

function designSection({ design, appVersion }: StudyRun): Section {
  const generator = TRUTH_KEYS.map((key) => ({
    label: TRUTH_LABELS[key].long,
    value: [design.generator[key]]
      .flat()
      .map((value) => truthValue(key, value))
      .join(', '),
  }))
  const list = (items: Facts['items']): Facts => ({ kind: 'facts', style: 'list', items })
  return section('design', 'Design', [
    paragraph(
      "The data are simulated from the paper's design: coexisting cohorts of 200 fish with no catch, surveyed each year.",
    ),
    list([
      ...generator,
      { label: 'Replicates', value: grouped(design.replicates) },
      { label: 'Seed', value: String(design.seed) },
    ]),
    paragraph('Each data set is fitted with this model.'),
    list([...modelFacts(resolveModel(design.model, false)), { label: 'Taufit version', value: appVersion }]),
  ])
}

export function studyView(study: StudyRun): View {
  const sections = [
    section('answer', 'How well can τ be known?', [
      paragraph(leadSentence(study), 'lead'),
      tiles(study),
      ...callouts(study),
    ]),
    histogramSection(study),
    section('estimates', 'Bias and precision', [resultsTable(study)]),
    ...paperSections(study),
    ...failureSections(study),
    designSection(study),
  ]
  const state = UNFINISHED[study.status]
  return {
    title: study.name,
    subtitle: ['Simulation study', counted(study.scenarios.length, 'scenario'), state && `it ${state}`]
      .filter(Boolean)
      .join(' · '),
    sections: sections.map((one) => withCaveat(one, studyCaveat(study))),
  }
}
