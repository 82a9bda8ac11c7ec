import { RandomStream } from '@main/engine/numerics/random'
import { minimiseInBox } from '@main/engine/optimise/box-quadratic'
import { range } from '@shared/numbers'
import { expect, test } from 'vitest'

test('the minimum in a box meets the Karush-Kuhn-Tucker conditions, however the variables are scaled', () => {
  const held = range(200).flatMap((seed) => {
    const random = new RandomStream(seed, 0)
    const n = 1 + (seed % 12)
    const scales = range(n).map(() => 10 ** (8 * random.uniform() - 4))
    const roots = scales.map((scale) => range(n + 1).map(() => scale * random.normal()))
    const rows = roots.map((a) => roots.map((b) => a.reduce((sum, one, k) => sum + one * b[k], 0)))
    const gradient = Float64Array.from(scales, (scale) => 3 * scale * random.normal())
    // Some variables start on a side, and some have no room at all.
    const side = (sign) =>
      Float64Array.from(scales, (scale) => (random.uniform() < 0.3 ? 0 : (sign * random.uniform()) / scale))
    const [lower, upper] = [side(-1), side(1)]
    const { step, gain } = minimiseInBox(Float64Array.from(rows.flat()), gradient, lower, upper)
    const curved = rows.map((row) => row.reduce((sum, one, j) => sum + one * step[j], 0))
    expect(gain).toBeCloseTo(-step.reduce((sum, d, i) => sum + d * (gradient[i] + curved[i] / 2), 0), 9)
    return range(n).map((i) => {
      const slope = (gradient[i] + curved[i]) / scales[i]
      expect(step[i]).toBeGreaterThanOrEqual(lower[i])
      expect(step[i]).toBeLessThanOrEqual(upper[i])
      if (step[i] > lower[i]) expect(slope).toBeLessThan(1e-8)
      if (step[i] < upper[i]) expect(slope).toBeGreaterThan(-1e-8)
      return step[i] === lower[i] || step[i] === upper[i]
    })
  })
  expect(new Set(held)).toEqual(new Set([true, false]))
})

test('a matrix that is not positive definite is refused, unless the variable at fault cannot move', () => {
  const [matrix, gradient] = [Float64Array.of(1, 0, 0, -1), Float64Array.of(0.5, 1)]
  expect(minimiseInBox(matrix, gradient, Float64Array.of(-1, -1), Float64Array.of(1, 1))).toBeNull()
  expect(minimiseInBox(matrix, gradient, Float64Array.of(-1, 0), Float64Array.of(1, 0))).toEqual({
    step: Float64Array.of(-0.5, 0),
    gain: 0.125,
  })
})
