/** The problems of one fixed size. */
import { mgh, startingAt, type ProblemDefinition, type Terms } from './terms'

/** Rosenbrock's valley in variables i and i + 1. */
export function addValley(x: Float64Array, sum: Terms, i: number, steepness = 100): void {
  sum
    .square(x[i + 1] - x[i] * x[i], steepness)
    .slope(i, -2 * x[i])
    .slope(i + 1, 1)
  sum.square(1 - x[i]).slope(i, -1)
}

/** Where the road, the pipeline and the cable start, and what a kilometre of each costs. */
const FARM_LINKS = [
  [0, 0, 9000],
  [0, 100, 8000],
  [150, 50, 7000],
]

export const SMALL_PROBLEMS = {
  rosenbrock: {
    name: 'Rosenbrock',
    source: mgh(1),
    ...startingAt(-1.2, 1),
    terms: (x, sum) => addValley(x, sum, 0),
  },
  'powell-badly-scaled': {
    name: 'Powell badly scaled',
    source: mgh(3),
    ...startingAt(0, 1),
    terms([a, b], sum) {
      sum
        .square(1e4 * a * b - 1)
        .slope(0, 1e4 * b)
        .slope(1, 1e4 * a)
      const [decayA, decayB] = [Math.exp(-a), Math.exp(-b)]
      sum
        .square(decayA + decayB - 1.0001)
        .slope(0, -decayA)
        .slope(1, -decayB)
    },
  },
  'brown-badly-scaled': {
    name: 'Brown badly scaled',
    source: mgh(4),
    ...startingAt(1, 1),
    terms([a, b], sum) {
      sum.square(a - 1e6).slope(0, 1)
      sum.square(b - 2e-6).slope(1, 1)
      sum
        .square(a * b - 2)
        .slope(0, b)
        .slope(1, a)
    },
  },
  beale: {
    name: 'Beale',
    source: mgh(5),
    ...startingAt(1, 1),
    terms([a, b], sum) {
      for (const [k, observed] of [1.5, 2.25, 2.625].entries()) {
        const rest = 1 - b ** (k + 1)
        sum
          .square(observed - a * rest)
          .slope(0, -rest)
          .slope(1, a * (k + 1) * b ** k)
      }
    },
  },
  'helical-valley': {
    name: 'Helical valley',
    source: mgh(7),
    ...startingAt(-1, 0, 0),
    terms([a, b, c], sum) {
      const onAxis = b >= 0 ? 0.25 : -0.25
      const turns = a === 0 ? onAxis : Math.atan(b / a) / (2 * Math.PI) + (a < 0 ? 0.5 : 0)
      const radius = Math.sqrt(a * a + b * b)
      const twist = 5 / (Math.PI * radius * radius)
      sum
        .square(c - 10 * turns, 100)
        .slope(0, twist * b)
        .slope(1, -twist * a)
        .slope(2, 1)
      sum
        .square(radius - 1, 100)
        .slope(0, a / radius)
        .slope(1, b / radius)
      sum.square(c).slope(2, 1)
    },
  },
  wood: {
    name: 'Wood',
    source: mgh(14),
    ...startingAt(-3, -1, -3, -1),
    terms(x, sum) {
      addValley(x, sum, 0)
      addValley(x, sum, 2, 90)
      sum
        .square(x[1] + x[3] - 2, 10)
        .slope(1, 1)
        .slope(3, 1)
      sum
        .square(x[1] - x[3], 0.1)
        .slope(1, 1)
        .slope(3, -1)
    },
  },
  'biggs-exp6': {
    name: 'Biggs EXP6',
    source: mgh(18),
    ...startingAt(1, 2, 1, 1, 1, 1),
    terms(x, sum) {
      for (let i = 1; i <= 13; i++) {
        const t = i / 10
        const observed = Math.exp(-t) - 5 * Math.exp(-10 * t) + 3 * Math.exp(-4 * t)
        const [a, b, c] = [Math.exp(-t * x[0]), Math.exp(-t * x[1]), Math.exp(-t * x[4])]
        sum.square(x[2] * a - x[3] * b + x[5] * c - observed)
        sum.slope(0, -t * x[2] * a).slope(1, t * x[3] * b)
        sum.slope(2, a).slope(3, -b)
        sum.slope(4, -t * x[5] * c).slope(5, c)
      }
    },
  },
  farm: {
    name: 'Siting a farm',
    source: 'Frimannslund (2006), equation 2.2',
    ...startingAt(50, 50),
    minimum: () => 1820705.6,
    terms([a, b], sum) {
      for (const [east, north, cost] of FARM_LINKS) {
        const distance = Math.hypot(a - east, b - north)
        sum.add(cost * distance, distance > 0 ? cost / distance : 0)
        sum.slope(0, a - east).slope(1, b - north)
      }
    },
  },
  exercise: {
    name: 'Quartic valley',
    source: 'A quasi-Newton exercise: (x − 3y)² + x⁴',
    ...startingAt(10, 10),
    terms([a, b], sum) {
      sum
        .square(a - 3 * b)
        .slope(0, 1)
        .slope(1, -3)
      sum.square(a * a).slope(0, 2 * a)
    },
  },
} satisfies Record<string, ProblemDefinition>
