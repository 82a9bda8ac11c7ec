/** A yearly estimate with its 95% band, as a chart, a tile and columns of a table. */
import { significant } from '../../../../numbers'
import type { YearEstimate } from '../../../../results/fit'
import { wholeAxis } from '../../../../views/nodes'
import type { Axis, ChartSpec, Colour, Column, Series } from '../../../../views/tree'

export function yearAxis(years: { year: number }[]): Axis {
  return wholeAxis(
    'Year',
    years.map(({ year }) => year),
    0.5,
  )
}

export function describeBand({ low, high }: Pick<YearEstimate, 'low' | 'high'>): string | undefined {
  return low === null || high === null ? undefined : `95% band ${significant(low)} to ${significant(high)}`
}

export function bandSeries(years: YearEstimate[], colour: Colour): Series {
  const points = years.flatMap(({ year, low, high }) =>
    low === null || high === null ? [] : { x: year, y: low, high },
  )
  return { label: '95% band', mark: 'band', colour, points }
}

export function bandChart(label: string, years: YearEstimate[], y: Axis): ChartSpec {
  const points = years.map((one) => {
    const note = describeBand(one)
    return { x: one.year, y: one.estimate, ...(note && { note }) }
  })
  return {
    x: yearAxis(years),
    y,
    series: [{ label, mark: 'line', colour: 'accent', points }, bandSeries(years, 'accent')],
  }
}

export function bandColumns(group: string, digits: Pick<Column, 'decimals' | 'significant'>): Column[] {
  return ['Estimate', 'Low', 'High'].map((title) => ({ title, group, ...digits }))
}

export function bandCells(one: YearEstimate | undefined): (number | null)[] {
  return one ? [one.estimate, one.low, one.high] : [null, null, null]
}
