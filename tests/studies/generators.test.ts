import { fitStock } from '@main/engine/inference/fit-stock'
import { dataToFit } from '@main/engine/models/cohort'
import { asStock } from '@main/engine/models/cohort/simulate/as-stock'
import { generatorOf } from '@main/engine/models/cohort/simulate/generator'
import { snapshotOf } from '@main/engine/models/cohort/simulate/snapshot'
import { simulateFishedData, simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream, streamFor } from '@main/engine/numerics/random'
import { ENGINE_VERSION } from '@main/engine/version'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expandScenarios, studyDesignSchema } from '@shared/settings/study'
import { expect, test } from 'vitest'
import { fishedStock } from '../support/simulated'
import { computeStudy, SMALL_FISHED } from './support'

const truthOf = (generator) => expandScenarios(studyDesignSchema.parse({ generator }))[0]
const simulate = (generator, basis?) =>
  generatorOf(truthOf(generator), basis)(streamFor(1, 'studyData'), () => streamFor(1, 'studyFaults')).data
const fished = (changes = {}) => simulate({ kind: 'fished', tau: 0.1, ...changes })
const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length)
const logRatios = (data, base) => data.indices.map(({ value }, k) => Math.log(value / base.indices[k].value))
const placesOf = ({ indices }) =>
  indices.map(({ survey, cohort, year }) => [survey, cohort, year].join()).sort()

test('a grid holds every combination once, the first key slowest', () => {
  const design = studyDesignSchema.parse({
    generator: { kind: 'fished', tau: [0, 0.1], years: [10, 20, 30] },
  })
  expect(expandScenarios(design).map(({ tau, years }) => `${tau} ${years}`)).toEqual([
    ...['0 10', '0 20', '0 30'],
    ...['0.1 10', '0.1 20', '0.1 30'],
  ])
})

test.each([1, 0.3])(
  'fished data with %d of the indices are what the data rules make of the stock',
  (available) => {
    const truth = truthOf({ ...SMALL_FISHED, tau: 0.1, omega: 0.1, available })
    const stock = simulateFishedStock(truth, new RandomStream(3, 0))
    const [direct, byRules] = [simulateFishedData(truth, new RandomStream(3, 0)), dataToFit(stock)]
    expect(direct.cohorts).toEqual(byRules.cohorts)
    expect(new Set(direct.indices)).toEqual(new Set(byRules.indices))
  },
)

test('a drift in q tilts the indices by its rate, and leaves the catch', () => {
  const [base, drifting] = [fished(), fished({ qDrift: 0.03 })]
  logRatios(drifting, base).forEach((ratio, k) =>
    expect(ratio).toBeCloseTo(0.03 * (base.indices[k].year - 2001), 12),
  )
  expect(drifting.cohorts).toEqual(base.cohorts)
})

test('a random walk in q takes steps of the size asked for', () => {
  const long = { years: 400, ages: 2, surveys: 1 }
  const yearly = logRatios(fished({ ...long, qWalk: 0.1 }), fished(long)).filter((_, k) => k % 2 === 0)
  const steps = yearly.slice(1).map((ratio, k) => ratio - yearly[k])
  expect(Math.abs(rootMeanSquare(steps) - 0.1)).toBeLessThan((4 * 0.1) / Math.sqrt(2 * steps.length))
})

test('faults in the catch change what is reported, and not the stock', () => {
  const base = fished()
  const shares = ({ cohorts }) =>
    cohorts.flatMap(({ firstYear, catches }, j) =>
      catches.map((taken, k) => ({ year: firstYear + k, share: taken / base.cohorts[j].catches[k] })),
    )
  const hidden = fished({ underReporting: 0.4 })
  for (const { year, share } of shares(hidden)) expect(share).toBeCloseTo(year < 2001 ? 1 : 0.6, 12)
  expect(hidden.indices).toEqual(base.indices)
  const errors = shares(fished({ catchError: 0.3 })).map(({ share }) => Math.log(share))
  expect(Math.abs(rootMeanSquare(errors) - 0.3)).toBeLessThan((4 * 0.3) / Math.sqrt(2 * errors.length))
})

test.each([
  ['survivors', {}],
  ['initial', { anchor: 'initial', catchability: 'survey', sigma: 'common' }],
])('data from a fit anchored at %s keep its gaps and catches, and centre on it', (_, model) => {
  const stock = fishedStock({ tau: 0, omega: 0, available: 0.7 })
  const settings = fitSettingsSchema.parse({ model: { ...model, yearEffects: false, fix: { tau: 0.001 } } })
  const result = fitStock(stock, settings, { profile: false })
  // A cluster gets it as JSON.
  const basis = JSON.parse(JSON.stringify(snapshotOf({ data: { stock }, settings, result })))
  expect(basis.choices.fix?.tau).toBeUndefined()

  const data = simulate({ kind: 'fit', run: 1, tau: 0, sigma: 1e-9 }, basis)
  expect(placesOf(data)).toEqual(placesOf(dataToFit(stock)))
  expect(data.cohorts).toEqual(dataToFit(stock).cohorts)
  for (const { survey, cohort, year, value } of data.indices) {
    const age = year - data.cohorts[cohort].label
    const point = result.fitted.find(
      (one) => one.survey === data.surveys[survey] && one.year === year && one.age === age,
    )
    expect(Math.log(value / point.fitted)).toBeCloseTo(0, 2)
  }
})

test.each([
  ['cohort', { kind: 'paper', tau: 0.1, available: 0.5 }],
  ['age', { ...SMALL_FISHED, tau: 0.1, available: 0.5, catchError: 0.2 }],
])('a data set by %s becomes a stock with the same data', (axis, generator) => {
  const data = simulate(generator)
  const back = dataToFit(asStock(data, 'A replicate', axis))
  expect(back.cohorts).toEqual(data.cohorts)
  expect(new Set(back.indices)).toEqual(new Set(data.indices))
})

test('a fished stock of 400 years gives τ back', () => {
  const [{ failed, mean }] = computeStudy({
    generator: { kind: 'fished', tau: 0.2, years: 400 },
    replicates: 2,
  }).scenarios
  expect(failed).toBe(0)
  expect(Math.abs(mean - 0.2)).toBeLessThan(0.03)
})

// If the numbers change, raise ENGINE_VERSION, keep the old ones for the studies begun before, then
// update with `vitest -u`.
test('the engine version stands for one set of numbers', () => {
  const meanOf = (generator, model) =>
    computeStudy({ generator, model, replicates: 3 }).scenarios[0].mean.toFixed(10)
  expect([
    ENGINE_VERSION,
    meanOf({ kind: 'paper', tau: 0.2, available: 0.5 }, { preset: 'paper' }),
    meanOf({ ...SMALL_FISHED, tau: 0.2, omega: 0.1, catchError: 0.1 }, {}),
  ]).toMatchInlineSnapshot(`
    [
      7,
      "0.1683751210",
      "0.0594652787",
    ]
  `)
})
