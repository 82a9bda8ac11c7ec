import { PROBLEM_IDS, PROBLEMS, testProblem } from '@main/engine/optimise/problems'
import { expect, test } from 'vitest'
import reference from '../fixtures/optimisers.json'

test('every problem of the papers is here', () => {
  expect(PROBLEM_IDS.toSorted()).toEqual(Object.keys(reference.problems).toSorted())
})

test.for(Object.entries(reference.problems))('%s starts at its published value', ([id, { f0ByN, fMin }]) => {
  for (const [n, expected] of Object.entries(f0ByN)) {
    const { value, start, minimum } = testProblem(id, { n: Number(n) })
    expect(value(start) / expected).toBeCloseTo(1, 11)
    expect(minimum).toBe(fMin)
  }
})

test.for(PROBLEMS)('the gradient and pattern of $id agree with differences', ({ id, sizes }) => {
  const { value, valueAndGradient, start, pattern } = testProblem(id, { n: Math.min(sizes.most, 12) })
  const x = start.map((entry, i) => entry + 0.3 * Math.sin(i + 1))
  const gradientAt = (point) => {
    const gradient = new Float64Array(x.length)
    expect(valueAndGradient(point, gradient)).toBe(value(point))
    return gradient
  }
  const gradient = gradientAt(x)
  x.forEach((entry, j) => {
    const h = 1e-5
    const slope = (value(x.with(j, entry + h)) - value(x.with(j, entry - h))) / (2 * h)
    expect(Math.abs(slope - gradient[j])).toBeLessThan(1e-6 * Math.abs(slope) + 1e-10 * value(x))
    const moved = gradientAt(x.with(j, entry + 1))
    for (let i = j + 1; i < x.length; i++) expect(pattern[i].includes(j)).toBe(moved[i] !== gradient[i])
  })
})

test('the noise is bounded, fresh at each call and fixed by the seed', () => {
  const draws = (seed) => {
    const { value, start } = testProblem('rosenbrock', { noise: true, seed })
    return Array.from({ length: 200 }, () => value(start) / 24.2 - 1)
  }
  expect(draws(1)).toEqual(draws(1))
  expect(draws(1)).not.toEqual(draws(2))
  expect(Math.max(...draws(1))).toBeCloseTo(1e-4, 5)
  expect(Math.min(...draws(1))).toBeCloseTo(-1e-4, 5)
})

test('an unknown problem or an impossible size is refused', () => {
  expect(() => testProblem('__proto__')).toThrow('There is no test problem')
  expect(() => testProblem('wood', { n: 5 })).toThrow('It has 4.')
  expect(() => testProblem('extended-powell', { n: 6 })).toThrow('in multiples of 4')
})
