/** The assessment itself: SSB, fishing mortality, recruits and selectivity. */
import { extent, significant } from '../../../../numbers'
import type { CohortValue, YearEstimate, StateSpaceResult } from '../../../../results/fit'
import { CATCH } from '../../../../settings/state-space/structure'
import { ageRangeInWords } from '../../../../settings/structure-text'
import { mean, sum } from '../../../../statistics'
import { yearByAge } from '../../../../views/age-layout'
import { section, wholeAxis } from '../../../../views/nodes'
import type { Callout, ChartPoint, Facts, Figure, Section, Series, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { bandCells, bandChart, bandColumns, describeBand } from './bands'
import { agreementWithSaved, withSavedSeries } from './saved-fit'

export function meanFLabel({ model }: StateSpaceResult): string {
  return `Mean F, ${ageRangeInWords(model.structure.meanFAges)}`
}

export function recruitsLabel({ model }: StateSpaceResult): string {
  return `Recruits at age ${model.structure.ages[0]}`
}

/** The years can run on past it, to the last survey. */
function lastCatchYear({ fitted }: StateSpaceResult): number {
  return extent(fitted.filter(({ survey }) => survey === CATCH).map(({ year }) => year))[1]
}

function totalNumbers({ numbers }: StateSpaceResult): YearEstimate[] {
  return [...Map.groupBy(numbers, ({ year }) => year)].map(([year, cells]) => ({
    year,
    estimate: sum(cells.map(({ value }) => value)),
    low: null,
    high: null,
  }))
}

/** Where the stock stands at the end. */
export function stockTiles(result: StateSpaceResult): Facts['items'] {
  const tile = (label: string, one: YearEstimate | undefined): Facts['items'] =>
    one
      ? [{ label: `${label} in ${one.year}`, value: significant(one.estimate), detail: describeBand(one) }]
      : []
  const lastCatch = lastCatchYear(result)
  return [
    ...(result.ssb ? tile('SSB', result.ssb.at(-1)) : tile('Total number', totalNumbers(result).at(-1))),
    ...tile(
      `${meanFLabel(result)},`,
      result.meanF.find(({ year }) => year === lastCatch),
    ),
    ...tile(recruitsLabel(result), result.recruits.at(-1)),
  ]
}

function whyNoSsb({ notices }: StateSpaceResult): Callout[] {
  return notices
    .filter(({ code }) => code === 'no-ssb')
    .map(({ message }) => ({ kind: 'callout', tone: 'info', title: 'No SSB', text: message }))
}

function seriesFigures(result: StateSpaceResult): Figure[] {
  const figure = (
    id: string,
    title: string,
    axis: string,
    years: YearEstimate[],
    caption: string,
  ): Figure => ({
    kind: 'figure',
    id,
    title,
    caption,
    size: 'half',
    chart: bandChart('Estimate', years, { label: axis, min: 0 }),
  })
  const lastCatch = lastCatchYear(result)
  const runsOn = result.meanF.some(({ year }) => year > lastCatch)
  const inCatchUnits = 'At the start of the year, in the units of the catch.'
  return [
    result.ssb
      ? figure(
          'ssb',
          'Spawning stock biomass (SSB)',
          'SSB',
          result.ssb,
          'At spawning, in the units of the catch times those of the stock weights.',
        )
      : figure(
          'total-numbers',
          'Total number, all ages',
          'Numbers (N)',
          totalNumbers(result),
          `${inCatchUnits} This sum has no band.`,
        ),
    figure(
      'mean-f',
      meanFLabel(result),
      'Fishing mortality (per year)',
      result.meanF,
      `The plain mean over those ages.${runsOn ? ` The catch ends in ${lastCatch}, so later values are little more than a forecast.` : ''}`,
    ),
    figure('recruits', recruitsLabel(result), 'Recruits', result.recruits, inCatchUnits),
  ]
}

function selectivityFigure(result: StateSpaceResult): Figure {
  const lastCatch = lastCatchYear(result)
  const fished = result.fishingMortality.filter(({ year }) => year <= lastCatch)
  const relative = (cells: CohortValue[]): ChartPoint[] => {
    const [, highest] = extent(cells.map(({ value }) => value))
    return cells.map(({ age, value }) => ({ x: age, y: value / highest, note: `F = ${significant(value)}` }))
  }
  const years = [...Map.groupBy(fished, ({ year }) => year)].map(([year, cells]) => ({
    label: String(year),
    points: relative(cells),
  }))
  const { points: first } = years[0]
  const average = first.map(({ x }, a) => ({ x, y: mean(years.map(({ points }) => points[a].y)) }))
  const series: Series[] = [
    { ...years[0], mark: 'line', colour: 1 },
    { ...years[years.length - 1], mark: 'line', colour: 'accent' },
    { label: 'Mean of all years', mark: 'dashed', colour: 'muted', points: average },
  ]
  return {
    kind: 'figure',
    id: 'selectivity',
    title: 'Selectivity of the fishery',
    caption: 'F at each age over the highest F of that year, in the first and last years of the catch.',
    size: 'half',
    chart: {
      x: wholeAxis('Age', result.model.structure.ages, 0.3),
      y: { label: 'Relative F', min: 0, max: 1.05 },
      series,
    },
  }
}

function summaryTable(result: StateSpaceResult): Table {
  const { ssb, meanF, recruits } = result
  const totals = totalNumbers(result)
  return {
    kind: 'table',
    id: 'stock-by-year',
    title: `${ssb ? 'SSB' : 'Total number'}, mean F and recruits`,
    caption: 'Low and high are pointwise 95% limits, which include the uncertainty of the parameters.',
    detail: true,
    columns: [
      { title: 'Year' },
      ...(ssb ? bandColumns('SSB', { significant: 4 }) : [{ title: 'Total number', significant: 4 }]),
      ...bandColumns(meanFLabel(result), { decimals: 3 }),
      ...bandColumns(recruitsLabel(result), { significant: 4 }),
    ],
    rows: recruits.map((one, t) => [
      one.year,
      ...(ssb ? bandCells(ssb[t]) : [totals[t].estimate]),
      ...bandCells(meanF[t]),
      ...bandCells(one),
    ]),
  }
}

export function ratesTable(id: string, title: string, cells: CohortValue[]): Table {
  const { columns, rows } = yearByAge(cells, 'age', 3)
  const rounded = columns.map((column) => (column.group ? { ...column, decimals: 3 } : column))
  return { kind: 'table', id, title, detail: true, columns: rounded, rows }
}

/** `withTiles` unless the answer already has them. */
export function stockSection(fit: StateSpaceFit, withTiles: boolean): Section {
  const { result } = fit
  const tiles: Facts = { kind: 'facts', style: 'tiles', items: stockTiles(result) }
  return section('population', 'Stock size and fishing', [
    ...(withTiles ? [tiles] : []),
    ...whyNoSsb(result),
    ...agreementWithSaved(fit),
    ...seriesFigures(result).map((figure) => withSavedSeries(fit, figure)),
    selectivityFigure(result),
    summaryTable(result),
    {
      kind: 'table',
      id: 'numbers-table',
      title: 'Numbers at age',
      caption: 'At the start of the year, in the units of the catch.',
      detail: true,
      ...yearByAge(result.numbers, 'age', 4),
    },
    ratesTable('fishing-mortality-table', 'Fishing mortality at age', result.fishingMortality),
  ])
}
