/** How the methods of a benchmark closed in on the minimum, and their performance profiles. */
import { callsOf, type ProblemResult, type Cost } from '../schema'
import { logAxis, paragraph, section } from '../../../views/nodes'
import { distinct, extent } from '../../../numbers'
import { problemName, milliseconds } from './counts'
import type { ChartPoint, ChartSpec, Figure, Section, Series } from '../../../views/tree'

export interface CostMeasure {
  label: string
  of: (spending: Cost) => number
}

const CALLS: CostMeasure = { label: 'Calls (values, gradients and products)', of: callsOf }
const TIME: CostMeasure = { label: 'Time (ms)', of: (spending) => Math.max(milliseconds(spending), 1e-3) }
/** A last step can land on the minimum itself, so a gap is drawn no lower than this share of the tolerance. */
const FLOOR = 0.03
/** An axis of costs is logarithmic if they differ by more than this factor. */
const LINEAR_UP_TO = 10

export function convergenceChart(
  { entries, tolerance, ownSearch }: ProblemResult,
  measure: CostMeasure,
): ChartSpec {
  const series = entries.map(({ name, curve }, colour): Series => ({
    label: name,
    mark: 'line',
    colour,
    points: curve.map((point) => ({ x: measure.of(point), y: Math.max(point.gap, FLOOR * tolerance) })),
  }))
  const [least, most] = extent(series.flatMap(({ points }) => points.at(-1)?.x ?? []))
  const points = series.flatMap((one) => one.points)
  return {
    x:
      most > LINEAR_UP_TO * least
        ? logAxis(
            measure.label,
            points.map(({ x }) => x),
          )
        : { label: measure.label, min: 0 },
    y: logAxis(ownSearch ? 'Log-likelihood below the peak' : 'Gap to the minimum', [
      tolerance,
      ...points.map(({ y }) => y),
    ]),
    series,
    rules: [{ axis: 'y', value: tolerance }],
  }
}

export function convergenceSection(courses: ProblemResult[]): Section {
  const figure = (id: string, title: string, course: ProblemResult, measure: CostMeasure): Figure => ({
    kind: 'figure',
    id: `convergence-${id}`,
    title,
    size: 'half',
    chart: convergenceChart(course, measure),
  })
  return section('convergence', 'Convergence', [
    paragraph(
      'The best point so far in each method’s median run. Below the dotted line the problem is solved.',
      'aside',
    ),
    ...courses.flatMap((course) => {
      const [id, lead] =
        courses.length > 1 ? [`${course.problem}-`, `${problemName(course)}: against`] : ['', 'Against']
      return [
        figure(`${id}calls`, `${lead} calls`, course, CALLS),
        figure(`${id}time`, `${lead} time`, course, TIME),
      ]
    }),
  ])
}

/**
 * Dolan and Moré's profile. A case is a problem with a first step. For each method, the steps of the share of cases
 * that it solved within a factor of the cheapest method's cost.
 */
export function performanceProfile(courses: ProblemResult[], costOf: CostMeasure['of']): ChartPoint[][] {
  const cases = courses.flatMap(({ entries }) =>
    entries[0].trials.map((_, k) => {
      const costs = entries.map(({ trials }) => (trials[k].solved ? costOf(trials[k]) : Infinity))
      return costs.map((cost) => cost / Math.min(...costs))
    }),
  )
  const end = 1.25 * extent([1, ...cases.flat().filter(Number.isFinite)])[1]
  return courses[0].entries.map((_, position) => {
    const ratios = cases.map((row) => row[position]).filter(Number.isFinite)
    const factors = distinct([1, ...ratios, end])
    const share = (factor: number): number =>
      (100 * ratios.filter((ratio) => ratio <= factor).length) / cases.length
    return factors.flatMap((x, k) => [
      ...(k > 0 ? [{ x, y: share(factors[k - 1]) }] : []),
      { x, y: share(x) },
    ])
  })
}

export function profileSection(courses: ProblemResult[]): Section[] {
  const [{ entries }] = courses
  if (entries.length < 2) return []
  const figure = (what: string, measure: CostMeasure): Figure => {
    const profiles = performanceProfile(courses, measure.of)
    const max = profiles[0].at(-1)?.x ?? 1
    return {
      kind: 'figure',
      id: `profile-${what}`,
      title: `By ${what}`,
      size: 'half',
      chart: {
        x: { label: `Factor of the best method’s ${what}`, log: max > LINEAR_UP_TO, min: 1, max },
        y: { label: 'Runs solved within it (%)', min: -3, max: 103 },
        series: entries.map(({ name }, colour) => ({
          label: name,
          mark: 'line',
          colour,
          points: profiles[colour],
        })),
      },
    }
  }
  return [
    section('profile', 'Performance profile', [
      paragraph(
        'Over every problem and first step. At the left edge a curve shows how often its method was the cheapest, and at the right how often it succeeded at all.',
        'aside',
      ),
      figure('calls', CALLS),
      figure('time', TIME),
    ]),
  ]
}
