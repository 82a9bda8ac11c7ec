import type { FitResult } from '../../results/fit'
import { BOUNDS } from '../../settings/model'
import { valueFor, type Fix } from '../../settings/options'
import { AXIS_TITLES, type AgeAxis } from '../age-layout'
import { section, wholeAxis, withoutBlankColumns } from '../nodes'
import { extent, significant } from '../../numbers'
import type { Figure, Section, Table } from '../tree'

type Row = Table['rows'][number]

function row(
  name: string,
  value: number,
  error: number | null,
  fixedAt: number | undefined,
  atBound: boolean,
): Row {
  if (fixedAt !== undefined) return [name, fixedAt, null, 'Fixed']
  return [name, value, error, atBound ? 'At its bound' : error === null ? 'No standard error' : '']
}

/** Rows for a parameter that has one value for each survey or covariate. */
function namedRows(
  title: string,
  values: Record<string, number> | undefined,
  errors: Record<string, number | null>,
  fixed: Fix['sigma'],
  bound = -Infinity,
): Row[] {
  const errorOf = new Map(Object.entries(errors))
  return Object.entries(values ?? {}).map(([name, value]) =>
    row(`${title}: ${name}`, value, errorOf.get(name) ?? null, valueFor(fixed, name), value < 1.001 * bound),
  )
}

export function parameterTable(result: FitResult, mortalityIsKnown: boolean): Table {
  const { standardErrors: errors, model, warnings } = result
  const { fix = {} } = model
  const warned = (code: string): boolean => warnings.some((warning) => warning.code === code)
  const level = mortalityIsKnown ? 'Mortality added to the known (M)' : 'Mean natural mortality (M)'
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
    rows: [
      row(
        'Yearly variation in mortality (fitted τ)',
        result.tau,
        result.tauStandardError,
        fix.tau,
        result.tauAtBound,
      ),
      ...(model.estimateM || fix.M !== undefined
        ? [row(level, result.M, errors.M, fix.M, warned('m-at-bound'))]
        : []),
      ...(model.ar1 && result.rho !== undefined
        ? [
            result.tauAtBound && fix.rho === undefined
              ? ['Autocorrelation (ρ)', null, null, 'No variation to correlate']
              : row('Autocorrelation (ρ)', result.rho, errors.rho, fix.rho, warned('rho-at-bound')),
          ]
        : []),
      ...namedRows('Effect on mortality (β)', result.beta, errors.beta, fix.beta),
      ...namedRows('Survey noise (σ)', result.sigma, errors.sigma, fix.sigma, BOUNDS.sigma),
      ...namedRows('Survey year effects (ω)', result.omega, errors.omega, fix.omega, BOUNDS.omega),
    ],
  }
}

function catchabilityNodes({ catchability }: FitResult, axis: AgeAxis): (Figure | Table)[] {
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
