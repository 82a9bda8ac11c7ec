/** What else could it be? The ladder of rivals, as a figure and a table. */
import { capitalised, fixed } from '../../../../numbers'
import { readLadder, RUNG_LABELS, type LadderReading, type Rung } from '../../../../results/rivals'
import { verdictOf } from '../../../../results/verdict'
import { namedAxis, paragraph, section, withoutBlankColumns } from '../../../../views/nodes'
import type { ChartPoint, Figure, Section, Series, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { FAULT_WORDS, FITTED_TAU_LABEL } from '../verdict'
import { rivalsSentence, sizeInWords } from './rivals-words'

export const RIVALS_SECTION = 'rivals'
export const RIVALS_TABLE = 'rivals-table'
const TITLE = 'What else could it be?'

function ladderFigure(rungs: Rung[], { varying }: LadderReading): Figure[] {
  const sound = rungs.filter(({ fault }) => !fault)
  if (sound.length === 0) return []
  const pointOf = (rung: Rung, gain: number): ChartPoint => ({
    x: rung.constantLogLik - sound[0].constantLogLik + gain,
    y: rungs.length - 1 - rungs.indexOf(rung),
    note: `Likelihood ratio ${fixed(rung.likelihoodRatio, 1)}`,
  })
  const constant = (rung: Rung): ChartPoint => pointOf(rung, 0)
  const varied = (rung: Rung): ChartPoint => pointOf(rung, rung.likelihoodRatio / 2)
  const others = sound.filter((rung) => !varying.includes(rung))
  const links = sound.map((rung): Series => ({
    label: RUNG_LABELS[rung.id],
    mark: 'line',
    colour: varying.includes(rung) ? 'accent' : 'muted',
    points: [constant(rung), varied(rung)],
    inLegend: false,
  }))
  const names = rungs.map(
    ({ id, fault, likelihoodRatio }) => `${RUNG_LABELS[id]} (${fault ? 'void' : fixed(likelihoodRatio, 1)})`,
  )
  return [
    {
      kind: 'figure',
      id: 'rivals',
      title: 'The ladder of rivals',
      caption:
        'Further right fits better. The line is what varying M still adds, with its likelihood ratio in brackets; a rival that explains the pattern leaves almost none. Each rung below year effects includes them.',
      size: 'wide',
      chart: {
        x: { label: 'Gain in log-likelihood' },
        y: namedAxis('Rival allowed for', names.toReversed()),
        series: [
          { label: 'Constant M', mark: 'rings', colour: 'muted', points: sound.map(constant) },
          { label: 'Varying M: evidence', mark: 'points', colour: 'accent', points: varying.map(varied) },
          {
            label: 'Varying M: no clear evidence',
            mark: 'points',
            colour: 'muted',
            points: others.map(varied),
          },
          ...links,
        ],
      },
    },
  ]
}

function ladderTable(fit: StateSpaceFit, rungs: Rung[], { varying, explaining, own }: LadderReading): Table {
  const noteOn = (rung: Rung): string => {
    if (rung.fault) return `Its fit ${FAULT_WORDS[rung.fault]}`
    if (explaining.includes(rung)) return capitalised(sizeInWords(rung, fit) ?? '')
    return rung === own ? 'This fit' : ''
  }
  const isCalibrated = own && fit.calibration
  return withoutBlankColumns({
    kind: 'table',
    id: RIVALS_TABLE,
    title: 'Evidence for varying mortality, with each rival allowed for',
    caption: `By the textbook test, a likelihood ratio above 2.71 is evidence.${isCalibrated ? ' This fit’s own rung is judged by its calibration instead.' : ''}`,
    columns: [
      { title: 'Rival' },
      { title: 'Log-likelihood', group: 'Constant M', decimals: 2 },
      { title: 'Likelihood ratio', group: 'Varying M', decimals: 1 },
      { title: FITTED_TAU_LABEL, group: 'Varying M', decimals: 3 },
      { title: 'Evidence', group: 'Varying M' },
      { title: 'Note', wraps: true },
    ],
    rows: rungs.map((rung) => [
      RUNG_LABELS[rung.id],
      ...(rung.fault
        ? [null, null, null, null]
        : [rung.constantLogLik, rung.likelihoodRatio, rung.tau, varying.includes(rung) ? 'Yes' : 'No']),
      noteOn(rung),
    ]),
  })
}

export function rivalsSection(fit: StateSpaceFit): Section {
  const reading = readLadder(fit)
  if (!reading || !fit.rivals) {
    const text =
      'The rivals have not been fitted yet. They show whether year effects, drift in the surveys or the catch, or a wrong level of mortality could pose as varying mortality.'
    return section(RIVALS_SECTION, TITLE, [paragraph(fit.refusals?.rivals?.message ?? text, 'aside')])
  }
  const { rungs } = fit.rivals
  // A finding is followed by the sentence, so it is needed here only if there is none.
  const sentence = verdictOf(fit).tau === null ? rivalsSentence(fit) : undefined
  return section(RIVALS_SECTION, TITLE, [
    ...(sentence ? [paragraph(sentence)] : []),
    ...ladderFigure(rungs, reading),
    ladderTable(fit, rungs, reading),
  ])
}
