/** How closely the model follows each survey. */
import type { FitResult, FittedIndex } from '../../../results/fit'
import { AXIS_TITLES, bubbles, gridChart, rowOf, type AgeAxis } from '../../../views/age-layout'
import { logAxis, section, wholeAxis } from '../../../views/nodes'
import { extent, fixed } from '../../../numbers'
import type { ChartPoint, Figure, Section, Series, Table } from '../../../views/tree'

export function fittedFigure(
  id: string,
  survey: string,
  indices: FittedIndex[],
  axis: AgeAxis,
  noun = 'index',
): Figure {
  const values = indices.flatMap(({ observed, fitted }) => [observed, fitted]).filter((value) => value > 0)
  const points = indices.map((index) => ({
    x: index.fitted,
    y: index.observed,
    note: `${index.year}, ${axis} ${rowOf(index, axis)}`,
  }))
  return {
    kind: 'figure',
    id: `fitted-${id}`,
    title: `${survey}: observed and fitted`,
    caption: 'Points on the line are fitted exactly. Fitted values include any year effect.',
    size: 'half',
    chart: {
      x: logAxis(`Fitted ${noun}`, values),
      y: logAxis(`Observed ${noun}`, values),
      series: [
        { label: survey, mark: 'points', colour: 'accent', points },
        {
          label: 'Observed = fitted',
          mark: 'dashed',
          colour: 'muted',
          inLegend: false,
          points: extent(values).map((value) => ({ x: value, y: value })),
        },
      ],
    },
  }
}

function sides(side: (label: string, colour: number, above: boolean) => Series): Series[] {
  return [side('Above the fit', 0, true), side('Below the fit', 1, false)]
}

export function residualFigure(id: string, survey: string, indices: FittedIndex[], axis: AgeAxis): Figure {
  const cells = indices.map(({ year, age, residual }) => ({ year, age, value: residual }))
  const side = (label: string, colour: number, above: boolean): Series => ({
    label,
    mark: 'bubbles',
    colour,
    points: bubbles(
      cells.filter(({ value }) => value >= 0 === above),
      axis,
    ),
  })
  const largest = extent(cells.map(({ value }) => Math.abs(value)))[1]
  return {
    kind: 'figure',
    id: `residuals-${id}`,
    title: `${survey}: residuals`,
    caption: `Area shows the log residual in units of σ; the largest is ${fixed(largest, 1)}. Runs of one colour suggest a misfit.`,
    size: 'half',
    chart: gridChart(sides(side), axis),
  }
}

/** With one age there is no grid to draw, and the years say more than a cloud of points. */
export function asTimeSeries([fit, residuals]: Figure[], indices: FittedIndex[]): Figure[] {
  const ordered = indices.toSorted((a, b) => a.year - b.year)
  const points = (key: 'observed' | 'fitted' | 'residual'): ChartPoint[] =>
    ordered.map((index) => ({ x: index.year, y: index[key] }))
  const x = wholeAxis(
    'Year',
    ordered.map(({ year }) => year),
  )
  const bars = (label: string, colour: number, above: boolean): Series => ({
    label,
    mark: 'bars',
    colour,
    barWidth: 0.8,
    points: points('residual').filter(({ y }) => y >= 0 === above),
  })
  const series: Series[] = [
    { label: 'Observed', mark: 'points', colour: 'accent', points: points('observed') },
    { label: 'Fitted', mark: 'line', colour: 'muted', points: points('fitted') },
  ]
  return [
    {
      ...fit,
      caption: `This survey has one age, ${ordered[0].age}.`,
      chart: { x, y: { ...fit.chart.y, label: 'Index' }, series },
    },
    {
      ...residuals,
      caption: 'Runs of one colour suggest a misfit.',
      chart: { x, y: { label: 'Log residual (in units of σ)' }, series: sides(bars) },
    },
  ]
}

export function fittedTable(fitted: FittedIndex[], axis: AgeAxis): Table {
  return {
    kind: 'table',
    id: 'fitted',
    title: 'Observed and fitted indices',
    detail: true,
    columns: [
      { title: 'Survey' },
      { title: 'Year' },
      { title: AXIS_TITLES[axis] },
      { title: 'Observed', significant: 4 },
      { title: 'Fitted', significant: 4 },
      { title: 'Residual (σ)', decimals: 2 },
    ],
    rows: fitted.map((row) => [
      row.survey,
      row.year,
      rowOf(row, axis),
      row.observed,
      row.fitted,
      row.residual,
    ]),
  }
}

export function surveysSection({ fitted }: FitResult, axis: AgeAxis): Section {
  const figures = [...Map.groupBy(fitted, ({ survey }) => survey)].flatMap(([survey, indices], position) => {
    const pair = [fittedFigure, residualFigure].map((draw) =>
      draw(String(position + 1), survey, indices, axis),
    )
    const oneAge = axis === 'age' && indices.every(({ age }) => age === indices[0].age)
    return oneAge ? asTimeSeries(pair, indices) : pair
  })
  return section('surveys', 'Fit to the surveys', [...figures, fittedTable(fitted, axis)])
}
