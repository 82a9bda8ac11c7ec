/** τ and its interval for each stock, one under another. */
import { extent, range } from '../../numbers'
import { shortened } from '../../views/chart/axes'
import { namedAxis } from '../../views/nodes'
import type { ChartPoint, Colour, Figure, Series } from '../../views/tree'
import type { Row } from './rows'

/** More would crowd the names, so they go on in a further figure with the same scale. */
const MAX_ROWS = 12

interface Placed extends Row {
  y: number
}

const colourOf = ({ verdict }: Row): Colour => (verdict.finding === 'varies' ? 'accent' : 'muted')

function estimates(rows: Placed[]): Series[] {
  const labelOf = ({ verdict: { finding, provisional } }: Row): string =>
    `${finding === 'varies' ? 'Varies' : 'Not detected'}, ${provisional ? 'provisional' : 'calibrated'}`
  const found = rows.filter(({ verdict }) => verdict.tau !== null)
  return [...Map.groupBy(found, labelOf)].map(([label, alike]) => ({
    label,
    mark: alike[0].verdict.provisional ? 'rings' : 'points',
    colour: colourOf(alike[0]),
    points: alike.map(({ verdict, y, stock }): ChartPoint => ({ x: verdict.tau ?? NaN, y, note: stock })),
  }))
}

function intervals(rows: Placed[], edge: number): Series[] {
  return rows.flatMap((row): Series[] => {
    if (!row.interval) return []
    const { limits, source } = row.interval
    const [low, high] = limits
    const points = [
      { x: low, y: row.y },
      { x: high ?? edge, y: row.y, ...(high === null && { note: 'No upper limit' }) },
    ]
    const label = `${row.stock}: ${source} interval`
    return [
      { label, mark: high === null ? 'dashed' : 'line', colour: colourOf(row), points, inLegend: false },
    ]
  })
}

function caption(rows: Row[]): string {
  const has = (test: (row: Row) => boolean): boolean => rows.some(test)
  return [
    has(({ interval }) => interval?.source === 'calibrated') &&
      'A dot is the corrected τ, with its calibrated interval.',
    has(({ verdict }) => verdict.provisional) &&
      'A ring is the fitted τ, which is provisional, and its line is the profile interval.',
    has(({ interval }) => interval?.limits[1] === null) && 'A dashed interval has no upper limit.',
    has(({ verdict }) => verdict.finding === 'varies') &&
      'Colour marks the stocks in which mortality varies.',
  ]
    .filter(Boolean)
    .join(' ')
}

/** `unfitted` are the names of the stocks that have no run. */
export function forestPlots(rows: Row[], unfitted: string[]): Figure[] {
  const values = rows.flatMap(({ verdict, interval }) => [verdict.tau, ...(interval?.limits ?? [])])
  if (values.every((value) => value === null)) return []
  const edge = 1.1 * Math.max(0.05, extent(values.filter((value) => value !== null))[1])
  // The axis cuts long names, which can leave two alike.
  const isShared = (name: string): boolean =>
    rows.filter(({ stock }) => shortened(stock) === shortened(name)).length > 1
  const lines: { name: string; row?: Row }[] = [
    ...rows.map((row) => ({ name: isShared(row.stock) ? `${row.run.id}: ${row.stock}` : row.stock, row })),
    ...unfitted.map((name) => ({ name })),
  ]
  const count = Math.ceil(lines.length / MAX_ROWS)
  const each = Math.ceil(lines.length / count)
  return range(count).map((part) => {
    // The axis counts upwards.
    const shown = lines.slice(part * each, (part + 1) * each).reverse()
    const placed = shown.flatMap(({ row }, y) => (row ? { ...row, y } : [])).reverse()
    return {
      kind: 'figure',
      id: part === 0 ? 'forest' : `forest-${part + 1}`,
      title: `τ by stock${count > 1 ? `, part ${part + 1} of ${count}` : ''}`,
      caption: caption(placed),
      size: 'wide',
      chart: {
        x: { label: 'Yearly variation in mortality (τ)', min: 0, max: edge },
        y: namedAxis(
          'Stock',
          shown.map(({ name }) => name),
        ),
        series: [...estimates(placed), ...intervals(placed, edge)],
        rules: shown.flatMap(({ row }, value) => {
          const label = row ? row.absence : 'Not fitted'
          return label === undefined ? [] : { axis: 'y' as const, value, label }
        }),
      },
    }
  })
}
