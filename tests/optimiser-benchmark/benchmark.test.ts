import { fitStock } from '@main/engine/inference/fit-stock'
import { benchmark } from '@main/engine/benchmark'
import { contoursAround } from '@main/engine/benchmark/contours'
import { doBenchmarkTask } from '@main/engine/benchmark/tasks'
import { loadStock, readPaths } from '@main/formats'
import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import { fitSettingsSchema } from '@shared/settings/fit'
import { benchmarkSettingsSchema } from '@shared/settings/benchmark'
import { allNodes } from '@shared/views/nodes'
import { benchmarkView } from '@shared/runs/benchmark/view'
import { performanceProfile } from '@shared/runs/benchmark/view/curves'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'

async function compared(subject, choices) {
  const settings = benchmarkSettingsSchema.parse({ trials: 1, ...choices })
  const [course] = await benchmark([subject], settings, async (name, input) => doBenchmarkTask(name, input))
  const source =
    'stock' in subject ? { ...subject, stock: 'S' } : { problems: [subject.problem], noise: subject.noise }
  const view = benchmarkView(
    { source, settings, result: { courses: [course], seconds: 1 }, appVersion: '1' },
    'Race',
  )
  const nodes = allNodes(view.sections)
  return { ...course, nodes, node: (id, kind) => nodes.find((node) => node.id === id && node.kind === kind) }
}

test('the counts are those of the method run by itself, and the median is the middle one', async () => {
  const { entries } = await compared(
    { problem: 'wood', noise: false },
    { methods: ['gss-curvature', 'bfgs'], trials: 3 },
  )
  for (const { method, trials, median, curve } of entries) {
    const alone = [0.51, 0.75, 0.99].map((stepScale) =>
      optimise(testProblem('wood'), { method, stepScale, target: 1e-5 }),
    )
    expect(trials).toMatchObject(
      alone.map(({ evaluations, gradients, f }) => ({ evaluations, gradients, gap: f, solved: true })),
    )
    expect(trials[median].evaluations).toBe(alone.map((run) => run.evaluations).sort((a, b) => a - b)[1])
    expect([curve[0].gap, curve.at(-1).gap]).toEqual([19192, trials[median].gap])
  }
})

test('with noise a run is judged by the true value, and differences take in the noise', async () => {
  const subject = { problem: 'rosenbrock', noise: true }
  // Noise takes the values seen below this tolerance long before the true ones get there.
  const [lucky] = (
    await compared(subject, { methods: ['nelder-mead'], tolerance: 1e-12, mostEvaluations: 400 })
  ).entries
  expect(lucky.trials[0]).toMatchObject({
    solved: false,
    gap: expect.toSatisfy((gap) => gap > 0 && gap < 1e-3),
  })

  const bfgs = async (differences) =>
    (await compared(subject, { methods: ['bfgs'], differences })).entries[0].trials[0]
  expect(await bfgs(false)).toMatchObject({ solved: true })
  expect(await bfgs(true)).toMatchObject({ solved: false, gradients: 0 })
})

test("Paper V's prices: a compressed Hessian of five diagonals costs five products a step at most", async () => {
  const { entries, node } = await compared(
    { problem: 'broyden-tridiagonal', n: 30, noise: false },
    { methods: ['truncated-newton'], tolerance: 1e-20 },
  )
  const { evaluations, gradients, products, compressedProducts, solved } = entries[0].trials[0]
  expect(solved).toBe(true)
  expect(compressedProducts).toBeLessThan(products)
  expect(compressedProducts).toBeLessThanOrEqual(5 * gradients)
  expect(node('costs', 'table').rows[0].slice(1)).toEqual([
    evaluations + 30 * gradients + 31 * compressedProducts,
    evaluations + 30 * gradients + 31 * products,
    evaluations + 5 * gradients + 12 * compressedProducts,
    evaluations + 5 * gradients + 12 * products,
  ])
})

test("SR1's Hessian becomes exact on a quadratic, and other kinds of method show none", async () => {
  const { entries } = await compared(
    { problem: 'tridia', n: 4, noise: false },
    { methods: ['sr1-trust', 'lbfgs'], tolerance: 1e-20 },
  )
  expect(entries[0].hessianErrors[0].error).toBeGreaterThan(0.9)
  expect(entries[0].hessianErrors.at(-1).error).toBeLessThan(1e-6)
  expect(entries[1].hessianErrors).toEqual([])
})

test('in two variables, a path runs from the start to the minimum with an orthogonal basis', async () => {
  const { entries, node } = await compared(
    { problem: 'rosenbrock', noise: false },
    { methods: ['gss-curvature'] },
  )
  const { path } = entries[0]
  expect([path[0].x, path.at(-1).x]).toEqual([[-1.2, 1], Array(2).fill(expect.closeTo(1, 1))])
  for (const [p, q] of path.slice(0, -1).map(({ basis }) => basis))
    expect(p[0] * q[0] + p[1] * q[1]).toBeCloseTo(0, 10)
  const labels = node('path-rosenbrock-gss-curvature', 'figure').chart.series.map(({ label }) => label)
  expect(new Set(labels)).toEqual(new Set(['Start', 'End', 'Path', 'Search basis', 'Contour']))
})

test("a bowl's contours are circles, closed where the window holds them", () => {
  const lines = contoursAround(
    [
      [-1, -1],
      [1, 1],
    ],
    ([x, y]) => x * x + y * y,
  )
  const radii = lines.map((line) => line.map((point) => Math.hypot(...point)))
  for (const line of radii) expect(Math.max(...line) - Math.min(...line)).toBeLessThan(1e-3)
  const isClosed = lines.map((line) => String(line[0]) === String(line.at(-1)))
  // The last level holds more of the window than a circle can, so it leaves an arc in each corner.
  expect(isClosed).toEqual([...Array(6).fill(true), ...Array(4).fill(false)])
})

test('a performance profile counts the cases within each factor of the best, and never a failure', () => {
  const entry = (...costs) => ({ trials: costs.map((cost) => ({ cost: cost ?? 1, solved: cost !== null })) })
  const courses = [{ entries: [entry(10, 30, null, null), entry(20, 10, 5, null)] }]
  const corners = performanceProfile(courses, ({ cost }) => cost).map((points) =>
    points.map(({ x, y }) => `${x}:${y}`),
  )
  expect(corners).toEqual([
    ['1:25', '3:25', '3:50', '3.75:50', '3.75:50'],
    ['1:50', '2:50', '2:75', '3.75:75', '3.75:75'],
  ])
})

test('a method that runs out at once is said to, with no NaN drawn', async () => {
  const { nodes } = await compared(
    { problem: 'beale', noise: false },
    { methods: ['compass', 'dfp'], mostEvaluations: 1 },
  )
  expect(nodes[1].text).toMatch(/^No method reached/)
  expect(nodes[2].text).toMatch(/^2 runs met the limit/)
  JSON.stringify(nodes, (_, value) => {
    if (typeof value === 'number') expect(value).toSatisfy(Number.isFinite)
    return value
  })
})

describe('on a likelihood', async () => {
  const folder = join(import.meta.dirname, '../fixtures/reference/paper-with-catch')
  const { stock } = await loadStock(await readPaths([folder]), {})
  const { model, inner } = fitSettingsSchema.parse({ model: { preset: 'paper' } })

  test.for([null, 0.1])(
    "each kind of method climbs to the fit's peak, with inner tolerance %s",
    async (innerTolerance) => {
      const methods = ['gss-curvature', 'bfgs', 'newton']
      const { minimum, entries } = await compared({ stock, model, inner, innerTolerance }, { methods })
      expect(-minimum).toBeCloseTo(fitStock(stock, fitSettingsSchema.parse({ model })).logLik, 4)
      for (const { trials, curve } of entries) {
        expect(curve[0].gap).toBeCloseTo(entries[0].curve[0].gap, 6)
        expect(trials[0].gap).toSatisfy((gap) => gap > -1e-6 && gap <= 0.01)
      }
      expect(entries[0].trials[0].gradients).toBe(0)
      expect(entries[1].hessianErrors.length).toBeGreaterThan(3)
    },
  )
})
