/** Every mark is drawn as a Chart.js line dataset, so that all share two numeric axes. */
import type { ChartDataset, ScriptableContext } from 'chart.js'
import { extent } from '../../numbers'
import { colourOf, type Palette } from './palette'
import type { ChartPoint, ChartSpec, Series } from '../tree'

/** A drawn vertex, with the point of the spec that its tooltip describes. */
export interface Vertex {
  x: number
  y: number
  source: ChartPoint
}

export type Dataset = ChartDataset<'line', Vertex[]> & { inLegend: boolean }

const vertex = (source: ChartPoint, x = source.x, y = source.y): Vertex => ({ x, y, source })

function barOutline(points: ChartPoint[], width: number): Vertex[] {
  const half = 0.46 * width
  return points.flatMap((bar) => [
    vertex(bar, bar.x - half, 0),
    vertex(bar, bar.x - half),
    vertex(bar, bar.x + half),
    vertex(bar, bar.x + half, 0),
  ])
}

/** The width and height in pixels of one unit of each axis. */
function cellSize({ chart }: ScriptableContext<'line'>): [number, number] {
  const { x, y } = chart.scales
  return [x.width / (x.max - x.min) || 1, y.height / (y.max - y.min) || 1]
}

function bubbleRadius(largest: number): (context: ScriptableContext<'line'>) => number {
  return (context) => {
    const size = (context.raw as Vertex | undefined)?.source.size
    if (size === undefined) return 4
    const [width, height] = cellSize(context)
    const full = Math.min(22, Math.max(3, 0.75 * Math.min(Math.sqrt(width * height), height, 1.2 * width)))
    return Math.max(0.6, full * Math.sqrt(Math.abs(size) / largest))
  }
}

/** Points shrink as they crowd. */
function pointRadius(count: number): number {
  return count > 600 ? 1.6 : count > 120 ? 2.2 : 3.2
}

function datasetsOf(series: Series, palette: Palette, spec: { largest: number; points: number }): Dataset[] {
  const solid = colourOf(series.colour, palette)
  const tint = (opacity: number): string => colourOf(series.colour, palette, opacity)
  const base: Dataset = {
    label: series.label,
    inLegend: series.inLegend ?? series.points.length > 0,
    data: series.points.map((point) => vertex(point)),
    borderColor: solid,
    backgroundColor: solid,
    borderWidth: 1,
    pointRadius: 0,
    pointHoverRadius: 4,
  }
  const area: Dataset = { ...base, borderWidth: 0, pointHoverRadius: 0, pointStyle: 'rect', order: 1 }
  const dots: Dataset = { ...base, showLine: false, pointRadius: pointRadius(spec.points) }
  switch (series.mark) {
    case 'line':
      return [
        {
          ...base,
          borderWidth: base.inLegend ? 2 : 1.3,
          borderJoinStyle: 'round',
          pointStyle: base.data.length === 1 ? 'circle' : 'line',
          pointRadius: base.data.length === 1 ? 2 : 0,
        },
      ]
    case 'dashed':
      return [{ ...base, borderWidth: 1.3, borderDash: [5, 4], pointStyle: 'line' }]
    case 'faint':
      return [{ ...base, borderColor: tint(0.4), pointStyle: 'line', pointHoverRadius: 0, order: 1 }]
    case 'points':
      return [{ ...dots, backgroundColor: tint(0.7), borderWidth: 0, order: -1 }]
    case 'rings':
      return [{ ...dots, backgroundColor: palette.surface, pointRadius: 3, borderWidth: 1.5, order: -1 }]
    case 'crosses':
      return [
        {
          ...dots,
          pointStyle: 'crossRot',
          pointRadius: series.points.length > 40 ? 3 : 4.5,
          borderWidth: 1.5,
          order: -1,
        },
      ]
    case 'bubbles': {
      const radius = bubbleRadius(spec.largest)
      return [{ ...dots, backgroundColor: tint(0.4), pointRadius: radius, pointHoverRadius: radius }]
    }
    case 'bars': {
      const data = barOutline(series.points, series.barWidth ?? 1)
      return [{ ...area, data, fill: 'origin', backgroundColor: tint(0.85) }]
    }
    case 'band': {
      const upper = series.points.map((point) => vertex(point, point.x, point.high ?? point.y))
      return [
        { ...area, fill: '+1', backgroundColor: tint(0.16) },
        { ...area, data: upper, inLegend: false },
      ]
    }
  }
}

export function chartDatasets({ series }: ChartSpec, palette: Palette): Dataset[] {
  const sizes = series.flatMap(({ points }) => points.map(({ size = 0 }) => Math.abs(size)))
  const whole = { largest: extent(sizes)[1] || 1, points: sizes.length }
  return series.filter(({ points }) => points.length > 0).flatMap((one) => datasetsOf(one, palette, whole))
}
