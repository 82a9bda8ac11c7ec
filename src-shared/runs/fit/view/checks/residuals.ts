import type { QuantileCheck, ResidualCheck, ResidualGroup } from '../../../../results/checks'
import type { FittedIndex } from '../../../../results/fit'
import { namedAxis, wholeAxis } from '../../../../views/nodes'
import { counted, fixed } from '../../../../numbers'
import type { ChartPoint, ChartSpec, Series } from '../../../../views/tree'

/** Dots, joined where their survey has no gap. */
function linesBySurvey(
  groups: ResidualGroup[],
  point: (group: ResidualGroup) => Omit<ChartPoint, 'x'>,
): Series[] {
  return [...Map.groupBy(groups, ({ survey }) => survey)].flatMap(([label, own], colour) => {
    const stretches = [...Map.groupBy(own, ({ key }, position) => key - position).values()]
    const series = (mark: Series['mark'], some: ResidualGroup[]): Series => ({
      label,
      mark,
      colour,
      inLegend: mark === 'points',
      points: some.map((group) => ({ x: group.key, ...point(group) })),
    })
    return [
      series('points', own),
      ...stretches.filter(({ length }) => length > 1).map((one) => series('line', one)),
    ]
  })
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
export function byAgeChart({ groups }: ResidualCheck, unit = 'σ'): ChartSpec {
  return {
    x: wholeAxis(
      'Age',
      groups.map(({ key }) => key),
      0.4,
    ),
    y: { label: `Root mean square residual (${unit})`, min: 0 },
    series: linesBySurvey(groups, ({ rootMeanSquare, mean, count }) => ({
      y: rootMeanSquare,
      note: `Mean ${fixed(mean, 2)}, ${counted(count, 'index', 'indices')}`,
    })),
    rules: [{ axis: 'y', value: 1 }],
  }
}

export function bySurveyChart(
  fitted: (Pick<FittedIndex, 'survey' | 'year' | 'residual'> & { cohort?: number })[],
  unit = 'σ',
  noun = 'Survey',
): ChartSpec {
  const surveys = [...Map.groupBy(fitted, ({ survey }) => survey)]
  return {
    x: { label: `Residual (${unit})` },
    y: namedAxis(
      `${noun}, later years higher`,
      surveys.map(([name]) => name),
    ),
    series: surveys.map(([label, indices], row) => ({
      label,
      mark: 'points',
      colour: row,
      inLegend: false,
      points: indices.map(({ residual, year, cohort }, k) => ({
        x: residual,
        y: row + 0.7 * ((k + 0.5) / indices.length - 0.5),
        note: cohort === undefined ? String(year) : `${year}, cohort ${cohort}`,
      })),
    })),
    rules: [{ axis: 'x', value: 0 }],
  }
}

export function quantilesChart({ points }: QuantileCheck, unit = 'σ'): ChartSpec {
  return {
    x: { label: 'Normal quantile' },
    y: { label: `Residual (${unit})` },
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
