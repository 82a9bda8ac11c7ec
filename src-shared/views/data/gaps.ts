/** Where a stock's tables have values, zeros and holes. */
import type { AgeTable, Stock } from '../../stock/stock'
import { rowOf } from '../age-layout'
import { wholeAxis } from '../nodes'
import { distinct, extent, grouped } from '../../numbers'
import type { ChartPoint, Figure, Series } from '../tree'

type Spot = ChartPoint & { value: number | null }

const marked = (spots: Spot[], test: (value: number | null) => boolean): ChartPoint[] =>
  spots.filter(({ value }) => test(value)).map(({ x, y, note }) => ({ x, y, note }))

/** Zeros, negative numbers and blanks, each with a mark of its own. */
export function gapSeries(spots: Spot[]): Series[] {
  return [
    { label: 'Zero', mark: 'rings', colour: 1, points: marked(spots, (value) => value === 0) },
    {
      label: 'Negative',
      mark: 'crosses',
      colour: 'danger',
      points: marked(spots, (value) => value !== null && value < 0),
    },
    { label: 'Missing', mark: 'crosses', colour: 'muted', points: marked(spots, (value) => value === null) },
  ]
}

/** A table's whole rectangle, squeezed into the lane of the map that is centred on `lane`. */
function laneSpots(name: string, { cells, axis }: AgeTable, lane: number, biomass: boolean): Spot[] {
  const values = new Map(cells.map((cell) => [`${cell.year} ${rowOf(cell, axis)}`, cell.value]))
  const [firstYear, lastYear] = extent(cells.map(({ year }) => year))
  const rows = distinct(cells.map((cell) => rowOf(cell, axis)))
  const spots: Spot[] = []
  for (let year = firstYear; year <= lastYear; year += 1) {
    for (const [position, row] of rows.entries()) {
      const value = values.get(`${year} ${row}`)
      // A cohort that is not in the table that year is not yet born or long gone, which is no gap.
      if (value === undefined && axis === 'cohort') continue
      const y = lane + 0.84 * ((position + 0.5) / rows.length - 0.5)
      spots.push({ x: year, y, value: value ?? null, note: biomass ? name : `${name}, ${axis} ${row}` })
    }
  }
  return spots
}

export function gapMap(stock: Stock): Figure {
  const tables = [
    { name: 'Catch', table: stock.catch, biomass: false },
    ...stock.surveys.map((table) => ({ name: table.name, table, biomass: table.biomass })),
  ].reverse()
  const spots = tables.flatMap(({ name, table, biomass }, lane) => laneSpots(name, table, lane, biomass))
  const present: Series = {
    label: 'Value',
    mark: 'points',
    colour: 'accent',
    points: marked(spots, (value) => value !== null && value > 0),
  }
  const series = [present, ...gapSeries(spots)]
  const counts = series
    .filter(({ points }) => points.length > 0)
    .map(
      ({ label, points }) =>
        `${grouped(points.length)} ${label === 'Value' ? 'positive' : label.toLowerCase()}`,
    )
  return {
    kind: 'figure',
    id: 'gaps',
    title: 'Values, zeros and gaps',
    caption: `One mark for each year and ${stock.catch.axis}, rising within each table: ${counts.join(', ')}. Both models drop an index that is zero or missing. The state-space model drops such a catch too, and the cohort model counts it as zero.`,
    size: 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        spots.map(({ x }) => x),
      ),
      y: { label: 'Table', min: -0.5, max: tables.length - 0.5, names: tables.map(({ name }) => name) },
      series,
    },
  }
}
