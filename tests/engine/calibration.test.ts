import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { fitStock } from '@main/engine/inference/fit-stock'
import { calibrateFit, withCalibrator } from '@main/engine/inference/calibration'
import { buildDesign } from '@main/engine/models/cohort/design'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { RandomStream } from '@main/engine/numerics/random'
import { fitSettingsSchema } from '@shared/settings/fit'
import { resolveCohort } from '@shared/settings/cohort'

import { explanation, findingSentence } from '@shared/runs/fit/view/finding'
import { expect, test } from 'vitest'
import { fishedStock } from '../support/simulated'
import { CohortModel } from '@main/engine/models/cohort/model'
import { modelOf } from '@main/engine/models/model'

const paperModel = (data) => new CohortModel(buildDesign(data, resolveCohort({ preset: 'paper' }, false)))

function paperDesign(tau, stream) {
  const truth = {
    kind: 'paper',
    tau,
    available: 0.5,
    cohorts: 4,
    surveys: 2,
    years: 12,
    sigma: 0.2,
    M: 0.15,
    omega: 0,
  }
  return paperModel(simulatePaperDesign(truth, new RandomStream(9, stream)))
}
const share = (count, holds) =>
  Array.from({ length: count }, (_, stream) => holds(stream)).filter(Boolean).length / count
const pValueOf = (design, seed) =>
  withCalibrator(design, { seed, replicates: 39 }, (calibrator) => calibrator.pValue().value)

test('the interval holds the true τ, and the corrected estimate is as often high as low', () => {
  const results = Array.from({ length: 120 }, (_, seed) =>
    withCalibrator(paperDesign(0.07, seed), { seed, replicates: 39 }, (calibrator) => ({
      holds: calibrator.lowerLimit().tau <= 0.07 && (calibrator.upperLimit()?.tau ?? Infinity) >= 0.07,
      isHigh: calibrator.medianUnbiased().tau > 0.07,
    })),
  )
  // Three binomial standard errors.
  expect(share(120, (i) => results[i].holds)).toBeGreaterThan(0.89)
  expect(Math.abs(share(120, (i) => results[i].isHigh) - 0.5)).toBeLessThan(0.14)
})

test('each limit misses the true τ about as often as it should, and no less', () => {
  const [tau, count] = [0.25, 400]
  const limits = Array.from({ length: count }, (_, seed) =>
    withCalibrator(paperDesign(tau, seed), { seed, replicates: 39 }, (calibrator) => [
      calibrator.lowerLimit().tau,
      calibrator.upperLimit()?.tau ?? Infinity,
    ]),
  )
  // Ten are expected of each. Fewer than 3, or more than 21, has a chance under 0.3%.
  for (const misses of [limits.filter(([low]) => low > tau), limits.filter(([, high]) => high < tau)]) {
    expect(misses.length).toBeGreaterThanOrEqual(3)
    expect(misses.length).toBeLessThanOrEqual(21)
  }
})

test('with precise surveys, the interval is the chi-square one for the deviations themselves', () => {
  const truth = { kind: 'paper', tau: 0.2, available: 1, cohorts: 4, surveys: 4, years: 20, sigma: 0.02 }
  const data = simulatePaperDesign({ ...truth, M: 0.15, omega: 0 }, new RandomStream(9, 0))
  const design = paperModel(data)
  const { tau, interval95 } = calibrateFit(design, { seed: 1, replicates: 1999 })
  // Surveys in 20 years see 19 deviations, less one for M. These are that law's 97.5%, 50% and 2.5% points.
  const [high, middle, low] = [31.526, 17.338, 8.231]
  expect(interval95[0] / tau / Math.sqrt(middle / high)).toBeCloseTo(1, 1)
  expect(interval95[1] / tau / Math.sqrt(middle / low)).toBeCloseTo(1, 1)
})

test('p-values are even under τ = 0 on a short series, where σ is biased low', () => {
  const stock = (stream) => fishedStock({ tau: 0, years: 12, ages: 4, omega: 0 }, stream)
  const pValues = Array.from({ length: 80 }, (_, seed) =>
    pValueOf(modelOf(stock(seed), { yearEffects: false }), seed),
  )
  expect(Math.abs(share(80, (i) => pValues[i] <= 0.5) - 0.5)).toBeLessThan(0.17)
  expect(share(80, (i) => pValues[i] <= 0.05)).toBeLessThan(0.125)
})

test('the detectable τ is detected about 80% of the time', () => {
  const found = [0, 1, 2, 3, 4].map(
    (seed) => calibrateFit(paperDesign(0.07, seed), { seed, replicates: 199 }).detectableTau,
  )
  const typical = found.toSorted((a, b) => a - b)[2]
  expect(
    Math.abs(share(120, (seed) => pValueOf(paperDesign(typical, seed), seed) <= 0.05) - 0.8),
  ).toBeLessThan(0.13)
})

test('a seed fixes the result, and other seeds scatter by its Monte Carlo error', () => {
  const run = (seed) => ({ ...calibrateFit(paperDesign(0.2, 1), { seed, replicates: 199 }), seconds: 0 })
  expect(run(1)).toEqual(run(1))
  const runs = Array.from({ length: 12 }, (_, seed) => run(seed))
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length
  const highs = runs.map(({ interval95 }) => interval95[1])
  const scatter = Math.sqrt(mean(highs.map((high) => (high - mean(highs)) ** 2)))
  const stated = mean(runs.map(({ monteCarloError }) => monteCarloError.high))
  expect(scatter / stated).toBeGreaterThan(0.4)
  expect(scatter / stated).toBeLessThan(2.5)
})

test('the interval leaves out 0 just when p is 0.05 or less', () => {
  const results = Array.from({ length: 30 }, (_, seed) =>
    calibrateFit(paperDesign(0.06, seed), { seed, replicates: 39 }),
  )
  for (const { pValue, interval95, tau } of results) {
    expect(interval95[0] > 0.001).toBe(pValue <= 0.05)
    expect(tau).toBeGreaterThanOrEqual(interval95[0])
    expect(tau).toBeLessThanOrEqual(interval95[1] ?? Infinity)
  }
  expect(new Set(results.map(({ pValue }) => pValue <= 0.05)).size).toBe(2)
})

test('the verdict tells real variation from year effects that pose as it', () => {
  const settings = fitSettingsSchema.parse({})
  const words = (truth) => {
    const stock = fishedStock({ years: 25, ages: 6, ...truth })
    const calibration = calibrateStock(stock, settings, { seed: 1, replicates: 99 })
    const fit = { data: { stock }, result: fitStock(stock, settings), calibration }
    return `${findingSentence(fit)} ${explanation(fit)}`
  }
  expect(words({ tau: 0.25, omega: 0 })).toMatch(
    /^There is clear evidence.*p ≤ 0.010.*survival \d+%.*the same way/,
  )
  expect(words({ tau: 0, omega: 0.3 })).toMatch(
    /no clear evidence.*as large as.*without them mortality would seem to vary/,
  )
})

test('a fixed τ cannot be calibrated', () => {
  expect(() => calibrateFit(modelOf(fishedStock(), { fix: { tau: 0.1 } }), { seed: 1 })).toThrow(
    /it is fixed/,
  )
})
