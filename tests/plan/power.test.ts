import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { simulateDesign } from '@main/engine/models/cohort/plan/designed'
import { futuresOf } from '@main/engine/models/cohort/plan/future'
import { curveOf, powerOf } from '@main/engine/plan/power'
import { RandomStream } from '@main/engine/numerics/random'
import { fitSettingsSchema } from '@shared/settings/fit'
import { planDesignSchema } from '@shared/settings/plan'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test } from 'vitest'
import { directPower, effortOf, planDraw, plannerOf, SMALL_DESIGN } from '../support/plans'
import { fishedStock } from '../support/simulated'

const smallFit = { stock: fishedStock({ years: 12, ages: 4, omega: 0 }), model: { yearEffects: false } }

test('with no variation, a design and a fit’s future are both detected 5% of the time', async () => {
  const inDesign = plannerOf(planDesignSchema.parse(SMALL_DESIGN), { years: [1], replicates: 1000 })
  const inFuture = plannerOf(smallFit, { replicates: 400 })
  const points = [
    await inDesign.planner.pointAt(0, effortOf(), 0),
    await inFuture.planner.pointAt(0, effortOf({ years: 4, surveys: 1, cv: 0.5 }), 0),
  ]
  // Three standard errors of a share and of its critical value.
  expect(Math.abs(points[0].power - 0.05)).toBeLessThan(0.03)
  expect(Math.abs(points[1].power - 0.05)).toBeLessThan(0.046)
})

test('the chance rises with years, surveys, precision and τ', async () => {
  const settings = { tau: 0.07, years: [30], surveys: [4], cv: [0.3], replicates: 100 }
  const result = await plannerOf(planDesignSchema.parse(SMALL_DESIGN), settings).planner.plan()
  for (const { points } of [result.years, result.surveys, result.cv, result.tau]) {
    expect(points.at(-1).power - points[0].power).toBeGreaterThan(0.15)
  }
  expect(result.today.power).toBe(result.years.points[0].power)
  expect(result.years.least).toBeGreaterThan(0)
  expect(result.tau.least).toBeGreaterThan(0.07)
  expect(result.failed).toBe(0)
})

test('a fit’s future is detected as often as by calibrating each of its data sets', async () => {
  const [tau, effort] = [0.2, effortOf({ years: 4 })]
  const { planner, setup } = plannerOf(smallFit, { tau, replicates: 300 })
  const { power, error } = await planner.pointAt(0, effort)
  const simulate = futuresOf(setup)
  const direct = directPower(
    (replicate) => simulate(planDraw({ effort, tau, seed: 9, replicate })).design,
    80,
    39,
  )
  expect(direct).toBeGreaterThan(0.3)
  expect(Math.abs(power - direct)).toBeLessThan(
    2.5 * Math.hypot(error, Math.sqrt((direct * (1 - direct)) / 80)),
  )
})

test('a τ so large that year effects absorb it is still detected, as it is by a calibration', async () => {
  const design = planDesignSchema.parse({ generator: { kind: 'fished', years: 15, ages: 5, omega: 0.1 } })
  const [tau, effort] = [0.8, effortOf()]
  const { planner, setup } = plannerOf(design, { tau, years: [1], replicates: 150 })
  const direct = directPower(
    (replicate) => simulateDesign(setup, planDraw({ effort, tau, seed: 9, replicate })),
    10,
    39,
  )
  expect(direct).toBeGreaterThanOrEqual(0.8)
  expect((await planner.pointAt(0, effort)).power).toBeGreaterThan(0.8)
})

test('the smallest τ detectable today is the calibration’s, within Monte Carlo error', async () => {
  const { planner } = plannerOf(smallFit, { replicates: 200 })
  const { least, leastRange } = await planner.curveToday()
  const calibration = calibrateStock(smallFit.stock, fitSettingsSchema.parse({ model: smallFit.model }), {
    seed: 1,
  })
  const error = Math.hypot((leastRange[1] - leastRange[0]) / 3.92, calibration.monteCarloError.detectableTau)
  expect(error).toBeLessThan(0.2 * least)
  expect(Math.abs(least - calibration.detectableTau)).toBeLessThan(2.5 * error)
})

test('scores that drift with information give the known power, and scatter by the stated error', () => {
  const results = Array.from({ length: 100 }, (_, seed) => {
    const random = new RandomStream(seed, 0)
    const trials = Array.from({ length: 400 }, () => {
      const information = Math.exp(random.normal())
      const score = (shift) => Math.exp(0.3 * (random.normal() + shift)) / Math.sqrt(information) - 1
      return { information, observed: score(1.645 + 0.524), simulated: score(0) }
    })
    return powerOf(trials)
  })
  const powers = results.map(({ power }) => power)
  // 1.645 and 0.524 are the normal's 95% and 70% points.
  expect(mean(powers)).toBeCloseTo(0.7, 1)
  const ratio = standardDeviation(powers) / mean(results.map(({ error }) => error))
  expect(Math.abs(Math.log(ratio))).toBeLessThan(0.25)
})

test('the least effort is read between points, past any that failed, and is null if none reaches 80%', () => {
  const curve = (pairs, round?) =>
    curveOf(
      pairs.map(([value, power]) => ({ value, power, error: power && 0.05, failed: 0 })),
      round,
    )
  const rising = curve(
    [
      [0, 0.5],
      [5, null],
      [10, 0.7],
      [20, 0.85],
    ],
    Math.ceil,
  )
  expect(rising).toMatchObject({ least: 17, leastRange: [11, null] })
  expect(
    curve([
      [1, 0.6],
      [0.5, 1],
    ]).least,
  ).toBeCloseTo(0.75, 9)
  expect(
    curve([
      [0, 0.8],
      [5, 0.9],
    ]).least,
  ).toBe(0)
  expect(
    curve([
      [0, 0.2],
      [5, 0.6],
    ]),
  ).toMatchObject({ least: null, leastRange: [null, null] })
})
