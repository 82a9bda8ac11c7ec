import type { RunStatus, StudyRun } from '../results/runs'
import { paragraph, section, withCaveat } from './nodes'
import { counted, duration, extent, grouped, percent, significant } from './numbers'
import { designSection } from './study-design'
import { estimatorSections } from './study-estimators'
import { histogramSection } from './study-histograms'
import { measureSections } from './study-measures'
import { paperSections } from './study-paper'
import { estimatorNames, outcomesOf, successes } from './study-scenarios'
import { estimatesSection, failedFits, failureSections } from './study-tables'
import type { Callout, Facts, View } from './tree'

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

function leadSentence({ design, scenarios, status }: StudyRun): string {
  const fitted = scenarios.filter((scenario) => successes(scenario) > 0)
  if (fitted.length === 0)
    return status === 'running' ? 'Waiting for the first estimates.' : 'This study has no estimates of τ.'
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
  const names = estimatorNames(design)
  if (names.length > 1) sentences.push(`That is for “${names[0]}”, the first of ${names.length} estimators.`)
  return sentences.join(' ')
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
  const unidentified = outcomesOf(study).reduce((sum, outcome) => sum + outcome.unidentified, 0)
  if (unidentified > 0) {
    const text =
      'In these a survey was fitted exactly, or the size of the stock ran off. Their estimates are counted like the rest, since a real fit would give them too.'
    list.push({
      kind: 'callout',
      tone: 'warning',
      title: `Not identified: ${counted(unidentified, 'fit')}`,
      text,
    })
  }
  if (study.source?.identified === false) {
    const text = 'The data are simulated from its parameters, so these results are no surer than they are.'
    list.push({
      kind: 'callout',
      tone: 'warning',
      title: 'The fit behind this study is not identified',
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

export function studyView(study: StudyRun): View {
  const sections = [
    section('answer', 'How well can τ be known?', [
      paragraph(leadSentence(study), 'lead'),
      tiles(study),
      ...callouts(study),
    ]),
    ...measureSections(study),
    ...estimatorSections(study),
    histogramSection(study),
    estimatesSection(study),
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
