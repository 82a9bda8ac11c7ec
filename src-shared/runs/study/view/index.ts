import type { RunStatus } from '../../../results/runs'
import type { StudyRun } from '../schema'
import { resolveCohort } from '../../../settings/cohort'
import type { StudyDesign } from '../../../settings/study'
import { estimatorsOf, measures } from '../../../settings/study-work'
import { paragraph, section, withCaveat } from '../../../views/nodes'
import { counted, duration, grouped } from '../../../numbers'
import { describeTrueTau, isKnown, sourceCaveat, sourceWarnings } from '../../fit/view/as-source'
import { designSection } from './design'
import { estimatorSections } from './estimators'
import { histogramSection } from './histograms'
import { measureSections } from './measures'
import { paperSections } from './paper'
import { readings } from './readings'
import { axisValues, constancyWarnings, outcomesOf } from './scenarios'
import { estimatesSection, failedFits, failureSections } from './tables'
import type { Callout, Facts, View, ViewNode } from '../../../views/tree'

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

function fitsAgeAsYear(design: StudyDesign): boolean {
  const models = estimatorsOf(design).flatMap(({ model }) =>
    model.family === 'state-space' ? [] : resolveCohort(model, false),
  )
  return (
    design.generator.kind === 'paper' &&
    models.some(({ catchability, tieQFrom }) => catchability === 'age' && tieQFrom === undefined)
  )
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
  if (fitsAgeAsYear(study.design)) {
    const text =
      'The cohorts of the paper’s design are nearly of one age, so a q for each age takes up the variation, and τ ends at its bound. Fit the paper’s model, or one q for each survey.'
    list.push({ kind: 'callout', tone: 'warning', title: 'Catchability by age hides τ here', text })
  }
  return list
}

/** Without this, a study can seem to say that the data cannot find what their own verdict found. */
const NOT_THE_VERDICT = paragraph(
  'Uncalibrated fits are judged here by their fitted τ and likelihood ratio. A verdict uses the corrected τ and the calibrated test, which can find variation where the fitted τ is at its bound. To study those, calibrate every fit.',
  'aside',
)

/** Where a study of a fit has its truth from. */
function sourceNotes({ design, source }: StudyRun): ViewNode[] {
  if (!source) return []
  const trueTaus = axisValues(design, 'tau')
  const isUncalibrated = estimatorsOf(design).some(({ calibrate }) => !calibrate)
  return [
    ...sourceWarnings(source, 'study'),
    ...(isKnown(source) ? [paragraph(describeTrueTau(source, trueTaus))] : []),
    ...(isUncalibrated ? [NOT_THE_VERDICT] : []),
    ...constancyWarnings(trueTaus),
  ]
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
  // A study that is timed is about its estimators, which then come first.
  const isTimed = measures(study.design, 'time')
  const sections = [
    section('answer', 'How well can τ be known?', [
      ...readings(study),
      ...sourceNotes(study),
      tiles(study),
      ...callouts(study),
    ]),
    ...(isTimed ? estimatorSections(study) : []),
    histogramSection(study),
    ...measureSections(study),
    ...(isTimed ? [] : estimatorSections(study)),
    estimatesSection(study),
    ...paperSections(study),
    ...failureSections(study),
    designSection(study),
  ]
  const state = UNFINISHED[study.status]
  const caveat = [sourceCaveat(study.source, 'study'), studyCaveat(study)].filter(Boolean).join(' ')
  return {
    title: study.name,
    subtitle: ['Simulation study', counted(study.scenarios.length, 'scenario'), state && `it ${state}`]
      .filter(Boolean)
      .join(' · '),
    sections: sections.map((one) => withCaveat(one, caveat || undefined)),
  }
}
