/** A chart's spec as Chart.js wants it, alike for the screen and for export. */
import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  SubTitle,
  Title,
  Tooltip,
  type ChartConfiguration,
  type TooltipItem,
} from 'chart.js'
import annotation, { type AnnotationOptions } from 'chartjs-plugin-annotation'
import { chartScale } from './axes'
import { chartDatasets, type Vertex } from './datasets'
import { significant } from '../../numbers'
import { colourOf, PALETTES, type Palette, type Theme } from './palette'
import type { Axis, ChartSpec } from '../tree'

export function registerCharts(): void {
  Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale)
  Chart.register(Filler, Legend, Title, SubTitle, Tooltip, annotation)
  Chart.defaults.font.family = '"Inter Variable", "DejaVu Sans", sans-serif'
}

function ruleAnnotations({ rules = [] }: ChartSpec, palette: Palette): AnnotationOptions[] {
  return rules.map(({ axis, value, label, colour = 'muted' }) => ({
    type: 'line',
    scaleID: axis,
    value,
    borderColor: colourOf(colour, palette),
    borderWidth: 1,
    borderDash: [3, 3],
    label: {
      display: label !== undefined,
      content: label ?? '',
      position: axis === 'x' ? 'start' : 'end',
      color: colourOf(colour, palette),
      backgroundColor: `${palette.surface}dd`,
      font: { size: 11, weight: 'normal' },
      padding: 2,
      borderRadius: 2,
    },
  }))
}

function tooltipLines(spec: ChartSpec, item: TooltipItem<'line'>): string[] {
  const { x, y, high, size, note } = (item.raw as Vertex).source
  const show = (value: number, { whole, names }: Axis): string =>
    names?.[Math.round(value)] ?? (whole ? String(value) : significant(value, 4))
  return [
    `${spec.x.label}: ${show(x, spec.x)}`,
    `${spec.y.label}: ${show(y, spec.y)}${high === undefined ? '' : ` to ${show(high, spec.y)}`}`,
    ...(size === undefined ? [] : [`Value: ${significant(size, 4)}`]),
    ...(note === undefined ? [] : [note]),
  ]
}

export function chartConfig(spec: ChartSpec, theme: Theme): ChartConfiguration {
  const palette = PALETTES[theme]
  const datasets = chartDatasets(spec, palette)
  const config: ChartConfiguration<'line', Vertex[]> = {
    type: 'line',
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      color: palette.text,
      layout: { padding: { top: 4, right: 8 } },
      interaction: { mode: 'nearest', axis: 'xy', intersect: false },
      scales: { x: chartScale(spec.x, palette, 9), y: chartScale(spec.y, palette, 7) },
      plugins: {
        annotation: { annotations: ruleAnnotations(spec, palette) },
        legend: {
          display: datasets.filter(({ inLegend }) => inLegend).length > 1,
          align: 'end',
          // Hiding one edge of a band would leave the other filled to nowhere.
          onClick: () => undefined,
          labels: {
            usePointStyle: true,
            boxHeight: 7,
            padding: 12,
            font: { size: 11 },
            filter: ({ datasetIndex = 0 }) => datasets[datasetIndex].inLegend,
            sort: (a, b) => (a.datasetIndex ?? 0) - (b.datasetIndex ?? 0),
          },
        },
        tooltip: {
          displayColors: false,
          backgroundColor: palette.surface,
          titleColor: palette.text,
          bodyColor: palette.faintText,
          borderColor: palette.axis,
          borderWidth: 1,
          cornerRadius: 4,
          filter: (_item, index) => index === 0,
          callbacks: {
            title: (items) => items.at(0)?.dataset.label ?? '',
            label: (item) => tooltipLines(spec, item),
          },
        },
      },
    },
  }
  return config
}
