/** A look inside the methods of a benchmark: where they went, and what they made of the Hessian. */
import { windowAround, type ProblemResult, type MethodResult, type Pair, type PathPoint } from '../schema'
import { logAxis, paragraph, section } from '../../../views/nodes'
import { problemName } from './counts'
import type { Axis, ChartPoint, Figure, Section, Series } from '../../../views/tree'

/** Bases are drawn at least this share of the window apart, so that they do not hide each other. */
const BASIS_SPACING = 0.18
/** A direction is drawn over at least this share of the window. */
const MIN_DIRECTION = 0.05
/** An error below this is that of the differences which stand for the true Hessian. */
const MIN_ERROR = 1e-8

const toPoint = ([x, y]: Pair): ChartPoint => ({ x, y })

/** A stroke for each direction. Two directions are searched both ways, and three one way. */
function basisStrokes({ x: [x, y], basis = [] }: PathPoint, widths: number[]): ChartPoint[][] {
  return basis.map(([dx, dy]) => {
    const length = Math.hypot(dx / widths[0], dy / widths[1])
    const scale = length > 0 ? Math.max(MIN_DIRECTION / length, 1) : 1
    return [basis.length === 2 ? -scale : 0, scale].map((share) => ({ x: x + share * dx, y: y + share * dy }))
  })
}

/** A simplex's basis is its edges from the best vertex. */
function simplexOutline({ x: [x, y], basis = [] }: PathPoint): ChartPoint[][] {
  return [[{ x, y }, ...basis.map(([dx, dy]) => ({ x: x + dx, y: y + dy })), { x, y }]]
}

function spacedBases(path: PathPoint[], widths: number[]): PathPoint[] {
  const chosen: PathPoint[] = []
  const isApart = ({ x: a }: PathPoint, { x: b }: PathPoint): boolean =>
    Math.hypot((a[0] - b[0]) / widths[0], (a[1] - b[1]) / widths[1]) > BASIS_SPACING
  for (const point of path)
    if (point.basis?.length && chosen.every((other) => isApart(point, other))) chosen.push(point)
  return chosen
}

function pathFigures({ entries, contours, problem }: ProblemResult): Figure[] {
  const ranges = windowAround(entries.flatMap(({ path }) => path.map(({ x }) => x)))
  const [x, y] = ranges.map(([min, max], axis): Axis => ({ label: axis === 0 ? 'x₁' : 'x₂', min, max }))
  const widths = ranges.map(([min, max]) => max - min)
  const ground = contours.map((line): Series => ({
    label: 'Contour',
    mark: 'faint',
    colour: 'muted',
    inLegend: false,
    points: line.map(toPoint),
  }))
  return entries.map(({ method, name, path }, colour) => {
    const points = path.map((point) => toPoint(point.x))
    const [label, draw] =
      method === 'nelder-mead' ? ['Simplex', simplexOutline] : ['Search basis', basisStrokes]
    const bases = spacedBases(path, widths)
      .flatMap((point) => draw(point, widths))
      .map((stroke, k): Series => ({
        label,
        mark: 'dashed',
        colour: 'danger',
        inLegend: k === 0,
        points: stroke,
      }))
    const series: Series[] = [
      { label: 'Start', mark: 'rings', colour, points: points.slice(0, 1) },
      { label: 'End', mark: 'crosses', colour, points: points.slice(-1) },
      ...bases,
      { label: 'Path', mark: 'line', colour, points },
      ...ground,
    ]
    return {
      kind: 'figure',
      id: `path-${problem}-${method}`,
      title: name,
      size: 'half',
      chart: { x, y, series },
    }
  })
}

/** A set of problems would give too many figures, so only a single one is drawn. */
export function pathSection(courses: ProblemResult[]): Section[] {
  if (courses.length > 1 || courses[0].contours.length === 0) return []
  return [
    section('paths', 'Paths', [
      paragraph(
        'Each method’s median run over the contours. A search basis is drawn with each direction as long as its step, enlarged where it would be too small to see. Its right angles look skewed where the axes differ in scale.',
        'aside',
      ),
      ...pathFigures(courses[0]),
    ]),
  ]
}

export function hessianSection(courses: ProblemResult[]): Section[] {
  const toSeries = ({ name, hessianErrors }: MethodResult, colour: number): Series => ({
    label: name,
    mark: 'line',
    colour,
    points: hessianErrors.map(({ step, error }) => ({ x: step, y: Math.max(error, MIN_ERROR) })),
  })
  const figures = courses.flatMap((course): Figure[] => {
    const series = course.entries.map(toSeries).filter(({ points }) => points.length > 0)
    if (series.length === 0) return []
    const errors = series.flatMap(({ points }) => points.map(({ y }) => y))
    return [
      {
        kind: 'figure',
        id: `hessian-error-${course.problem}`,
        // A chart of one line has no legend.
        title: series.length === 1 ? `${problemName(course)}: ${series[0].label}` : problemName(course),
        size: courses.length > 1 ? 'half' : 'wide',
        chart: { x: { label: 'Step', whole: true, min: 0 }, y: logAxis('Relative error', errors), series },
      },
    ]
  })
  if (figures.length === 0) return []
  const note =
    'The distance from a quasi-Newton method’s estimate B to the true Hessian H at its current point: ‖B − H‖ / ‖H‖, in the Frobenius norm. It need not reach 0, since B has only to be right along the steps taken.'
  return [section('hessian', 'Error of the Hessian approximation', [paragraph(note, 'aside'), ...figures])]
}
