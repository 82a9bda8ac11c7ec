import { optimise } from '@main/engine/optimise/optimise'
import { expect } from 'vitest'

export const dot = (u, v) => Array.from(u).reduce((sum, entry, i) => sum + entry * v[i], 0)
export const minus = (u, v) => Array.from(u, (entry, i) => entry - v[i])
export const times = (matrix, v) => Array.from(matrix, (row) => dot(row, v))
export const size = (v) => Math.sqrt(dot(v, v))

/** Equal to within this share of the expected size. */
export function expectNear(actual, expected, share = 1e-7) {
  const [u, v] = [actual, expected].map((list) =>
    Array.from(list).flatMap((entry) => (entry.length ? [...entry] : entry)),
  )
  expect(u).toHaveLength(v.length)
  expect(size(minus(u, v))).toBeLessThanOrEqual(share * size(v))
}

export const N = 6
export const TRIDIAGONAL = Array.from({ length: N }, (_, i) => (i > 0 ? [i - 1] : []))
export const A = Array.from({ length: N }, (_, i) =>
  Array.from({ length: N }, (_, j) => (i === j ? 2 + i * i : Math.abs(i - j) === 1 ? -1 : 0)),
)
export const MINIMUM = [1, -2, 3, 0.5, -1, 2]

export const quadratic = {
  start: [5, 4, -3, 2, 7, -6],
  value: (x) => 0.5 * dot(minus(x, MINIMUM), times(A, minus(x, MINIMUM))),
  gradient: (x) => times(A, minus(x, MINIMUM)),
  hessian: () => A,
  hessianProduct: (_, v) => times(A, v),
}

/** Convex, not quadratic, and with a tridiagonal Hessian. */
export const quartic = {
  start: quadratic.start,
  value: (x) => quadratic.value(x) + 0.1 * x.reduce((sum, entry) => sum + entry ** 4, 0),
  gradient: (x) => quadratic.gradient(x).map((entry, i) => entry + 0.4 * x[i] ** 3),
}

/** A run's result, its points, and its moves with the estimate of the Hessian after each. */
export function follow(problem, options) {
  const points = []
  const onStep = ({ x, f, inspect }) => points.push({ x, f, g: problem.gradient(x), B: inspect().hessian })
  const result = optimise(problem, { ...options, onStep })
  const moves = points.slice(1).map((to, k) => {
    const from = points[k]
    return { from, to, s: minus(to.x, from.x), y: minus(to.g, from.g), B: to.B }
  })
  return { ...result, path: points.map(({ x }) => x), moves }
}
