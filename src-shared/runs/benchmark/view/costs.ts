/** The four ways in which Paper V prices derivatives, in values of the function (its Table 4.1). */
import type { ProblemResult, Cost } from '../schema'
import { paragraph, section } from '../../../views/nodes'
import { finiteOrNull, meanCosts, medianCost } from './counts'
import { convergenceChart } from './curves'
import type { Figure, Section, Table } from '../../../views/tree'

interface Pricing {
  isAutomatic: boolean
  isCompressed: boolean
}

const PRICINGS: Pricing[] = [false, true].flatMap((isAutomatic) =>
  [true, false].map((isCompressed) => ({ isAutomatic, isCompressed })),
)

function priceOf(spending: Cost, n: number, { isAutomatic, isCompressed }: Pricing): number {
  const [perGradient, perProduct] = isAutomatic ? [5, 12] : [n, n + 1]
  const products = isCompressed ? spending.compressedProducts : spending.products
  return spending.evaluations + perGradient * spending.gradients + perProduct * products
}

const derivatives = ({ isAutomatic }: Pricing): string =>
  isAutomatic ? 'Automatic derivatives' : 'By differences'

function costTable(courses: ProblemResult[]): Table {
  const [{ entries, n }] = courses
  const costs = PRICINGS.map((pricing) =>
    courses.length > 1
      ? meanCosts(courses, (spending, size) => priceOf(spending, size, pricing))
      : entries.map((entry) => medianCost(entry, (spending) => priceOf(spending, n, pricing))),
  )
  return {
    kind: 'table',
    id: 'costs',
    title: 'Cost of reaching the minimum, in values',
    caption:
      courses.length > 1
        ? 'Geometric means over the problems that every method solved.'
        : 'For the median runs that reached it.',
    columns: [
      { title: 'Method' },
      ...PRICINGS.map((pricing, k) => ({
        title: `${k + 1}: ${pricing.isCompressed ? 'compressed' : 'plain'}`,
        group: derivatives(pricing),
        decimals: 0,
      })),
    ],
    rows: entries.map(({ name }, position) => [
      name,
      ...costs.map((column) => finiteOrNull(column[position])),
    ]),
  }
}

function costFigures(course: ProblemResult): Figure[] {
  const compressionMatters = course.entries.some(({ curve }) =>
    curve.some(({ products, compressedProducts }) => compressedProducts < products),
  )
  return PRICINGS.flatMap((pricing, k): Figure[] => {
    if (pricing.isCompressed && !compressionMatters) return []
    const cases = compressionMatters ? `Case ${k + 1}` : `Cases ${k} and ${k + 1}`
    const chart = convergenceChart(course, {
      label: 'Cost, in values',
      of: (spending) => priceOf(spending, course.n, pricing),
    })
    const title = `${cases}: ${derivatives(pricing).toLowerCase()}${pricing.isCompressed ? ', compressed Hessian' : ''}`
    return [{ kind: 'figure', id: `cost-case-${k + 1}`, title, size: 'half', chart }]
  })
}

/** None if no method used a derivative, since every price is then the count of values. */
export function costSection(courses: ProblemResult[]): Section[] {
  const trials = courses.flatMap(({ entries }) => entries.flatMap((entry) => entry.trials))
  if (trials.every(({ gradients }) => gradients === 0)) return []
  return [
    section('costs', 'Paper V’s cost weightings', [
      paragraph(
        'By differences, a gradient costs n values and a product n + 1. With automatic derivatives they cost 5 and 12. With a compressed Hessian, the products at one point are free once they have given the whole sparse matrix.',
        'aside',
      ),
      costTable(courses),
      ...(courses.length === 1 ? costFigures(courses[0]) : []),
    ]),
  ]
}
