import { minimise } from '@main/engine/optimise/driver'
import { SeededQuasiNewton } from '@main/engine/optimise/seeded-quasi-newton'
import { expect, test } from 'vitest'

function rosenbrock([x, y], gradient = []) {
  gradient[0] = -400 * x * (y - x * x) - 2 * (1 - x)
  gradient[1] = 200 * (y - x * x)
  return 100 * (y - x * x) ** 2 + (1 - x) ** 2
}
const start = Float64Array.of(-1.2, 1)
const near = (...values) => values.map((value) => expect.closeTo(value, 4))

const seeded = (evaluate, lower, upper) => ({
  evaluate,
  lower: Float64Array.from(lower),
  upper: Float64Array.from(upper),
  accuracy: () => 0,
  reseed() {},
  factorSeed() {},
  solveSeed: (vector) => vector.set(vector.map((entry) => entry / 200)),
  longestStep: () => Infinity,
})

test.for([
  ['the seeded method', () => new SeededQuasiNewton(seeded(rosenbrock, [-9, -9], [9, 9]), start, 1e-16)],
])("%s finds the bottom of Rosenbrock's valley", ([, make]) => {
  const method = make()
  expect(minimise(method, { maxSteps: 2000 })).toBe('converged')
  expect([...method.x]).toEqual(near(1, 1))
})

test('the seeded method stops on a bound, at the best point along it', () => {
  const method = new SeededQuasiNewton(seeded(rosenbrock, [-9, -9], [0.5, 9]), start, 1e-16)
  expect(minimise(method, { maxSteps: 2000 })).toBe('converged')
  expect([...method.x]).toEqual([0.5, expect.closeTo(0.25, 6)])
})

test('every method steps back from infeasible points, and names an infeasible start', () => {
  const barrier = ([x], gradient = []) => {
    gradient[0] = 1000 - 1 / x
    return x > 0 ? 1000 * x - Math.log(x) : Infinity
  }
  const makers = [(x) => new SeededQuasiNewton(seeded(barrier, [-Infinity], [Infinity]), x, 1e-12)]
  for (const make of makers) {
    const method = make(Float64Array.of(0.5))
    expect(minimise(method, { maxSteps: 2000 })).toBe('converged')
    expect(method.x[0]).toBeCloseTo(0.001, 6)
    expect(minimise(make(Float64Array.of(-1)), { maxSteps: 10 })).toBe('infeasible-start')
  }
})
