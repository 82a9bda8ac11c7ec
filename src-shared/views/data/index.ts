/** Figures of a stock as it was read, before the data rules. */
import { BIOLOGY_TABLES, type AgeTable, type Stock, type TableRef } from '../../stock/stock'
import { inEarlyPlusGroup } from '../../stock/plus-groups'
import { findTable, holdsShares, tableTitle } from '../../stock/tables'
import { bubbles, cohortLines, gridChart, gridPoint, type AgeValue } from '../age-layout'
import { consistencyFigures } from './consistency'
import { gapSeries } from './gaps'
import { logAxis, wholeAxis } from '../nodes'
import { extent, significant } from '../../numbers'
import type { Figure } from '../tree'

export { gapMap } from './gaps'

function bubbleFigure(name: string, table: AgeTable, positive: AgeValue[]): Figure {
  const { axis } = table
  const largest =
    positive.length > 0
      ? `; the largest is ${significant(extent(positive.map(({ value }) => value))[1], 4)}`
      : ''
  const gaps = gapSeries(table.cells.map((cell) => ({ ...gridPoint(cell, axis), value: cell.value })))
  return {
    kind: 'figure',
    id: 'bubbles',
    title: `${name} by year and ${axis}`,
    caption: `Area is proportional to the value${largest}.${axis === 'age' ? ' A cohort runs along a diagonal.' : ''}`,
    size: 'wide',
    chart: gridChart(
      [{ label: name, mark: 'bubbles', colour: 'accent', points: bubbles(positive, axis) }, ...gaps],
      axis,
    ),
  }
}

function curveFigure(name: string, { axis }: AgeTable, positive: AgeValue[], quantity: string): Figure {
  return {
    kind: 'figure',
    id: 'catch-curves',
    title: `${name} along cohorts (catch curves)`,
    caption:
      'Each line follows one cohort. Once its fish are fully selected, the slope is about their total mortality.',
    size: 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        positive.map(({ year }) => year),
        0.5,
      ),
      y: logAxis(
        quantity,
        positive.map(({ value }) => value),
      ),
      series: cohortLines(positive, axis),
    },
  }
}

function biomassFigure(name: string, positive: AgeValue[]): Figure {
  const points = positive.map(({ year, value }) => ({ x: year, y: value })).sort((a, b) => a.x - b.x)
  return {
    kind: 'figure',
    id: 'biomass',
    title: `${name} by year`,
    caption: 'An index of biomass has no ages, so only the state-space model uses it.',
    size: 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        points.map(({ x }) => x),
        0.5,
      ),
      y: { label: 'Index', min: 0 },
      series: [{ label: name, mark: 'line', colour: 'accent', points }],
    },
  }
}

function biologyFigure(name: string, { cells }: AgeTable, isShare: boolean): Figure {
  const given = cells.flatMap(({ year, age, value }) =>
    value === null || value < 0 ? [] : { year, age, value },
  )
  const byAge = [...Map.groupBy(given, ({ age }) => age)].sort(([a], [b]) => a - b)
  return {
    kind: 'figure',
    id: 'biology',
    title: `${name} by year and age`,
    caption:
      'Each line is one age; lines with equal values hide each other. Only the state-space model uses this table.',
    size: 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        cells.map(({ year }) => year),
        0.5,
      ),
      y: { label: isShare ? 'Share' : 'Weight', min: 0 },
      series: byAge.map(([age, own], colour) => ({
        label: `Age ${age}`,
        mark: own.length > 1 ? 'line' : 'points',
        colour,
        inLegend: byAge.length <= 12,
        points: own.map(({ year, value }) => ({ x: year, y: value })).sort((a, b) => a.x - b.x),
      })),
    },
  }
}

export function dataFigures(stock: Stock, ref: TableRef): Figure[] {
  const [name, table] = [tableTitle(ref), findTable(stock, ref)]
  if (!table?.cells.length) return []
  if (BIOLOGY_TABLES.some((kind) => kind === ref.table)) return [biologyFigure(name, table, holdsShares(ref))]
  const positive = table.cells.flatMap(({ year, age, value }) =>
    value !== null && value > 0 ? [{ year, age, value }] : [],
  )
  if ('biomass' in table && table.biomass === true) return [biomassFigure(name, positive)]
  const figures = [bubbleFigure(name, table, positive)]
  if (ref.table === 'mortality' || positive.length === 0) return figures

  // A plus group mixes cohorts, so it has no place on a cohort's line.
  const catchPlusAge =
    stock.plusGroup === 'oldest' ? extent(stock.catch.cells.map(({ age }) => age))[1] : null
  const plusAge = table.axis === 'cohort' ? null : ref.table === 'catch' ? catchPlusAge : table.plusAge
  const isLumped = inEarlyPlusGroup(table)
  const cohorts = positive.filter((cell) => !isLumped(cell) && (plusAge === null || cell.age < plusAge))
  if (cohorts.length === 0) return figures
  const quantity = ref.table === 'catch' ? 'Catch' : 'Index'
  return [
    ...figures,
    curveFigure(name, table, cohorts, quantity),
    ...consistencyFigures(name, cohorts, table.axis),
  ]
}
