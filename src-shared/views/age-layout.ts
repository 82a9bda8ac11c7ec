/** Values by year and age, or by year and cohort where the stock's files give no ages. */
import type { AgeTable } from '../stock/stock'
import { wholeAxis } from './nodes'
import { distinct } from '../numbers'
import type { ChartPoint, ChartSpec, Series, Table } from './tree'

export type AgeAxis = AgeTable['axis']

export interface YearAge {
  year: number
  age: number
}

export interface AgeValue extends YearAge {
  value: number
}

export const AXIS_TITLES: Record<AgeAxis, string> = { age: 'Age', cohort: 'Cohort' }

export function rowOf({ year, age }: YearAge, axis: AgeAxis): number {
  return axis === 'age' ? age : year - age
}

export function gridPoint(cell: YearAge, axis: AgeAxis): ChartPoint {
  const note = axis === 'age' ? { note: `Cohort ${cell.year - cell.age}` } : {}
  return { x: cell.year, y: rowOf(cell, axis), ...note }
}

export function bubbles(cells: AgeValue[], axis: AgeAxis): ChartPoint[] {
  return cells.map((cell) => ({ ...gridPoint(cell, axis), size: cell.value }))
}

/** Years across, and ages or cohorts up. */
export function gridChart(series: Series[], axis: AgeAxis): ChartSpec {
  const points = series.flatMap((one) => one.points)
  return {
    x: wholeAxis(
      'Year',
      points.map(({ x }) => x),
      1.2,
    ),
    y: wholeAxis(
      AXIS_TITLES[axis],
      points.map(({ y }) => y),
    ),
    series,
  }
}

/** One line through the years for each cohort. */
export function cohortLines(cells: AgeValue[], axis: AgeAxis): Series[] {
  const cohorts = [...Map.groupBy(cells, ({ year, age }) => year - age)].sort(([a], [b]) => a - b)
  return cohorts.map(([cohort, values], position) => ({
    label: `Cohort ${cohort}`,
    mark: 'line',
    colour: position,
    inLegend: cohorts.length <= 6,
    points: values
      .toSorted((a, b) => a.year - b.year)
      .map(({ year, age, value }) => ({ x: year, y: value, ...(axis === 'age' && { note: `Age ${age}` }) })),
  }))
}

export function yearByAge(cells: AgeValue[], axis: AgeAxis, digits: number): Pick<Table, 'columns' | 'rows'> {
  const labels = distinct(cells.map((cell) => rowOf(cell, axis)))
  const years = [...Map.groupBy(cells, ({ year }) => year)].sort(([a], [b]) => a - b)
  return {
    columns: [
      { title: 'Year' },
      ...labels.map((label) => ({ title: String(label), group: AXIS_TITLES[axis], significant: digits })),
    ],
    rows: years.map(([year, values]) => {
      const byLabel = new Map(values.map((cell) => [rowOf(cell, axis), cell.value]))
      return [year, ...labels.map((label) => byLabel.get(label) ?? null)]
    }),
  }
}
