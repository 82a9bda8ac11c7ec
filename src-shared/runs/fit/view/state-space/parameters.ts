/** The tables of a state-space fit's parameters. */
import type { Estimate } from '../../../../results/estimates'
import type { ParameterName } from '../../../../settings/parameters'
import { sum } from '../../../../statistics'
import { section, withoutBlankColumns } from '../../../../views/nodes'
import type { Figure, Section, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { catchabilityNodes, mainEstimates, noteOn, shownValue } from '../parameters'
import { ParameterLabels } from './parameter-labels'

const DIGITS = 4

/** The parameters of mortality come first, since the question is about them. */
const OF_MORTALITY: ParameterName[] = ['tau', 'mLevel', 'rho', 'rhoAge', 'beta']

export function labelledEstimates(fit: StateSpaceFit): [label: string, Estimate][] {
  const labels = new ParameterLabels(fit)
  const isFirst = ({ parameter }: Estimate): number => Number(OF_MORTALITY.includes(parameter))
  return mainEstimates(fit.result)
    .toSorted((a, b) => isFirst(b) - isFirst(a))
    .map((one) => [labels.labelOf(one), one])
}

function tableOf(
  about: Pick<Table, 'id' | 'title' | 'caption' | 'detail'>,
  first: string,
  rows: [string, Estimate][],
): Table[] {
  if (rows.length === 0) return []
  const table: Table = {
    kind: 'table',
    ...about,
    columns: [
      { title: first, wraps: true },
      { title: 'Estimate', significant: DIGITS },
      { title: 'Standard error', significant: 2 },
      { title: 'Note' },
    ],
    rows: rows.map(([label, one]) => [label, shownValue(one), one.standardError, noteOn(one)]),
  }
  return [withoutBlankColumns(table)]
}

/** An unstructured correlation matrix is LL' scaled to a unit diagonal, where L has ones on its diagonal and the terms below. */
function correlationOf({ parameter, name, at, withAge, value }: Estimate, all: Estimate[]): number {
  if (parameter === 'distance') return 0.5 ** value
  const rowOf = (age: number | undefined): Map<number | undefined, number> =>
    new Map([
      ...all
        .filter((one) => one.parameter === parameter && one.name === name && one.at === age)
        .map((one) => [one.withAge, one.value] as const),
      [age, 1],
    ])
  const [older, younger] = [rowOf(at), rowOf(withAge)]
  const product = sum([...younger].map(([age, term]) => term * (older.get(age) ?? 0)))
  return product / (Math.hypot(...older.values()) * Math.hypot(...younger.values()))
}

function correlationTables({ result: { estimates } }: StateSpaceFit, labels: ParameterLabels): Table[] {
  const terms = estimates.filter(
    ({ parameter }) => parameter === 'distance' || parameter === 'correlationTerm',
  )
  const about = {
    id: 'error-correlations',
    title: 'Correlation of errors between ages',
    caption:
      'The estimate is the parameter behind the correlation: a distance to the next age, or a term of an unstructured matrix.',
    detail: true,
  }
  const rows = terms.map((one): [string, Estimate] => [
    `${labels.whereOf(one)}${one.parameter === 'distance' ? ', with the next' : ''}`,
    one,
  ])
  return tableOf(about, 'Fleet and ages', rows).map((table) => ({
    ...table,
    columns: table.columns.toSpliced(1, 0, { title: 'Correlation', decimals: 3 }),
    rows: table.rows.map((row, k) => row.toSpliced(1, 0, correlationOf(terms[k], estimates))),
  }))
}

function catchabilityFigures({ result }: StateSpaceFit, labels: ParameterLabels): Figure[] {
  const catchability = result.estimates
    .filter(({ parameter }) => parameter === 'q')
    .flatMap((one) =>
      labels
        .placesOf(one)
        .flatMap(({ fleet, ages }) => ages.map((age) => ({ survey: fleet, age, value: one.value }))),
    )
  return catchabilityNodes({ catchability }, 'age').filter((node) => node.kind === 'figure')
}

export function parametersSection(fit: StateSpaceFit): Section {
  const labels = new ParameterLabels(fit)
  const rowsOf = (wanted: ParameterName): [string, Estimate][] =>
    fit.result.estimates
      .filter(({ parameter }) => parameter === wanted)
      .map((one) => [labels.whereOf(one), one])
  const rates = fit.result.model.deviations === 'none' ? '' : 'τ is a rate per year. '
  const caption = `${rates}Errors, year effects, drifts and steps are standard deviations on the log scale.`
  return section('parameters', 'Parameters', [
    ...tableOf({ id: 'parameters', title: 'Estimates', caption }, 'Parameter', labelledEstimates(fit)),
    ...catchabilityFigures(fit, labels),
    ...tableOf(
      { id: 'catchability-table', title: 'Catchability (q)', detail: true },
      'Survey and ages',
      rowsOf('q'),
    ),
    ...tableOf(
      {
        id: 'catch-scales',
        title: 'Catch scales',
        caption: 'The true catch over the reported catch.',
        detail: true,
      },
      'Years and ages',
      rowsOf('catchScale'),
    ),
    ...correlationTables(fit, labels),
  ])
}
