/** Coverage and power. */
import type { StudyRun } from '../schema'
import { isTauAtBound } from '../../../settings/model'
import { estimatorsOf, measures, nullReplicatesOf } from '../../../settings/study-work'
import { paragraph, section } from '../../../views/nodes'
import { capitalised, extent, fixed, grouped } from '../../../numbers'
import {
  axisValues,
  ERROR_NOTE,
  isConstant,
  outcomeName,
  outcomesOf,
  outcomeTable,
  scenarioName,
  varyingKeys,
  withError,
  type Measured,
  type Outcome,
} from './scenarios'
import type { Figure, Paragraph, Section, Series } from '../../../views/tree'

/** As many as the palette has colours that can be told apart. */
const MAX_CURVES = 6

const TEST = 'Test at 5%'

const CURVES = {
  coverage: { title: 'Coverage of the 95% interval', label: 'Intervals that hold the true τ (%)', aim: 95 },
  power: { title: 'Power to detect variation', label: 'Tests that reject τ = 0 (%)', aim: 80 },
}

function curves(study: StudyRun, measure: keyof typeof CURVES): Figure[] {
  const [min, max] = extent(axisValues(study.design, 'tau'))
  // Messy stocks that each have their own τ make no curve.
  if (min === max || isTauAtBound(max) || study.design.generator.tau === undefined) return []
  const { title, label, aim } = CURVES[measure]
  const keys = varyingKeys(study.design).filter((key) => key !== 'tau')
  const groups = [
    ...Map.groupBy(outcomesOf(study), (one) => `${one.estimator} ${scenarioName(one.truth, keys)}`).values(),
  ]
  const series = groups.slice(0, MAX_CURVES).flatMap((outcomes, colour): Series[] => {
    const name = outcomeName(outcomes[0], keys) || title
    const points = outcomes
      .flatMap(({ truth, errors, [measure]: share = null }) => {
        const kind = measure === 'power' && isConstant({ truth }) ? '; false alarms' : ''
        const note = `± ${fixed(100 * (errors[measure] ?? NaN), 1)}${kind}`
        return share === null ? [] : { x: truth.tau, y: 100 * share, note }
      })
      .sort((a, b) => a.x - b.x)
    return [
      { label: name, mark: 'line', colour, points, inLegend: groups.length > 1 },
      { label: name, mark: 'points', colour, points, inLegend: false },
    ]
  })
  const caption = [
    measure === 'power' && isTauAtBound(min) && `At a true τ of ${min}, a rejection is a false alarm.`,
    groups.length > MAX_CURVES &&
      `The first ${MAX_CURVES} of ${grouped(groups.length)} curves; the table has them all.`,
  ]
    .filter(Boolean)
    .join(' ')
  return [
    {
      kind: 'figure',
      id: measure,
      title,
      ...(caption && { caption }),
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
      `The test rejects τ = 0 when the likelihood ratio exceeds the critical value, which comes from ${grouped(nullReplicatesOf(design))} other data sets simulated at τ = 0${design.generator.kind === 'messy' ? ' with nothing wrong, since an analyst would not know what is' : ''}.`,
    measures(design, 'power') &&
      axisValues(design, 'tau').some(isTauAtBound) &&
      'Where the true τ is 0 or at its bound, every rejection is a false alarm. The test allows 5%.',
    kinds.has(true) && 'A calibrated estimator is judged by its own interval and test.',
  ]
  return paragraph(sentences.filter(Boolean).join(' '), 'aside')
}

/** A rejection is power where mortality varies, and a false alarm where it does not. Each has its own columns. */
function rejections(study: StudyRun): { name: string; columns: Measured[] }[] {
  const kinds = [
    { name: 'Power', holds: (outcome: Outcome) => !isConstant(outcome) },
    { name: 'False alarms', holds: isConstant },
  ]
  return kinds
    .filter(({ holds }) => outcomesOf(study).some(holds))
    .map(({ name, holds }) => ({
      name,
      columns: withError({ title: `${name} (%)`, group: TEST, decimals: 1 }, 'power', 100).map((column) => ({
        ...column,
        of: (outcome) => (holds(outcome) ? column.of(outcome) : null),
      })),
    }))
}

export function measureSections(study: StudyRun): Section[] {
  const asked = (['coverage', 'power'] as const).filter((measure) => measures(study.design, measure))
  if (asked.length === 0) return []
  const tests = rejections(study)
  const columns = asked.flatMap((measure): Measured[] =>
    measure === 'coverage'
      ? withError({ title: 'Coverage (%)', group: '95% interval', decimals: 1 }, measure, 100)
      : [
          ...tests.flatMap((test) => test.columns),
          { title: 'Critical value', group: TEST, decimals: 2, of: ({ critical }) => critical?.value },
        ],
  )
  const title = capitalised(
    asked.map((measure) => (measure === 'power' ? tests[0].name.toLowerCase() : measure)).join(' and '),
  )
  return [
    section('measures', title, [
      ...asked.flatMap((measure) => curves(study, measure)),
      outcomeTable(study, { id: 'measures', title: `${title} by scenario`, caption: ERROR_NOTE }, columns),
      method(study),
    ]),
  ]
}
