import type { QuantileCheck, ResidualCheck, ResidualGroup } from '../results/checks'
import type { FittedIndex } from '../results/fit'
import { namedAxis, wholeAxis } from './nodes'
import { counted, fixed } from './numbers'
import type { ChartPoint, ChartSpec, Series } from './tree'

/** Its multiples spread points evenly across a strip, the same way every time. */
const GOLDEN_RATIO = 0.618034

function linesBySurvey(
  groups: ResidualGroup[],
  point: (group: ResidualGroup) => Omit<ChartPoint, 'x'>,
): Series[] {
  return [...Map.groupBy(groups, ({ survey }) => survey)].map(([label, own], colour) => ({
    label,
    mark: 'line',
    colour,
    points: own.map((group) => ({ x: group.key, ...point(group) })),
  }))
}

export function meansChart({ groups }: ResidualCheck, xLabel: string, yLabel: string): ChartSpec {
  return {
    x: wholeAxis(
      xLabel,
      groups.map(({ key }) => key),
    ),
    y: { label: yLabel },
    series: linesBySurvey(groups, ({ mean, count }) => ({
      y: mean,
      note: counted(count, 'index', 'indices'),
    })),
    rules: [{ axis: 'y', value: 0 }],
  }
}

/** With a q for each age every mean is 0, so this shows the size of the residuals. */
export function byAgeChart({ groups }: ResidualCheck): ChartSpec {
  return {
    x: wholeAxis(
      'Age',
      groups.map(({ key }) => key),
      0.4,
    ),
    y: { label: 'Root mean square residual (σ)', min: 0 },
    series: linesBySurvey(groups, ({ rootMeanSquare, mean, count }) => ({
      y: rootMeanSquare,
      note: `Mean ${fixed(mean, 2)}, ${counted(count, 'index', 'indices')}`,
    })),
    rules: [{ axis: 'y', value: 1 }],
  }
}

export function bySurveyChart(fitted: FittedIndex[]): ChartSpec {
  const surveys = [...Map.groupBy(fitted, ({ survey }) => survey)]
  return {
    x: { label: 'Residual (σ)' },
    y: namedAxis(
      'Survey',
      surveys.map(([name]) => name),
    ),
    series: surveys.map(([label, indices], row) => ({
      label,
      mark: 'points',
      colour: row,
      inLegend: false,
      points: indices.map(({ residual, year, cohort }, k) => ({
        x: residual,
        y: row + 0.6 * (((k * GOLDEN_RATIO) % 1) - 0.5),
        note: `${year}, cohort ${cohort}`,
      })),
    })),
    rules: [{ axis: 'x', value: 0 }],
  }
}

export function quantilesChart({ points }: QuantileCheck): ChartSpec {
  return {
    x: { label: 'Normal quantile' },
    y: { label: 'Residual (σ)' },
    series: [
      {
        label: 'Residuals',
        mark: 'points',
        colour: 'accent',
        points: points.map(({ normal, residual }) => ({ x: normal, y: residual })),
      },
      {
        label: '95% of simulated data',
        mark: 'band',
        colour: 'muted',
        points: points.map(({ normal, low, high }) => ({ x: normal, y: low, high })),
      },
    ],
  }
}
