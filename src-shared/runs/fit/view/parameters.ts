import type { Estimate } from '../../../results/estimates'
import type { FitResult } from '../../../results/fit'
import { PARAMETERS } from '../../../settings/parameters'
import { AXIS_TITLES, type AgeAxis } from '../../../views/age-layout'
import { section, wholeAxis, withoutBlankColumns } from '../../../views/nodes'
import { extent, significant } from '../../../numbers'
import type { Figure, Section, Table } from '../../../views/tree'

const NOTES: Record<Estimate['status'], string> = {
  estimated: '',
  fixed: 'Fixed',
  'at-bound': 'At its bound',
  idle: 'No variation to act on',
}

export function mainEstimates({ estimates }: FitResult): Estimate[] {
  return estimates.filter(({ parameter }) => !PARAMETERS[parameter].isListedApart)
}

export function labelOfEstimate({ parameter, name }: Estimate, mortalityIsKnown: boolean): string {
  const { label, labelBesideKnown = label } = PARAMETERS[parameter]
  // The verdict's τ is another number, so this one always says that it is the fitted.
  const title = (mortalityIsKnown ? labelBesideKnown : label).replace('(τ)', '(fitted τ)')
  return name === undefined ? title : `${title}: ${name}`
}

export function shownValue({ value, status }: Estimate): number | null {
  return status === 'idle' ? null : value
}

export function noteOn({ status, standardError }: Estimate): string {
  return status === 'estimated' && standardError === null ? 'No standard error' : NOTES[status]
}

function parameterTable(result: FitResult, mortalityIsKnown: boolean): Table {
  return {
    kind: 'table',
    id: 'parameters',
    title: 'Estimates',
    caption: 'τ and M are rates per year; σ and ω are standard deviations of the log index.',
    columns: [
      { title: 'Parameter' },
      { title: 'Estimate', decimals: 4 },
      { title: 'Standard error', decimals: 4 },
      { title: 'Note' },
    ],
    rows: mainEstimates(result).map((one) => [
      labelOfEstimate(one, mortalityIsKnown),
      shownValue(one),
      one.standardError,
      noteOn(one),
    ]),
  }
}

export function catchabilityNodes(
  { catchability }: Pick<FitResult, 'catchability'>,
  axis: AgeAxis,
): (Figure | Table)[] {
  const byAge = catchability.flatMap(({ survey, age, value }) =>
    age === null ? [] : [{ survey, age, value }],
  )
  const ageTitle = axis === 'age' ? AXIS_TITLES.age : 'Year less cohort label'
  const table: Table = {
    kind: 'table',
    id: 'catchability-table',
    title: 'Catchability (q)',
    detail: byAge.length > 0,
    columns: [
      { title: 'Survey' },
      ...(byAge.length > 0 ? [{ title: ageTitle }] : []),
      { title: 'q', significant: 4 },
    ],
    rows: catchability.map(({ survey, age, value }) =>
      byAge.length > 0 ? [survey, age, value] : [survey, value],
    ),
  }
  if (byAge.length === 0) return [table]
  const figure: Figure = {
    kind: 'figure',
    id: 'catchability',
    title: 'Catchability at age',
    caption: 'Surveys have their own units, so each is scaled to its highest q. The table has q itself.',
    size: 'wide',
    chart: {
      x: wholeAxis(
        ageTitle,
        byAge.map(({ age }) => age),
        0.3,
      ),
      y: { label: 'Relative catchability', min: 0, max: 1.05 },
      series: [...Map.groupBy(byAge, ({ survey }) => survey)].map(([label, values], colour) => {
        const [, highest] = extent(values.map(({ value }) => value))
        const points = values.map(({ age, value }) => ({
          x: age,
          y: value / highest,
          note: `q = ${significant(value, 4)}`,
        }))
        return {
          label,
          mark: values.length > 1 ? 'line' : 'points',
          colour,
          points: points.sort((a, b) => a.x - b.x),
        }
      }),
    },
  }
  return [figure, table]
}

export function parametersSection(result: FitResult, axis: AgeAxis, mortalityIsKnown: boolean): Section {
  return section('parameters', 'Parameters', [
    withoutBlankColumns(parameterTable(result, mortalityIsKnown)),
    ...catchabilityNodes(result, axis),
  ])
}
