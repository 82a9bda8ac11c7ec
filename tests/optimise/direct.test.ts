import { detectCovariation, DIRECT_METHODS } from '@main/engine/optimise/direct'
import { elementsOf, planCurvature } from '@main/engine/optimise/direct/curvature-plan'
import { eigen, multiply, transpose } from '@main/engine/optimise/matrices'
import { usualSteps } from '@main/engine/optimise/direct/options'
import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import { dot } from '@main/engine/optimise/vectors'
import { RandomStream } from '@main/engine/numerics/random'
import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { geometricMean } from '../benchmarks/measure'
import reference from '../fixtures/optimisers.json'
import { countOf, medianCount, rowsOf, RULES } from '../support/direct-counts'

const ids = DIRECT_METHODS.map(({ id }) => id)
const near = (rows, digits = 6) =>
  rows.map((row) => Array.from(row, (entry) => expect.closeTo(entry, digits)))
const plain = (rows) => rows.map((row) => [...row])
const matrixOf = (n, entry) =>
  Array.from({ length: n }, (_, i) => Float64Array.from({ length: n }, (_, j) => entry(i, j)))
const quadratic = (H) => (x) => H.reduce((sum, row, i) => sum + (x[i] * dot(row, x)) / 2, 0)
const tridiagonal = matrixOf(8, (i, j) => (i === j ? 4 + i : Math.abs(i - j) === 1 ? Math.cos(i + j) : 0))
const patternOf = (H) => H.map((row) => [...row.keys()].filter((j) => row[j] !== 0))

function randomBasis(n, seed) {
  const random = new RandomStream(seed, 0)
  const square = matrixOf(n, () => random.normal())
  return eigen(multiply(square, transpose(square))).directions
}

function statesOf(problem, options) {
  const states = []
  optimise(problem, { ...options, onStep: (state) => states.push({ ...state, ...state.inspect() }) })
  return states
}

describe.for(ids)('%s', (method) => {
  test('finds the minimum of a quadratic, in one variable or several', () => {
    for (const start of [[3], [1, -2, 0, 4]]) {
      const H = matrixOf(start.length, (i, j) => tridiagonal[i][j])
      const result = optimise(
        { start, value: (x) => 7 + quadratic(H)(x.map((entry) => entry - 2)) },
        { method },
      )
      expect(result.reason).toBe('converged')
      expect([[...result.x]]).toEqual(near([start.map(() => 2)], 5))
    }
  })

  test('steps back from infeasible points, and takes neither a wall nor an endless slope for a minimum', () => {
    const run = (value, start) => optimise({ start, value }, { method, mostEvaluations: 4000 })
    const barrier = run(([x]) => 1000 * x - Math.log(x), [0.5])
    expect(barrier).toMatchObject({ reason: 'converged', x: { 0: expect.closeTo(0.001, 6) } })
    expect(run(([x, y]) => (x > 0.1 ? x + y * y : NaN), [1, 1]).reason).not.toBe('converged')
    expect(run(([x, y]) => -x + y * y, [1, 1]).reason).not.toBe('converged')
    expect(run(() => NaN, [1, 1]).reason).toBe('infeasible-start')
  })
})

test('coordinate search looks all round before it moves, and never climbs', () => {
  const states = statesOf(testProblem('wood'), { method: 'coordinate', mostSteps: 100 })
  states.slice(1).forEach(({ f, evaluations }, k) => {
    expect(f).toBeLessThanOrEqual(states[k].f)
    expect(evaluations - states[k].evaluations).toBe(8)
  })
  expect(states.at(-1).f).toBeLessThan(states[0].f / 1000)
})

test("compass search is within 3% of Table 1.1 where the table's steps are known", () => {
  for (const row of rowsOf('paperI-1.1')) {
    if (['helical-valley', 'extended-powell'].includes(row.problem)) continue
    const { evaluations } = optimise(testProblem(row.problem, row), { method: 'compass', target: 1e-5 })
    expect(Math.abs(evaluations / row.compassEvaluations - 1)).toBeLessThan(0.03)
  }
})

test('compass search in lockstep walks through Table 2.1', () => {
  // The table tries north before east.
  const { value } = testProblem('farm')
  const problem = { start: [50, 50], value: (x) => value(x.toReversed()) }
  const states = statesOf(problem, { method: 'compass', lockstep: true, firstSteps: [10, 10], mostSteps: 25 })
  const printed = states.map(({ f, basis, x }, k) => [k, f, basis[0][0], x[1], x[0]])
  const rounded = printed.map((row, k) =>
    row.map((entry, c) => entry / reference.tables['thesis-2.1'].rows[k][c] || 1),
  )
  expect(rounded).toEqual(near(Array(26).fill(Array(5).fill(1)), 5))
})

test('pattern search needs only n + 1 directions', () => {
  const states = statesOf(testProblem('variably-dimensioned'), { method: 'pattern-search' })
  expect(states[0].basis).toHaveLength(5)
  expect(states.at(-1).f).toBeLessThan(1e-10)
})

test("Rosenbrock's method turns its first direction along its progress, and keeps the rest orthogonal", () => {
  const states = statesOf(testProblem('wood'), { method: 'rosenbrock-rotation', mostSteps: 60 })
  const unit = (v) => v.map((entry) => entry / Math.hypot(...v))
  const turns = states.filter(
    ({ basis }, k) => k === 0 || dot(unit(basis[0]), unit(states[k - 1].basis[0])) < 1 - 1e-12,
  )
  expect(turns.length).toBeGreaterThan(4)
  turns.slice(1).forEach(({ basis, x }, k) => {
    const Q = basis.map(unit)
    expect(plain(multiply(Q, transpose(Q)))).toEqual(
      near(
        matrixOf(4, (i, j) => Number(i === j)),
        10,
      ),
    )
    expect(dot(Q[0], unit(x.map((entry, i) => entry - turns[k].x[i])))).toBeCloseTo(1, 10)
  })
})

test("Nelder-Mead's counts are SciPy's, to 5%", () => {
  for (const row of reference.peers.smooth.rows.filter((peer) => peer['scipy-nelder-mead'] && peer.n < 8)) {
    const ratio = countOf('nelder-mead', row, RULES.toTarget) / row['scipy-nelder-mead']
    expect(Math.abs(ratio - 1), row.problem).toBeLessThan(0.05)
  }
})

describe('curvature', () => {
  const hessiansOf = (problem, options) =>
    statesOf(problem, options).flatMap(({ hessian }) => (hessian ? [plain(hessian)] : []))

  test.for(['gss-curvature', 'gss-curvature-published'])(
    "%s finds the thesis's C = [10 2; 2 20]",
    (method) => {
      const value = ([x, y]) => 5 * x * x + 2 * x * y + 10 * y * y
      const [first] = hessiansOf({ start: [1, 2], value }, { method, firstSteps: [0.1, 3] })
      expect(first).toEqual(
        near([
          [10, 2],
          [2, 20],
        ]),
      )
    },
  )

  test.for(ids.filter((id) => /sparse|separable/.test(id)))(
    '%s is exact on a sparse quadratic, after turns too',
    (method) => {
      const problem = {
        start: [3, 1, -4, 1, 5, -9, 2, 6],
        value: quadratic(tridiagonal),
        pattern: patternOf(tridiagonal),
      }
      const hessians = hessiansOf(problem, { method, mostSteps: 25, target: 1e-9 })
      expect(hessians.length).toBeGreaterThan(0)
      for (const hessian of hessians) expect(hessian).toEqual(near(tridiagonal, 4))
    },
  )

  test.for([1, 1.5])('%d ρ elements give C in any basis, from equations of rank ρ', (surplus) => {
    const elements = elementsOf(patternOf(tridiagonal))
    for (let seed = 0; seed < 20; seed++) {
      const Q = randomBasis(8, seed)
      const plan = planCurvature({ elements, surplus }, Q)
      expect(new Set(plan.elements.map(String)).size).toBe(Math.round(15 * surplus))
      const measured = matrixOf(8, () => NaN)
      for (const [r, s] of plan.elements)
        measured[r][s] = multiply(multiply(Q, tridiagonal), transpose(Q))[r][s]
      expect(plain(plan.solve(measured))).toEqual(near(tridiagonal, 10))
      const equations = plan.elements.map(([r, s]) =>
        elements.map(([i, j]) => Q[r][i] * Q[s][j] + Q[r][j] * Q[s][i]),
      )
      expect(new SingularValueDecomposition(new Matrix(equations)).condition).toBeLessThan(100)
    }
  })

  test('in a rotated basis, one element gives all of the Hessian of (Σx)²', () => {
    const twos = matrixOf(5, () => 2)
    const frame = eigen(twos).directions.toReversed()
    const Q = randomBasis(5, 1)
    const plan = planCurvature({ elements: [[0, 0]], frame }, Q)
    expect(plan.elements).toHaveLength(1)
    expect(plain(plan.solve(multiply(multiply(Q, twos), transpose(Q))))).toEqual(near(twos))

    const rotated = { basis: frame, pattern: [[0], [], [], [], []] }
    for (const method of ['gss-separable', 'gss-separable-published']) {
      const [first] = hessiansOf(
        { start: [1, 2, 3, 4, 5], value: quadratic(twos) },
        { method, rotated, mostSteps: 1 },
      )
      expect(first).toEqual(near(twos))
    }
  })
})

test('the covariation graph is found from values, with kinks, noise or a special start', () => {
  for (const [id, noise] of [
    ['broyden-banded', false],
    ['extended-powell', false],
    ['extended-rosenbrock', true],
  ]) {
    const { value, start, pattern } = testProblem(id, { n: 12, noise })
    expect(detectCovariation(value, start, usualSteps(start))).toEqual(pattern)
  }
  const kinked = ([a, b, c, d]) => Math.abs(a * b * c) + Math.abs(d)
  expect(detectCovariation(kinked, [0, 0, 0, 0], [1, 1, 1, 1])).toEqual([[0], [0, 1], [0, 1, 2], [3]])
})

test('options that make no sense are refused', () => {
  const run = (options) => () => optimise(testProblem('beale'), { method: 'gss-sparse', ...options })
  expect(run({ firstSteps: [1] })).toThrow('2 positive numbers')
  expect(run({ stepTolerance: 0 })).toThrow('stepTolerance')
  expect(
    run({
      rotated: {
        basis: [
          [1, 1],
          [1, -1],
        ],
        pattern: [[0], []],
      },
    }),
  ).toThrow('orthonormal')
})

describe('the improved searches, on five first steps', () => {
  const ratioTo = (table, column, method, rule, most = Infinity) =>
    geometricMean(
      rowsOf(table)
        .filter(({ n }) => n <= most)
        .map((row) => medianCount(method, row, rule, { runs: 5 }).median / row[column]),
    )

  test('need under half the evaluations of Papers I, II and IV', () => {
    expect(ratioTo('paperI-1.1', 'curvatureEvaluations', 'gss-curvature', RULES.toTarget)).toBeLessThan(0.5)
    expect(ratioTo('paperII-1', 'sparseEvaluations', 'gss-sparse', RULES.toShortSteps, 8)).toBeLessThan(0.5)
    expect(ratioTo('paperIV-1', 'sparse', 'gss-separable', RULES.toTarget, 8)).toBeLessThan(0.5)
  })

  test('solve nine in ten noisy runs', () => {
    const solved = rowsOf('paperI-1.2').map(
      (row) => medianCount('gss-curvature', row, RULES.noisyToTarget, { runs: 5 }).solved,
    )
    expect(solved.reduce((sum, count) => sum + count)).toBeGreaterThanOrEqual(45)
  })

  test("do not leap into Broyden banded's other valley", () => {
    const row = { problem: 'broyden-banded', n: 8 }
    expect(medianCount('gss-separable', row, RULES.toTarget).solved).toBe(25)
  })

  test('stop by themselves at the level of the noise', () => {
    const problem = testProblem('wood', { noise: true })
    const { reason, x } = optimise(problem, { method: 'gss-curvature', mostEvaluations: 5000 })
    expect(reason).toBe('converged')
    expect(problem.trueValue(x)).toBeLessThan(1e-3)
  })
})
