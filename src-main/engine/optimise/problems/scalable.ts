/** Moré, Garbow and Hillstrom's problems of any size. */
import { addValley } from './small'
import { anySize, mgh, type ProblemDefinition, type Terms } from './terms'

/** Adds a residual's derivatives with respect to the two neighbours of variable i, where they exist. */
function slopeInNeighbours(sum: Terms, i: number, n: number, before: number, after: number): void {
  if (i > 0) sum.slope(i - 1, before)
  if (i + 1 < n) sum.slope(i + 1, after)
}

/** x_i, or 0 if i is out of range. */
function padded(x: Float64Array, i: number): number {
  return i >= 0 && i < x.length ? x[i] : 0
}

export const SCALABLE_PROBLEMS = {
  'extended-rosenbrock': {
    name: 'Extended Rosenbrock',
    source: mgh(21),
    sizes: anySize(10, { multipleOf: 2 }),
    start: (i) => (i % 2 ? 1 : -1.2),
    terms(x, sum) {
      for (let i = 0; i < x.length; i += 2) addValley(x, sum, i)
    },
  },
  'extended-powell': {
    name: 'Extended Powell singular',
    source: mgh(22),
    sizes: anySize(8, { multipleOf: 4 }),
    start: (i) => [3, -1, 0, 1][i % 4],
    terms(x, sum) {
      for (let i = 0; i < x.length; i += 4) {
        const middle = x[i + 1] - 2 * x[i + 2]
        const ends = x[i] - x[i + 3]
        sum.square(x[i] + 10 * x[i + 1])
        sum.slope(i, 1).slope(i + 1, 10)
        sum.square(x[i + 2] - x[i + 3], 5)
        sum.slope(i + 2, 1).slope(i + 3, -1)
        sum.square(middle * middle)
        sum.slope(i + 1, 2 * middle).slope(i + 2, -4 * middle)
        sum.square(ends * ends, 10)
        sum.slope(i, 2 * ends).slope(i + 3, -2 * ends)
      }
    },
  },
  'variably-dimensioned': {
    name: 'Variably dimensioned',
    source: mgh(25),
    sizes: anySize(4),
    start: (i, n) => 1 - (i + 1) / n,
    terms(x, sum) {
      let s = 0
      for (let i = 0; i < x.length; i++) {
        sum.square(x[i] - 1).slope(i, 1)
        s += (i + 1) * (x[i] - 1)
      }
      sum.add(s * s + s ** 4, 2 * s + 4 * s ** 3)
      for (let i = 0; i < x.length; i++) sum.slope(i, i + 1)
    },
  },
  'boundary-value': {
    name: 'Discrete boundary value',
    source: mgh(28),
    sizes: anySize(5),
    start: (i, n) => ((i + 1) / (n + 1)) * ((i + 1) / (n + 1) - 1),
    terms(x, sum) {
      const h = 1 / (x.length + 1)
      for (let i = 0; i < x.length; i++) {
        const u = x[i] + (i + 1) * h + 1
        sum.square(2 * x[i] - padded(x, i - 1) - padded(x, i + 1) + (h * h * u * u * u) / 2)
        slopeInNeighbours(sum.slope(i, 2 + 1.5 * h * h * u * u), i, x.length, -1, -1)
      }
    },
  },
  'broyden-tridiagonal': {
    name: 'Broyden tridiagonal',
    source: mgh(30),
    sizes: anySize(8),
    start: () => -1,
    terms(x, sum) {
      for (let i = 0; i < x.length; i++) {
        sum.square((3 - 2 * x[i]) * x[i] - padded(x, i - 1) - 2 * padded(x, i + 1) + 1)
        slopeInNeighbours(sum.slope(i, 3 - 4 * x[i]), i, x.length, -1, -2)
      }
    },
  },
  'broyden-banded': {
    name: 'Broyden banded',
    source: mgh(31),
    sizes: anySize(8),
    start: () => -1,
    terms(x, sum) {
      for (let i = 0; i < x.length; i++) {
        const first = Math.max(0, i - 5)
        const last = Math.min(x.length - 1, i + 1)
        let residual = x[i] * (2 + 5 * x[i] * x[i]) + 1
        for (let j = first; j <= last; j++) if (j !== i) residual -= x[j] * (1 + x[j])
        sum.square(residual)
        for (let j = first; j <= last; j++) sum.slope(j, j === i ? 2 + 15 * x[i] * x[i] : -1 - 2 * x[j])
      }
    },
  },
  'penalty-1': {
    name: 'Penalty I',
    source: mgh(23),
    sizes: anySize(1000),
    start: (i) => i + 1,
    minimum: (n) => (n === 1000 ? 0.00968618 : null),
    terms(x, sum) {
      x.forEach((value, i) => sum.square(value - 1, 1e-5).slope(i, 1))
      sum.square(x.reduce((total, value) => total + value * value, -0.25))
      x.forEach((value, i) => sum.slope(i, 2 * value))
    },
  },
  'penalty-2': {
    name: 'Penalty II',
    source: mgh(24),
    sizes: anySize(50, { most: 200 }),
    start: () => 0.5,
    minimum: (n) => (n === 50 ? 4.2961 : null),
    terms(x, sum) {
      const n = x.length
      sum.square(x[0] - 0.2).slope(0, 1)
      for (let i = 1; i < n; i++) {
        const [previous, current] = [Math.exp(x[i - 1] / 10), Math.exp(x[i] / 10)]
        sum.square(current + previous - Math.exp((i + 1) / 10) - Math.exp(i / 10), 1e-5)
        sum.slope(i - 1, previous / 10).slope(i, current / 10)
        sum.square(current - Math.exp(-0.1), 1e-5).slope(i, current / 10)
      }
      sum.square(x.reduce((total, value, i) => total + (n - i) * value * value, -1))
      x.forEach((value, i) => sum.slope(i, 2 * (n - i) * value))
    },
  },
} satisfies Record<string, ProblemDefinition>
