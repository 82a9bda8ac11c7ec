/** Coverage and power. */
import type { StudyRun } from '../../results/runs'
import { estimatorsOf, measures, nullKey, nullReplicatesOf } from '../../settings/study-work'
import { paragraph, section } from '../nodes'
import { extent, fixed, grouped } from '../../numbers'
import {
  axisValues,
  ERROR_NOTE,
  outcomeName,
  outcomesOf,
  outcomeTable,
  varyingKeys,
  withError,
  type Measured,
} from './scenarios'
import type { Figure, Paragraph, Section, Series } from '../tree'

/** As many as the palette has colours that can be told apart. */
const MOST_CURVES = 6

const CURVES = {
  coverage: { title: 'Coverage of the 95% interval', label: 'Intervals that hold the true τ (%)', aim: 95 },
  power: { title: 'Power to detect variation', label: 'Tests that reject τ = 0 (%)', aim: 80 },
}

function curves(study: StudyRun, measure: keyof typeof CURVES): Figure[] {
  const [min, max] = extent(axisValues(study.design, 'tau'))
  if (min === max) return []
  const { title, label, aim } = CURVES[measure]
  const keys = varyingKeys(study.design).filter((key) => key !== 'tau')
  const groups = [
    ...Map.groupBy(outcomesOf(study), (one) => `${one.estimator} ${nullKey(one.truth)}`).values(),
  ]
  const series = groups.slice(0, MOST_CURVES).flatMap((outcomes, colour): Series[] => {
    const name = outcomeName(outcomes[0], keys) || title
    const points = outcomes
      .flatMap(({ truth, errors, [measure]: share = null }) =>
        share === null
          ? []
          : { x: truth.tau, y: 100 * share, note: `± ${fixed(100 * (errors[measure] ?? NaN), 1)}` },
      )
      .sort((a, b) => a.x - b.x)
    return [
      { label: name, mark: 'line', colour, points, inLegend: groups.length > 1 },
      { label: name, mark: 'points', colour, points, inLegend: false },
    ]
  })
  return [
    {
      kind: 'figure',
      id: measure,
      title,
      ...(groups.length > MOST_CURVES && {
        caption: `The first ${MOST_CURVES} of ${grouped(groups.length)} curves; the table has them all.`,
      }),
      size: 'half',
      chart: {
        x: { label: 'True τ', min, max },
        y: { label, min: 0, max: 100 },
        series,
        rules: [{ axis: 'y', value: aim, label: `${aim}%` }],
      },
    },
  ]
}

function method({ design }: StudyRun): Paragraph {
  const kinds = new Set(estimatorsOf(design).map(({ calibrate }) => Boolean(calibrate)))
  const sentences = [
    kinds.has(false) &&
      measures(design, 'coverage') &&
      'Coverage is that of the uncalibrated profile interval; one that reaches the bound holds a τ of 0.',
    kinds.has(false) &&
      measures(design, 'power') &&
      `The test rejects τ = 0 when the likelihood ratio exceeds the critical value, which comes from ${grouped(nullReplicatesOf(design))} other data sets simulated at τ = 0.`,
    measures(design, 'power') &&
      'At a true τ of 0, power is the rate of false alarms, which should be at most 5%.',
    kinds.has(true) && 'A calibrated estimator is judged by its own interval and test.',
  ]
  return paragraph(sentences.filter(Boolean).join(' '), 'aside')
}

export function measureSections(study: StudyRun): Section[] {
  const asked = (['coverage', 'power'] as const).filter((measure) => measures(study.design, measure))
  if (asked.length === 0) return []
  const columns = asked.flatMap((measure): Measured[] =>
    measure === 'coverage'
      ? withError({ title: 'Coverage (%)', group: '95% interval', decimals: 1 }, measure, 100)
      : [
          ...withError({ title: 'Power (%)', group: 'Test at 5%', decimals: 1 }, measure, 100),
          {
            title: 'Critical value',
            group: 'Test at 5%',
            decimals: 2,
            of: ({ critical }) => critical?.value,
          },
        ],
  )
  const title = asked.join(' and ').replace(/^./, (first) => first.toUpperCase())
  return [
    section('measures', title, [
      ...asked.flatMap((measure) => curves(study, measure)),
      outcomeTable(study, { id: 'measures', title: `${title} by scenario`, caption: ERROR_NOTE }, columns),
      method(study),
    ]),
  ]
}
