import { scaled } from '@main/engine/optimise/vectors'
import { threeTerm } from '@main/engine/optimise/gradient/conjugate-restarts'
import { LineSearchMethod } from '@main/engine/optimise/gradient/line-search-method'
import { GRADIENT_METHODS } from '@main/engine/optimise/registry'
import { Objective } from '@main/engine/optimise/objective'
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { againstScipy, SCIPY_PEERS } from '../support/gradient-counts'
import { A, dot, expectNear, follow, MINIMUM, N, quadratic, quartic, size, times } from './support'

const exact = { lineSearch: 'exact', mostSteps: N }
const CONJUGATE = GRADIENT_METHODS.map(({ id }) => id).filter((id) => id.startsWith('cg-'))

test.for([...CONJUGATE, 'lbfgs-published', 'limited-dfp'])(
  '%s ends a quadratic in n exact steps',
  (method) => {
    const { x, path } = follow(quadratic, { method, ...exact })
    expectNear(x, MINIMUM)
    if (method !== 'cg-preconditioned') expectNear(path, follow(quadratic, { method: 'bfgs', ...exact }).path)
  },
)

test("steepest descent gains at least what Kantorovich's bound promises, and little more", () => {
  const eigenvalues = new EigenvalueDecomposition(A).realEigenvalues
  const condition = Math.max(...eigenvalues) / Math.min(...eigenvalues)
  const bound = ((condition - 1) / (condition + 1)) ** 2
  const { moves } = follow(quadratic, { method: 'steepest-descent', lineSearch: 'exact', mostSteps: 30 })
  for (const { from, to } of moves) expect(to.f / from.f).toBeLessThanOrEqual(bound)
  expect(moves[29].to.f / moves[29].from.f).toBeGreaterThan(0.9 * bound)
})

test('preconditioned by the inverse Hessian, CG takes one step', () => {
  const H = inverse(new Matrix(A)).to2DArray()
  const run = follow(quadratic, { method: 'cg-preconditioned', preconditioner: (v) => times(H, v), ...exact })
  expect(run).toMatchObject({ reason: 'converged', steps: 1 })
})

test("Beale's three terms end a quadratic from any downhill direction", () => {
  const askew = (objective, options) => {
    const rule = threeTerm(false)(objective, options)
    const direction = (gradient) =>
      scaled(
        -1,
        gradient.map((entry, i) => entry * (i % 3)),
      )
    return {
      nextDirection: (point, last) =>
        last ? rule.nextDirection(point, last) : { direction: direction(point.gradient) },
    }
  }
  const search = new LineSearchMethod(new Objective(quadratic), exact, askew, 0.1)
  for (let k = 0; k < N; k++) search.step()
  expectNear(search.x, MINIMUM)
})

test("Shanno's directions are downhill after loose searches, so it never falls back on the gradient", () => {
  const { moves, reason } = follow(quartic, { method: 'cg-shanno', slopeShare: 0.9 })
  expect(reason).toBe('converged')
  for (const { from, s } of moves.slice(1))
    expect(-dot(s, from.g)).toBeLessThan(0.99999 * size(s) * size(from.g))
})

test.for([
  ['lbfgs-published', 'bfgs'],
  ['lbfgs', 'bfgs'],
  ['limited-dfp', 'dfp'],
])('%s is %s until its memory is full', ([limited, full]) => {
  const pathOf = (method) => follow(quartic, { method, memory: 4, initialScaling: false, mostSteps: 7 }).path
  expectNear(pathOf(limited).slice(0, 6), pathOf(full).slice(0, 6))
  expect(() => expectNear(pathOf(limited), pathOf(full))).toThrow()
})

test('truncated Newton meets its residual, from exact products or differenced ones', () => {
  for (const problem of [quadratic, { ...quadratic, hessianProduct: undefined }]) {
    const { moves, reason, hessianProducts } = follow(problem, { method: 'truncated-newton' })
    expect(reason).toBe('converged')
    expect(hessianProducts > 0).toBe(problem === quadratic)
    expect(moves.length).toBeGreaterThan(3)
    // On a quadratic, the residual of a step is the next gradient.
    moves.forEach(({ from, to }, k) =>
      expect(size(to.g) / size(from.g)).toBeLessThanOrEqual(Math.min(1 / (k + 1), size(from.g))),
    )
  }
})

test('the hybrid is L-BFGS with no CG steps, and truncated Newton with no memory', () => {
  const pathOf = (method, options) => follow(quartic, { method, ...options }).path
  expectNear(pathOf('hybrid-lbfgs-tn', { mostSolverSteps: 0 }), pathOf('lbfgs-published', { memory: 3 }))
  expectNear(pathOf('hybrid-lbfgs-tn', { memory: 0, forcing: 'dembo-steihaug' }), pathOf('truncated-newton'))
  expect(pathOf('hybrid-lbfgs-tn').length).toBeLessThan(pathOf('lbfgs-published', { memory: 3 }).length)
})

test.for(Object.keys(SCIPY_PEERS))("%s needs at most 1.1 of SciPy's calls", (method) => {
  expect(againstScipy(method, 2).ratio).toBeLessThanOrEqual(1.1)
})
