import { removeBounds } from '@main/engine/optimise/bounds'
import { GRADIENT_METHODS, METHODS } from '@main/engine/optimise/registry'
import { Objective } from '@main/engine/optimise/objective'
import { RandomStream } from '@main/engine/numerics/random'
import { optimise } from '@main/library/optimise'
import { METHOD_IDS } from '@shared/settings/methods'
import { describe, expect, test } from 'vitest'
import { A, dot, expectNear, follow, MINIMUM, N, quadratic, quartic, times } from './support'

const GRADIENT_METHOD_IDS = GRADIENT_METHODS.map(({ id }) => id)
const bowl = {
  start: [3, 2.5],
  value: ([x, y]) => (x - 1) ** 2 + 2 * (y + 1) ** 2 + (x - 1) * (y + 1),
  gradient: ([x, y]) => [2 * (x - 1) + y + 1, 4 * (y + 1) + x - 1],
}
const near = (...values) => values.map((value) => expect.closeTo(value, 4))

describe.for(METHODS.map(({ id }) => id))('%s', (method) => {
  const run = (problem, options) =>
    optimise({ ...bowl, ...problem }, { method, mostEvaluations: 5000, ...options })

  test('finds a minimum, with or without a gradient, and counts its calls', () => {
    for (const gradient of [bowl.gradient, undefined]) {
      let evaluations = 0
      const result = run({ value: (x) => (evaluations++, bowl.value(x)), gradient })
      expect(result).toMatchObject({ reason: 'converged', evaluations })
      expect([...result.x]).toEqual(near(1, -1))
    }
  })

  test('keeps to its bounds, ends exactly on one, and leaves one that it starts on', () => {
    let isOutside = false
    const value = (x) => ((isOutside ||= x[0] < -2 || x[0] > 3 || x[1] < 0), bowl.value(x))
    const { reason, x } = run({ value, lower: [-2, 0], upper: [3, Infinity] })
    expect({ reason, x: [...x], isOutside }).toEqual({
      reason: 'converged',
      x: [...near(0.5), 0],
      isOutside: false,
    })
  })

  test.for([NaN, Infinity])('does not take the edge of a region of %d for a minimum', (bad) => {
    expect(run({ value: (x) => (x[1] < 0 ? bad : bowl.value(x)) }).reason).not.toBe('converged')
    let calls = 0
    expect(run({ value: (x) => (calls++ > 0 ? bad : bowl.value(x)) }).reason).not.toBe('converged')
    expect(run({ value: () => bad })).toMatchObject({ reason: 'infeasible-start', f: Infinity })
  })

  test('converges only at the minimum when calls fail at random', () => {
    const random = new RandomStream(1, 0)
    const flaky = (own, failure) => (x) => (random.uniform() < 0.1 ? failure : own(x))
    for (let trial = 0; trial < 8; trial++) {
      const bad = trial % 2 ? NaN : Infinity
      const { reason, f, x } = run({
        value: flaky(bowl.value, bad),
        gradient: flaky(bowl.gradient, [0, bad]),
      })
      if (reason !== 'infeasible-start') expect(f).toBe(bowl.value(x))
      if (reason === 'converged') expect(f).toBeLessThan(1e-6)
    }
  })

  test('does not converge on a slope with no bottom', () => {
    const { reason } = run({ value: ([x, y]) => x + y, gradient: () => [1, 1] }, { mostEvaluations: 500 })
    expect(reason).not.toBe('converged')
  })

  test('ends by name at an error, a target, a limit or a cancellation', () => {
    const error = new Error('no such cohort')
    let first
    const failing = (x) => {
      if (first) throw error
      return (first = bowl.value(x))
    }
    expect(run({ value: failing })).toMatchObject({ reason: 'objective-error', error, f: first })
    const { reason, trace } = run({}, { target: 1, trace: true })
    expect([reason, trace.findIndex(({ f }) => f <= 1)]).toEqual(['target', trace.length - 1])
    expect(run({}, { mostEvaluations: 1 })).toMatchObject({ reason: 'evaluation-limit', evaluations: 1 })
    expect(run({}, { mostSteps: 0 }).reason).toBe('step-limit')
    expect(run({}, { mostSeconds: 0 }).reason).toBe('time-limit')
    expect(run({}, { isCancelled: () => true })).toMatchObject({ reason: 'cancelled', evaluations: 0 })
    expect(run({ value: () => -Infinity }).reason).toBe('unbounded')
  })
})

test.for(GRADIENT_METHOD_IDS)(
  '%s steps back from a barrier, and is not fooled by a bad gradient',
  (method) => {
    const barrier = {
      start: [0.5],
      value: ([x]) => 1000 * x - Math.log(x),
      gradient: ([x]) => [1000 - 1 / x],
    }
    const { reason, x } = optimise(barrier, { method })
    expect([reason, x[0]]).toEqual(['converged', expect.closeTo(0.001, 8)])
    expect(optimise({ ...bowl, gradient: () => [NaN, 0] }, { method }).reason).toBe('invalid-derivative')
    const throwing = () => {
      throw new Error('no gradient')
    }
    expect(optimise({ ...bowl, gradient: throwing }, { method }).reason).toBe('objective-error')
    const uphill = (x) => bowl.gradient(x).map((entry) => -entry)
    expect(optimise({ ...bowl, gradient: uphill }, { method }).reason).toBe('no-descent')
  },
)

test.for(METHODS.filter(({ uses }) => uses === 'hessian').map(({ id }) => id))(
  '%s names a second derivative that is not finite',
  (method) => {
    const problem = {
      ...quadratic,
      hessian: () => A.with(0, A[0].with(0, NaN)),
      hessianProduct: (_, v) => v.with(0, Infinity),
    }
    expect(optimise(problem, { method }).reason).toBe('invalid-derivative')
  },
)

test.for(['newton', 'newton-trust', 'bfgs', 'truncated-newton', 'steepest-descent'])(
  'rescaled, %s is blind to the units of the variables',
  (method) => {
    const run = (units) => {
      const inUnits = (vector) => vector.map((entry, i) => entry * units[i])
      const problem = {
        start: quadratic.start.map((entry, i) => entry / units[i]),
        value: (x) => quadratic.value(inUnits(x)),
        gradient: (x) => inUnits(quadratic.gradient(inUnits(x))),
      }
      const { reason, steps, x } = optimise(problem, { method, rescale: true, gradientTolerance: 1e-4 })
      expectNear(inUnits(x), MINIMUM, 1e-4)
      return { reason, steps }
    }
    expect(run([1, 1000, 1, 30, 1, 300])).toEqual({ ...run([1, 1, 1, 1, 1, 1]), reason: 'converged' })
  },
)

test('a rescaled search keeps its limits, and shows its Hessian in the units of the problem', () => {
  const options = { method: 'bfgs', rescale: true, lineSearch: 'exact' }
  expectNear(follow(quadratic, { ...options, mostSteps: N }).moves[N - 1].B, A)
  expect(optimise(quadratic, { ...options, mostEvaluations: 4 })).toMatchObject({
    reason: 'evaluation-limit',
    evaluations: 4,
  })
  expect(optimise({ ...bowl, value: () => NaN }, options).reason).toBe('infeasible-start')
})

test('a function that sharpens is not held back by its earlier, lower values', () => {
  let error = 1
  const sharpen = (shortestStep) => shortestStep < 0.1 && error > 0 && (error = 0) === 0
  const result = optimise({ ...bowl, value: (x) => bowl.value(x) - error }, { method: 'compass', sharpen })
  expect([result.reason, result.f, ...result.x]).toEqual(['converged', ...near(0, 1, -1)])
})

test('a fit can name every method', () => {
  expect(METHOD_IDS.toSorted()).toEqual(METHODS.map(({ id }) => id).sort())
})

test('a search that stops at a bound that it should leave starts again', () => {
  const problem = {
    start: [0.95],
    lower: [0],
    value: ([x]) => (x - 0.2) ** 2,
    gradient: ([x]) => [2 * (x - 0.2)],
  }
  const path = []
  const { reason, x } = optimise(problem, { method: 'bfgs', onStep: (progress) => path.push(progress.x[0]) })
  expect([path[1], reason, x[0]]).toEqual([expect.closeTo(0, 20), 'converged', ...near(0.2)])
})

test('fixed variables stay put, even if all are fixed', () => {
  const run = (lower, upper) => optimise({ ...bowl, lower, upper }, { method: 'newton' })
  expect([...run([5, -9], [5, 9]).x]).toEqual([5, ...near(-2)])
  expect(run([5, 0], [5, 0])).toMatchObject({ reason: 'converged', f: 22, evaluations: 1 })
})

test('second derivatives pass through the bounds', () => {
  const lower = [4.99, -Infinity, -3.05, 2, -9, -9]
  const upper = [Infinity, 4.1, -2.9, 2, 9, 9]
  const objective = new Objective(removeBounds({ ...quadratic, lower, upper }).problem)
  const { start } = objective
  const gradient = objective.gradient(start)
  const hessian = objective.hessian(start, gradient)
  expectNear(hessian, objective.hessian(start, gradient, true), 1e-5)
  expectNear(objective.hessianProduct(start, gradient, start), times(hessian, start))
})

test('watching a run does not change it', () => {
  for (const method of GRADIENT_METHOD_IDS) {
    const run = (onStep) => ({ ...optimise(quartic, { method, mostSteps: 15, onStep }), seconds: 0 })
    expect(run(({ inspect }) => inspect())).toEqual(run())
  }
})

test.for([
  [{}, { method: 'magic' }, 'There is no method "magic"'],
  [{ start: [1, NaN] }, {}, 'start[1] is NaN'],
  [{ lower: [0] }, {}, 'lower has 1 entries, but start has 2'],
  [{ lower: [0, 2], upper: [1, 1] }, {}, 'between lower[1] = 2 and upper[1] = 1'],
  [{ pattern: [[0], [2]] }, {}, 'pattern[1] holds 2'],
  [{ start: 3 }, {}, 'start must be a list'],
  [{}, { maxSteps: 5 }, 'There is no option "maxSteps"'],
  [{}, { rescale: 'no' }, 'rescale must be one of true, false'],
  [{}, { stepScale: 0 }, 'stepScale must be a number above 0'],
  [{}, { mostEvaluations: NaN }, 'mostEvaluations must be a whole number'],
  [{}, { lineSearch: 'armijo' }, 'lineSearch must be one of'],
])('%o with %o is refused', ([problem, options, message]) => {
  expect(() => optimise({ ...bowl, ...problem }, { method: 'bfgs', ...options })).toThrow(message)
})

test('tiny first steps do not pass the start off as a minimum', () => {
  const problem = { value: ([x, y]) => x * x + y * y, start: [1, 2] }
  expect(optimise(problem, { method: 'nelder-mead', stepScale: 1e-12 }).f).toBeLessThan(1e-9)
  expect(() => optimise(problem, { method: 'compass', stepScale: 1e-300 })).toThrow('too short to move')
})

test('a gradient of the wrong length is an error of the function', () => {
  for (const bounds of [{}, { lower: [-9, -9] }]) {
    const { reason, error } = optimise({ ...bowl, ...bounds, gradient: () => [1] }, { method: 'bfgs' })
    expect([reason, error.message]).toEqual(['objective-error', expect.stringContaining('2 entries')])
  }
})

test('a value that is not a number is an error of the function', () => {
  const { reason, error } = optimise({ ...bowl, value: async () => 1 }, { method: 'compass' })
  expect([reason, error.message]).toEqual(['objective-error', expect.stringContaining('a promise')])
})

test('only the methods that hold no matrix take very many variables', () => {
  const problem = {
    start: new Float64Array(50_000).fill(1),
    value: (x) => dot(x, x),
    gradient: (x) => x.map((entry) => 2 * entry),
  }
  expect(() => optimise(problem, { method: 'bfgs' })).toThrow('at most 5000 variables')
  expect(optimise(problem, { method: 'lbfgs' }).reason).toBe('converged')
})
