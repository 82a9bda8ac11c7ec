import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { measureUncertainty } from '@main/engine/laplace/uncertainty'
import { modelOf } from '@main/engine/models/model'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expect, test } from 'vitest'
import { fishedStock } from '../support/simulated'

const LONG = { years: 90, ages: 5, tau: 0.2, omega: 0.15, M: 0.4, F: 0.5 }

function measure(truth, choices, ...ways) {
  return modelOf(fishedStock({ ...LONG, ...truth }), choices).withFit(
    DEFAULT_OPTIMISERS,
    (likelihood, { best }) =>
      ways.map((options) => {
        const before = likelihood.counts.gradients
        const uncertainty = measureUncertainty(likelihood, best, options)
        return { ...uncertainty, gradients: likelihood.counts.gradients - before }
      }),
  )
}

test.each([
  [{}, {}, 2e-4],
  [{ available: 0.6, sigma: 0.5, F: 0.9 }, {}, 2e-4],
  [{}, { ar1: true, estimateM: true, tieQFrom: 3, sigma: 'common' }, 2e-4],
  [{ F: 0.1, tau: 0.05 }, { anchor: 'initial' }, 2e-4],
  [{}, { likelihood: 'reml', estimateM: true, catchability: 'survey' }, 1e-2],
])(
  'a long series %j under %j has the errors that a difference for every cohort gives',
  (truth, choices, within) => {
    const [band, full] = measure(truth, choices, {}, { oneByOne: true })
    expect(band.gradients).toBeLessThan(full.gradients / 3)
    expect([band.unidentified, band.atBound]).toEqual([null, full.atBound])
    expect(band.standardErrors.map((error) => error === null)).toEqual(
      full.standardErrors.map((error) => error === null),
    )
    const gaps = full.standardErrors.map((error, k) => error && Math.abs(band.standardErrors[k] / error - 1))
    expect(Math.max(...gaps)).toBeLessThan(within)
  },
)

test('the errors of a longer series take no more gradients', () => {
  const [[short], [long]] = [90, 270].map((years) => measure({ years }, {}, {}))
  expect(long.gradients).toBeLessThanOrEqual(short.gradients)
})

test('a long series that is not identified says so, from as few gradients', () => {
  // With no catch, M and a q for each age tell the same story.
  const [band, full] = measure({ F: 0 }, { estimateM: true }, {}, { oneByOne: true })
  expect(full.unidentified).not.toBeNull()
  expect(band.unidentified).not.toBeNull()
  expect(band.gradients).toBeLessThan(full.gradients / 3)
})

test('a fit tells each of its stages, and its aside without year effects is that fit', () => {
  const stages = []
  const onStage = (stage) => stages.push(stage)
  const fit = fitStock(fishedStock({ tau: 0.2 }), fitSettingsSchema.parse({}), { profile: true, onStage })
  expect([...new Set(stages.map(({ doing }) => doing))]).toEqual([
    'Searching for the best fit',
    'Finding standard errors',
    'Profiling τ',
    'Finding the band of mortality',
    'Fitting without year effects',
  ])
  expect(stages.every(({ share = 0 }) => share >= 0 && share < 1)).toBe(true)
  const alone = fitStock(
    fishedStock({ tau: 0.2 }),
    fitSettingsSchema.parse({ model: { yearEffects: false } }),
  )
  expect(alone).toMatchObject(fit.withoutYearEffects)
})
