import { norm } from '@main/engine/optimise/vectors'
import { Ldl, modifiedLdl } from '@main/engine/optimise/gradient/ldl'
import { ballStep, cubeStep, shiftedStep } from '@main/engine/optimise/gradient/trust-steps'
import { Objective } from '@main/engine/optimise/objective'
import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import { findMethod } from '@main/engine/optimise/registry'
import { expect, test } from 'vitest'
import { A, dot, expectNear, follow, MINIMUM, minus, quadratic, size, times, TRIDIAGONAL } from './support'

const rows = (matrix) => matrix.map((row) => Float64Array.from(row))
const INDEFINITE = rows([
  [1, 3, 0],
  [3, -2, 1],
  [0, 1, 4],
])
const g = Float64Array.of(1, -2, 0.5)
const model = (p) => dot(g, p) + 0.5 * dot(p, times(INDEFINITE, p))

test('Newton ends a quadratic in one step', () => {
  const run = optimise(quadratic, { method: 'newton' })
  expect(run).toMatchObject({ reason: 'converged', steps: 1, evaluations: 2 })
  expectNear(run.x, MINIMUM, 1e-14)
})

test.for(['newton', 'newton-fd', 'newton-shift', 'newton-trust'])('%s leaves a saddle', (method) => {
  const value = ([x, y]) => x * x - y * y + y ** 4 / 2
  for (const start of [
    [0, 0],
    [3, 0],
  ]) {
    const run = optimise({ start, value, gradient: ([x, y]) => [2 * x, 2 * y ** 3 - 2 * y] }, { method })
    expect(run).toMatchObject({ reason: 'converged', f: expect.closeTo(-0.5, 10) })
  }
})

test('the modified factors leave a definite matrix alone, and give a downhill step for any other', () => {
  expectNear(modifiedLdl(rows(A)).solve(Float64Array.from(times(A, MINIMUM))), MINIMUM, 1e-14)
  expect(new Ldl(INDEFINITE).isDefinite).toBe(false)
  for (const matrix of [
    INDEFINITE,
    rows([
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]),
  ])
    expect(dot(modifiedLdl(matrix).solve(g), g)).toBeGreaterThan(0)
})

test('differences give a tridiagonal Hessian from three gradients', () => {
  const objective = new Objective({ ...quadratic, pattern: TRIDIAGONAL })
  const { start } = objective
  expectNear(objective.hessian(start, Float64Array.from(quadratic.gradient(start)), true), A, 1e-6)
  expect(objective.counts).toEqual({ evaluations: 0, gradients: 3, hessians: 0, hessianProducts: 0 })
})

test.for([0.01, 1, 100])('within a radius of %d, a shifted step solves a definite system', (radius) => {
  for (const solve of [shiftedStep, ballStep]) {
    const p = solve(INDEFINITE, g, radius)
    expect(norm(p)).toBeLessThanOrEqual(radius)
    const rest = minus(
      g.map((entry) => -entry),
      times(INDEFINITE, p),
    )
    const shift = dot(rest, p) / dot(p, p)
    expectNear(
      rest,
      p.map((entry) => shift * entry),
    )
    expect(new Ldl(INDEFINITE.map((row, i) => row.with(i, row[i] + shift))).isDefinite).toBe(true)
  }
  const [inBall, inCube] = [ballStep, cubeStep].map((solve) => solve(INDEFINITE, g, radius))
  expect(norm(inBall)).toBeGreaterThan(0.9 * radius)
  expect(Math.max(...inCube.map(Math.abs))).toBe(radius)
  expect(model(inCube)).toBeLessThan(model(inBall))
})

test.for(['2', 'max'])(
  'in the %s-norm, a quadratic gives a ratio of 1 and the radius doubles',
  (trustNorm) => {
    const search = findMethod('newton-trust').create(new Objective(quadratic), { trustNorm })
    for (const radius of [1, 2, 4]) {
      const before = search.x
      expect(search.radius).toBe(radius)
      search.step()
      const step = minus(search.x, before)
      expect(trustNorm === 'max' ? Math.max(...step.map(Math.abs)) : size(step)).toBeLessThan(radius + 1e-12)
      expect(search.ratio).toBeCloseTo(1, 10)
    }
  },
)

test.for([
  ['strong-wolfe', ({ gain, slope }) => gain >= 1e-4 && Math.abs(slope) <= 0.5],
  ['wolfe', ({ gain, slope }) => gain >= 1e-4 && slope <= 0.5],
  ['backtracking', ({ gain }) => gain >= 1e-4],
  ['goldstein', ({ gain }) => gain >= 0.25 && gain <= 0.75],
  ['exact', ({ slope }) => Math.abs(slope) < 1e-8],
])('every step of the %s search meets its conditions', ([lineSearch, holds]) => {
  const options = { method: 'bfgs', lineSearch, slopeShare: 0.5, target: 1e-6, stepScale: 20 }
  const { moves, reason } = follow(testProblem('rosenbrock'), options)
  expect(reason).toBe('target')
  expect(moves.length).toBeGreaterThan(5)
  for (const { from, to, s } of moves) {
    const promised = dot(from.g, s)
    expect({ gain: (to.f - from.f) / promised, slope: dot(to.g, s) / promised }).toSatisfy(holds)
  }
})
