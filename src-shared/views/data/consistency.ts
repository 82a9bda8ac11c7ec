/** Whether a cohort that is strong in one year is still strong in the next. */
import { mean } from '../../statistics'
import type { AgeAxis, AgeValue } from '../age-layout'
import { logAxis, wholeAxis } from '../nodes'
import { counted, fixed } from '../../numbers'
import type { ChartPoint, Figure } from '../tree'

/** Fewer pairs than this give a correlation that means nothing. */
const MIN_PAIRS = 4

function logCorrelation(pairs: ChartPoint[]): number {
  const centred = (values: number[]): number[] => {
    const centre = mean(values)
    return values.map((value) => value - centre)
  }
  const xs = centred(pairs.map(({ x }) => Math.log(x)))
  const ys = centred(pairs.map(({ y }) => Math.log(y)))
  const product = (a: number[], b: number[]): number => mean(a.map((value, index) => value * b[index]))
  const spread = Math.sqrt(product(xs, xs) * product(ys, ys))
  return spread > 1e-20 ? product(xs, ys) / spread : NaN
}

export function consistencyFigures(name: string, cells: AgeValue[], axis: AgeAxis): Figure[] {
  const values = new Map(cells.map(({ year, age, value }) => [`${year} ${age}`, value]))
  const pairs = cells.flatMap(({ year, age, value }) => {
    const next = values.get(`${year + 1} ${age + 1}`)
    const note = `Cohort ${year - age}, ${year} to ${year + 1}`
    return next === undefined ? [] : [{ age, point: { x: value, y: next, note } }]
  })
  if (pairs.length === 0) return []
  const groups = [...Map.groupBy(pairs, ({ age }) => (axis === 'age' ? age : 0))]
    .sort(([a], [b]) => a - b)
    .map(([age, members]) => ({ age, points: members.map(({ point }) => point) }))
  const correlations = groups
    .filter(({ points }) => axis === 'age' && points.length >= MIN_PAIRS)
    .map(({ age, points }) => ({
      x: age,
      y: logCorrelation(points),
      note: `Age ${age} to ${age + 1}, ${counted(points.length, 'cohort')}`,
    }))
    .filter(({ y }) => Number.isFinite(y))

  const scatter: Figure = {
    kind: 'figure',
    id: 'consistency',
    title: `${name}: each cohort, a year later`,
    caption: 'Where the data track cohorts well, the points of each age lie along a rising line.',
    size: correlations.length > 0 ? 'half' : 'wide',
    chart: {
      x: logAxis(
        'In one year',
        pairs.map(({ point }) => point.x),
      ),
      y: logAxis(
        'The same cohort in the next',
        pairs.map(({ point }) => point.y),
      ),
      series: groups.map(({ age, points }, colour) => ({
        label: axis === 'age' ? `Age ${age}` : name,
        mark: 'points',
        colour,
        inLegend: groups.length <= 12,
        points,
      })),
    },
  }
  if (correlations.length === 0) return [scatter]
  const byAge: Figure = {
    kind: 'figure',
    id: 'consistency-by-age',
    title: `${name}: consistency along cohorts`,
    caption: `The correlation of log values at one age with the same cohorts a year older; ${fixed(mean(correlations.map(({ y }) => y)), 2)} on average.`,
    size: 'half',
    chart: {
      x: wholeAxis(
        'Age in the first year',
        correlations.map(({ x }) => x),
      ),
      y: { label: 'Correlation', min: correlations.some(({ y }) => y < 0) ? -1 : 0, max: 1 },
      series: [{ label: 'Correlation', mark: 'bars', colour: 'accent', barWidth: 0.7, points: correlations }],
    },
  }
  return [scatter, byAge]
}
