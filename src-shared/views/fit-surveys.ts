/** How closely the model follows each survey. */
import type { FitResult, FittedIndex } from '../results/fit'
import { AXIS_TITLES, bubbles, gridChart, rowOf, type AgeAxis } from './age-layout'
import { logAxis, section } from './nodes'
import { extent, fixed, groupBy } from './numbers'
import type { Figure, Section, Series, Table } from './tree'

function fittedFigure(id: string, survey: string, indices: FittedIndex[], axis: AgeAxis): Figure {
  const values = indices.flatMap(({ observed, fitted }) => [observed, fitted]).filter((value) => value > 0)
  const points = indices.map((index) => ({
    x: index.fitted,
    y: index.observed,
    note: `${index.year}, ${axis} ${rowOf(index, axis)}`,
  }))
  return {
    kind: 'figure',
    id: `fitted-${id}`,
    title: `${survey}: observed against fitted`,
    caption: 'Points on the line are fitted exactly. Fitted values include any year effect.',
    size: 'half',
    chart: {
      x: logAxis('Fitted index', values),
      y: logAxis('Observed index', values),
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

function residualFigure(id: string, survey: string, indices: FittedIndex[], axis: AgeAxis): Figure {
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
    chart: gridChart([side('Above the fit', 0, true), side('Below the fit', 1, false)], axis),
  }
}

function fittedTable(fitted: FittedIndex[], axis: AgeAxis): Table {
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
  const figures = [...groupBy(fitted, ({ survey }) => survey)].flatMap(([survey, indices], position) =>
    [fittedFigure, residualFigure].map((draw) => draw(String(position + 1), survey, indices, axis)),
  )
  return section('surveys', 'Fit to the surveys', [...figures, fittedTable(fitted, axis)])
}
