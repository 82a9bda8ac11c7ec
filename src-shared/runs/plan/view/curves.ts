/** A plan's curves, as figures and as a table. */
import type { Plan } from '../schema'
import { SIGNIFICANCE } from '../../../results/verdict'
import { ENOUGH_POWER } from '../../../settings/plan'
import { counted, fixed, percent, significant } from '../../../numbers'
import { countsFalseAlarms, overHorizon, type Lever } from './levers'
import { bandOf, reachOf } from './reach'
import type { Axis, ChartPoint, Figure, Table } from '../../../views/tree'

interface Curve {
  key: Lever | 'tau'
  title: string
  caption: string
  axis: Axis
  /** From a point's value to its place on the axis. */
  place: (value: number) => number
}

function curvesOf(plan: Plan): Curve[] {
  const { future } = plan.result
  const same = (value: number): number => value
  const when = future ? overHorizon(plan) : ' in every year'
  return [
    {
      key: 'years',
      title: 'More years',
      caption: future
        ? `Today’s surveys go on as they are after ${future.lastYear}.`
        : 'The same surveys, for longer.',
      axis: { label: 'More years', whole: true },
      place: same,
    },
    {
      key: 'surveys',
      title: 'More surveys',
      caption: `Each is ${future ? `a copy of “${future.copied}”` : 'like the others'}${when}, with its own errors.`,
      axis: { label: 'Added surveys', whole: true },
      place: same,
    },
    {
      key: 'cv',
      title: 'A lower CV',
      caption: `Every survey’s σ and ω are cut by this much${when}.`,
      axis: { label: 'Cut in CV (%)' },
      place: (value) => Number((100 * (1 - value)).toFixed(6)),
    },
    {
      key: 'tau',
      title: future ? 'What today’s data can detect' : 'What the design can detect',
      caption: 'The chance against the true τ, with no more data.',
      axis: { label: 'True variation in mortality (τ)' },
      place: same,
    },
  ]
}

function figureOf(plan: Plan, { key, title, caption, axis, place }: Curve): Figure {
  const { result, settings } = plan
  const { least, points } = result[key]
  const line = points.flatMap(({ value, power, error }): ChartPoint[] =>
    power === null || error === null
      ? []
      : [{ x: place(value), y: 100 * power, note: `± ${fixed(100 * error, 1)} points` }],
  )
  const band = points.flatMap((point) => {
    const edges = bandOf(point)
    return edges ? { x: place(point.value), y: 100 * edges[0], high: 100 * edges[1] } : []
  })
  const isNull = key !== 'tau' && countsFalseAlarms(plan)
  const measure = isNull ? 'Chance of a false alarm' : 'Chance of detection'
  const aim = isNull ? SIGNIFICANCE : ENOUGH_POWER
  const reached = !isNull && least !== null && least !== points[0].value && reachOf(result[key]) === 'sure'
  return {
    kind: 'figure',
    id: `power-${key}`,
    title,
    caption,
    size: 'half',
    chart: {
      x: { ...axis, min: 0, max: key === 'tau' ? undefined : line.at(-1)?.x },
      y: {
        label: key === 'tau' || isNull ? `${measure} (%)` : `Chance of detecting τ = ${settings.tau} (%)`,
        min: 0,
        max: 100,
      },
      series: [
        { label: '95% Monte Carlo band', mark: 'band', colour: 'accent', points: band },
        { label: measure, mark: 'line', colour: 'accent', points: line },
        { label: 'Simulated', mark: 'points', colour: 'accent', points: line, inLegend: false },
      ],
      rules: [
        { axis: 'y', value: 100 * aim, label: percent(aim) },
        ...(reached ? [{ axis: 'x' as const, value: place(least) }] : []),
      ],
    },
  }
}

export function planFigures(plan: Plan): Figure[] {
  return curvesOf(plan).map((curve) => figureOf(plan, curve))
}

export function planTable(plan: Plan): Table {
  const { result, settings } = plan
  const alarms = countsFalseAlarms(plan) ? ` At τ = ${settings.tau}, a detection is a false alarm.` : ''
  const later = result.future ? settings.horizon : 0
  const scenarioOf = (key: Curve['key'], value: number): (string | number)[] => [
    key === 'tau' ? Number(significant(value)) : settings.tau,
    { years: value, surveys: later, cv: later, tau: 0 }[key],
    key === 'surveys' ? value : 0,
    key === 'cv' ? value : 1,
  ]
  const names = { years: 'Years', surveys: 'Surveys', cv: 'CV', tau: 'τ' }
  const inPercent = (share: number | null): number | null => share && 100 * share
  return {
    kind: 'table',
    id: 'power',
    title: 'Chance of detection',
    caption: `Each rests on ${counted(settings.replicates, 'data set')}, and as many simulated from them without variation for the critical value. The error is a standard error, and covers both.${alarms}`,
    columns: [
      { title: 'Curve' },
      { title: 'τ' },
      { title: 'More years' },
      { title: 'Added surveys' },
      { title: 'CV ×' },
      { title: 'Chance (%)', decimals: 1 },
      { title: 'Error', decimals: 1 },
      { title: 'Failed' },
    ],
    rows: (['years', 'surveys', 'cv', 'tau'] as const).flatMap((key) =>
      result[key].points.map(({ value, power, error, failed }) => [
        names[key],
        ...scenarioOf(key, value),
        inPercent(power),
        inPercent(error),
        failed,
      ]),
    ),
  }
}
