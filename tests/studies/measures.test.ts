import { fitStock } from '@main/engine/inference/fit-stock'
import { Moments } from '@main/engine/study/moments'
import { powerAgainst, stepOf } from '@main/engine/study/power'
import { RandomStream } from '@main/engine/numerics/random'
import { simulatorOf } from '@main/engine/study/simulate'
import { ScenarioTally } from '@main/engine/study/summary'
import { fitSettingsSchema } from '@shared/settings/fit'
import { STUDY_PRESETS } from '@shared/settings/study'
import { expect, test } from 'vitest'
import { computeStudy, SMALL_FISHED } from './support'

const PAPER = { preset: 'paper' }
const countsOf = (ratios) => [...Map.groupBy(ratios, stepOf)].map(([step, { length }]) => [step, length])

function sdOf(values) {
  const moments = new Moments()
  for (const value of values) moments.add(value)
  return moments.sd
}

test('each Monte Carlo error is the scatter of its statistic from study to study', () => {
  const random = new RandomStream(1, 0)
  const summaries = Array.from({ length: 300 }, () => {
    const tally = ScenarioTally.empty({ kind: 'paper', tau: 0.05 })
    // Half at the bound, where the normal theory's error of an SD fails.
    for (let replicate = 0; replicate < 150; replicate++)
      tally.add({ replicate, tau: random.uniform() < 0.5 ? 0.001 : 0.05 * Math.exp(0.2 * random.normal()) })
    return tally.summary()
  })
  for (const key of ['mean', 'sd', 'bias', 'rmse', 'shareAtBound', 'meanInterior', 'sdInterior']) {
    const claimed = Math.hypot(...summaries.map(({ errors }) => errors[key])) / Math.sqrt(summaries.length)
    const ratio = claimed / sdOf(summaries.map((summary) => summary[key]))
    expect(Math.abs(ratio - 1), key).toBeLessThan(4 / Math.sqrt(2 * summaries.length))
  }
})

test('an SD of two estimates is about as uncertain as normal theory says', () => {
  const tally = ScenarioTally.empty({ kind: 'paper', tau: 0.05 })
  for (const [replicate, tau] of [0.04, 0.06].entries()) tally.add({ replicate, tau })
  const { sd, errors } = tally.summary()
  expect(errors.sd).toBeCloseTo(sd / Math.sqrt(2 * 2), 10)
})

test('the test rejects above the simulated 95% point, and never on a tie', () => {
  const nulls = countsOf(Array.from({ length: 99 }, (_, k) => k + 1))
  const { power, criticalValue } = powerAgainst(nulls, countsOf([0, 95, 96, 200]))
  expect(power).toBe(0.5)
  expect(criticalValue / 95).toBeCloseTo(1, 2)
  expect(powerAgainst(countsOf(Array(99).fill(0)), countsOf([0, 1e-9, 0, 0.1])).power).toBe(0.25)
  expect(powerAgainst(countsOf(Array(18).fill(0)), countsOf([5])).power).toBeNull()
})

test('the error of power allows for the uncertain critical value', () => {
  const random = new RandomStream(2, 0)
  const draw = (count, shift) =>
    countsOf(Array.from({ length: count }, () => Math.max(random.normal() + shift, 0) ** 2))
  const powers = Array.from({ length: 200 }, () => powerAgainst(draw(199, 0), draw(400, 1.6)))
  const claimed = Math.hypot(...powers.map(({ error }) => error)) / Math.sqrt(powers.length)
  // The binomial error alone, 0.025, is less than half of it.
  expect(Math.abs(claimed / sdOf(powers.map(({ power }) => power)) - 1)).toBeLessThan(0.2)
})

test('power is the level at τ = 0, and rises with τ', () => {
  const generator = { kind: 'paper', tau: [0, 0.05, 0.2] }
  const [none, small, large] = computeStudy({
    generator,
    model: PAPER,
    measure: ['power'],
    replicates: 100,
  }).scenarios
  expect(none.power).toBeLessThan(0.05 + 3 * Math.sqrt((0.05 * 0.95) / 100))
  expect(small.power).toBeGreaterThan(0.3)
  expect(large.power).toBeGreaterThan(0.95)
  expect(large.critical).toMatchObject({ replicates: 199, failed: 0, value: none.critical.value })
  expect(none.coverage).toBeUndefined()
})

test('the quick check of coverage agrees with the whole profile, data set by data set', () => {
  const generator = { kind: 'paper', tau: [0.05, 0.2], available: 0.5 }
  const { fits, scenarios } = computeStudy({ generator, model: PAPER, measure: ['coverage'], replicates: 25 })
  for (const [series, { truth, coverage }] of scenarios.entries()) {
    const holds = fits[series][0].map(({ replicate }) => {
      const stock = simulatorOf({ truth, isNull: false }, 1)(replicate).toStock('A replicate', 'cohort')
      const [low, high] = fitStock(stock, fitSettingsSchema.parse({ model: PAPER }), {
        profile: true,
      }).profile95
      return Number(low <= truth.tau && truth.tau <= (high ?? Infinity))
    })
    expect(fits[series][0].map(({ covered }) => covered)).toEqual(holds)
    expect(coverage).toBe(holds.filter(Boolean).length / 25)
  }
  expect(scenarios[0].coverage).toBeLessThan(0.9)
})

test('year effects that the model leaves out pose as τ, on the same data sets', () => {
  const [{ estimators }] = computeStudy({
    generator: { ...SMALL_FISHED, tau: 0, omega: 0.3 },
    estimators: [{}, { model: { yearEffects: false } }],
    replicates: 15,
  }).scenarios
  const [allowing, ignoring] = estimators
  expect(ignoring.difference).toBeCloseTo(ignoring.mean - allowing.mean, 12)
  expect(ignoring.difference).toBeGreaterThan(0.1)
})

test('the optimisers of Table 6.2 agree, and each fit is timed', () => {
  const [[quasiNewton, ...searches]] = computeStudy({
    ...STUDY_PRESETS['paper-table-6.2'],
    replicates: 2,
  }).fits
  expect(searches).toHaveLength(2)
  for (const { replicate, tau, seconds } of searches.flat()) {
    expect(tau).toBeCloseTo(quasiNewton[replicate].tau, 3)
    expect(seconds).toBeGreaterThan(0)
  }
})

test('a calibrated estimator is judged by its own estimate, interval and test', () => {
  const { fits, scenarios } = computeStudy({
    generator: { kind: 'paper', tau: 0.05, available: 0.5 },
    model: PAPER,
    estimators: [{}, { calibrate: 39 }],
    measure: ['coverage', 'power'],
    replicates: 6,
    nullReplicates: 19,
  })
  const [profile, calibrated] = scenarios[0].estimators
  expect(calibrated).toMatchObject({ name: 'Calibrated', failed: 0 })
  expect(calibrated.critical).toBeUndefined()
  expect(calibrated.power).toBe(fits[0][1].filter(({ pValue }) => pValue <= 0.05).length / 6)
  expect(calibrated.mean).toBeGreaterThan(profile.mean)
  expect(calibrated.coverage).toBeGreaterThan(profile.coverage)
})

test('a scenario with no success has its reasons, and no result', () => {
  const generator = { ...SMALL_FISHED, tau: 0.1, available: 1e-9 }
  const [scenario] = computeStudy({ generator, measure: ['coverage', 'power'], replicates: 3 }).scenarios
  expect(scenario).toMatchObject({
    ...{ replicates: 3, failed: 3, failures: [{ reason: 'no survey index was left', count: 3 }] },
    ...{ mean: null, rmse: null, shareAtBound: null, coverage: null, power: null },
  })
})
