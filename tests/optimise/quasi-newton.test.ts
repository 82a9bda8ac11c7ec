import { Ldl } from '@main/engine/optimise/gradient/ldl'
import { tointUpdate } from '@main/engine/optimise/gradient/sparse-updates'
import { completePattern } from '@main/engine/optimise/problem'
import { expect, test } from 'vitest'
import { A, dot, expectNear, follow, MINIMUM, N, quadratic, quartic, times, TRIDIAGONAL } from './support'

const exact = { lineSearch: 'exact', mostSteps: N }
const transpose = (B) => B.map((_, j) => B.map((row) => row[j]))
const sparse = { ...quartic, pattern: TRIDIAGONAL }
const SYMMETRIC = [
  'bfgs',
  'dfp',
  'broyden-family',
  'self-scaling',
  'sr1',
  'greenstadt',
  'sparse-psb',
  'sparse-bfgs',
]

test.for([...SYMMETRIC, 'broyden-good', 'schubert'])('%s meets the secant equation', (method) => {
  const { moves } = follow(sparse, { method, mostSteps: 8 })
  expect(moves).toHaveLength(8)
  for (const { B, s, y } of moves) expectNear(times(B, s), y)
})

test.for(SYMMETRIC)('%s stays symmetric', (method) => {
  const { B } = follow(sparse, { method, mostSteps: 8 }).moves[7]
  expectNear(transpose(B), B)
})

test.for([
  { method: 'bfgs' },
  { method: 'dfp' },
  { method: 'broyden-family' },
  { method: 'broyden-family', beta: 3 },
])(
  '%o stays definite, and ends a quadratic in n exact steps with its Hessian, by the same path',
  (options) => {
    for (const { B } of follow(quartic, options).moves) expect(new Ldl(B).isDefinite).toBe(true)
    const { x, moves, path } = follow(quadratic, { ...options, ...exact })
    expectNear(x, MINIMUM)
    expectNear(moves[N - 1].B, A)
    expectNear(path, follow(quadratic, { method: 'cg-fletcher-reeves', ...exact }).path)
  },
)

test('the Broyden family runs from DFP to BFGS', () => {
  const pathOf = (options) => follow(quartic, { slopeShare: 0.9, mostSteps: 6, ...options }).path
  expectNear(pathOf({ method: 'broyden-family', beta: 0 }), pathOf({ method: 'dfp' }))
  expectNear(pathOf({ method: 'broyden-family', beta: 1 }), pathOf({ method: 'bfgs' }))
  expect(pathOf({ method: 'dfp' })).not.toEqual(pathOf({ method: 'bfgs' }))
})

test.for(['sr1', 'sr1-trust'])(
  '%s has the Hessian of a quadratic after n steps, with no exact search',
  (method) => {
    expectNear(follow(quadratic, { method, initialScaling: false, mostSteps: N }).moves[N - 1].B, A)
  },
)

test('sr1-trust meets the secant equation of each step that it takes', () => {
  const taken = follow(quartic, { method: 'sr1-trust', mostSteps: 12 }).moves.filter(({ s }) => dot(s, s) > 0)
  expect(taken.length).toBeGreaterThan(5)
  for (const { B, s, y } of taken) expectNear(times(B, s), y)
})

test("Broyden's good update changes nothing across its step", () => {
  const [{ B: before }, { B, s }] = follow(quartic, { method: 'broyden-good', mostSteps: 2 }).moves
  const across = [s[1], -s[0], 0, 0, s[5], -s[4]]
  expectNear(times(B, across), times(before, across))
})

test.for(['schubert', 'sparse-psb', 'sparse-bfgs'])('%s keeps to the pattern', (method) => {
  const { B } = follow(sparse, { method, mostSteps: 8 }).moves[7]
  const nonzeros = (matrix) => matrix.map((row) => Array.from(row, Boolean))
  expect(nonzeros(B)).toEqual(nonzeros(A))
})

test('with no zeros, sparse BFGS is BFGS and sparse PSB is PSB', () => {
  const last = (method) => follow(quartic, { method, mostSteps: 8 }).moves[7].B
  expectNear(last('sparse-bfgs'), last('bfgs'))

  const [{ B: before }, { B, s, y }] = follow(quartic, { method: 'sparse-psb', mostSteps: 2 }).moves
  const r = times(before, s).map((entry, i) => y[i] - entry)
  const change = (i, j) => (r[i] * s[j] + s[i] * r[j] - (dot(r, s) * s[i] * s[j]) / dot(s, s)) / dot(s, s)
  expectNear(
    B,
    before.map((row, i) => row.map((entry, j) => entry + change(i, j))),
  )
})

test("Toint's update leaves alone a row that sees none of the step", () => {
  const B = A.map((row) => Float64Array.from(row))
  const [s, y] = [Float64Array.of(1, 2, 0, 0, 0, 0), Float64Array.of(3, 1, 4, 0, 0, 0)]
  tointUpdate(B, { s, y }, completePattern(TRIDIAGONAL))
  expectNear(times(B, s), y)
  expect([...B[5]]).toEqual(A[5])
})
