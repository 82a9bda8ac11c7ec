/** The problems of Jadotte (1980) and of Frimannslund's Paper V, as CUTEst defines them. */
import { anySize, type ProblemDefinition, type Terms } from './terms'

const CHAIN_WEIGHTS = [
  1.25, 1.4, 2.4, 1.4, 1.75, 1.2, 2.25, 1.2, 1.0, 1.1, 1.5, 1.6, 1.25, 1.25, 1.2, 1.2, 1.4, 0.5, 0.5, 1.25,
  1.8, 0.75, 1.25, 1.4, 1.6, 2.0, 1.0, 1.6, 1.25, 2.75, 1.25, 1.25, 1.25, 3.0, 1.5, 2.0, 1.25, 1.4, 1.8, 1.5,
  2.2, 1.4, 1.5, 1.25, 2.0, 1.5, 1.25, 1.4, 0.6, 1.5,
]

/** Adds weight × (x_i - x_j²)². */
function addParabola(x: Float64Array, sum: Terms, i: number, j: number, weight: number): void {
  sum.square(x[i] - x[j] * x[j], weight)
  sum.slope(i, 1).slope(j, -2 * x[j])
}

/** Mancino's h_i and its slopes, which go into `slopes`. */
function mancinoCoupling(x: Float64Array, i: number, slopes: Float64Array): number {
  let total = 0
  for (let j = 0; j < x.length; j++) {
    if (j === i) continue
    const v = Math.sqrt(x[j] * x[j] + (i + 1) / (j + 1))
    const [sin, cos] = [Math.sin(Math.log(v)), Math.cos(Math.log(v))]
    const [sinCubed, cosCubed] = [sin * sin * sin, cos * cos * cos]
    const wave = sinCubed * sin * sin + cosCubed * cos * cos
    total += v * wave
    slopes[j] = (x[j] / v) * (wave + 5 * sin * cos * (sinCubed - cosCubed))
  }
  return total
}

export const CUTEST_PROBLEMS = {
  nondia: {
    name: 'NONDIA',
    source: 'CUTEst',
    sizes: anySize(10),
    start: () => -1,
    terms(x, sum) {
      sum.square(x[0] - 1).slope(0, 1)
      for (let i = 0; i + 1 < x.length; i++) addParabola(x, sum, 0, i, 100)
    },
  },
  chnrosnb: {
    name: 'Chained Rosenbrock (CHNROSNB)',
    source: 'CUTEst',
    sizes: anySize(10, { most: CHAIN_WEIGHTS.length }),
    start: () => -1,
    terms(x, sum) {
      for (let i = 1; i < x.length; i++) {
        addParabola(x, sum, i - 1, i, 16 * CHAIN_WEIGHTS[i] ** 2)
        sum.square(x[i] - 1).slope(i, 1)
      }
    },
  },
  tridia: {
    name: 'TRIDIA',
    source: 'CUTEst',
    sizes: anySize(10),
    start: () => 1,
    terms(x, sum) {
      sum.square(x[0] - 1).slope(0, 1)
      for (let i = 1; i < x.length; i++) {
        sum.square(2 * x[i] - x[i - 1], i + 1)
        sum.slope(i - 1, -1).slope(i, 2)
      }
    },
  },
  oren: {
    name: "Oren's power function",
    source: 'CUTEst POWER',
    sizes: anySize(20),
    start: () => 1,
    terms(x, sum) {
      sum.square(x.reduce((total, value, i) => total + (i + 1) * value * value, 0))
      x.forEach((value, i) => sum.slope(i, 2 * (i + 1) * value))
    },
  },
  mancino: {
    name: 'MANCINO',
    source: 'CUTEst',
    sizes: anySize(10, { most: 100 }),
    start(i, n) {
      const atOrigin = mancinoCoupling(new Float64Array(n), i, new Float64Array(n))
      return (-14 * n * (atOrigin + (i + 1 - n / 2) ** 3)) / ((14 * n) ** 2 - 36 * (n - 1) ** 2)
    },
    terms(x, sum) {
      const n = x.length
      const slopes = new Float64Array(n)
      for (let i = 0; i < n; i++) {
        sum.square(14 * n * x[i] - (i + 1 - n / 2) ** 3 + mancinoCoupling(x, i, slopes))
        slopes[i] = 14 * n
        slopes.forEach((slope, j) => sum.slope(j, slope))
      }
    },
  },
  extrosnb: {
    name: 'EXTROSNB',
    source: 'CUTEst',
    sizes: anySize(10),
    start: () => -1,
    terms(x, sum) {
      sum.square(x[0] - 1).slope(0, 1)
      for (let i = 1; i < x.length; i++) addParabola(x, sum, i, i - 1, 100)
    },
  },
  dixmaanl: {
    name: 'DIXMAANL',
    source: 'CUTEst',
    sizes: anySize(1500, { multipleOf: 3 }),
    start: () => 2,
    minimum: () => 1,
    terms(x, sum) {
      const n = x.length
      const m = n / 3
      sum.add(1)
      for (let i = 0; i < n; i++) {
        const weight = ((i + 1) / n) ** 2
        sum.square(x[i], weight).slope(i, 1)
        if (i + 1 < n) {
          const next = x[i + 1] + x[i + 1] * x[i + 1]
          sum.square(x[i] * next, 0.26)
          sum.slope(i, next).slope(i + 1, x[i] * (1 + 2 * x[i + 1]))
        }
        if (i < 2 * m) {
          const far = x[i + m]
          sum.square(x[i] * far * far, 0.26)
          sum.slope(i, far * far).slope(i + m, 2 * x[i] * far)
        }
        if (i < m) {
          sum.add(0.26 * weight * x[i] * x[i + 2 * m], 0.26 * weight)
          sum.slope(i, x[i + 2 * m]).slope(i + 2 * m, x[i])
        }
      }
    },
  },
  hilbertb: {
    name: 'HILBERTB',
    source: 'CUTEst',
    sizes: anySize(50, { most: 200 }),
    start: () => -3,
    terms(x, sum) {
      for (let i = 0; i < x.length; i++) {
        sum.square(x[i], 5 + 0.5 / (2 * i + 1)).slope(i, 1)
        for (let j = 0; j < i; j++) {
          sum.add((x[i] * x[j]) / (i + j + 1), 1 / (i + j + 1))
          sum.slope(i, x[j]).slope(j, x[i])
        }
      }
    },
  },
} satisfies Record<string, ProblemDefinition>
