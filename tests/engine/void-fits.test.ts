import { fitStock } from '@main/engine/inference/fit-stock'
import { loadStock, readPaths } from '@main/formats'
import { whyImpossible } from '@shared/results/plausibility'
import { verdictOf } from '@shared/results/verdict'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { fit } from '../options/support'
import { needRealData, realDataFolder } from '../support/real-data'
import { fishedStock } from '../support/simulated'

const load = async (folder) => (await loadStock(await readPaths([folder]), {})).stock
const failing = (name) => load(join(import.meta.dirname, '../fixtures/failing', name))
const VOID = { finding: 'void', tau: null, provisional: false }

test.for([
  ['huge-numbers-unflagged', 'numbers-unbounded', /cohorts have grown/],
  // A search to a gain of 1e-11 ends at 2.800 ± 7.13.
  ['weak-M-identified', 'not-identified', /level of natural mortality \(M\), which comes out as 2\.8 ± 7\.1/],
  ['numbers-run-off', 'numbers-unbounded', /cohorts have grown/],
])('%s is void, and its remedy gives a finding', async ([name, code, words]) => {
  const stock = await failing(name)
  const result = fit(stock)
  expect([result.identified, verdictOf({ result })]).toEqual([false, VOID])
  expect(result.warnings).toContainEqual({ code, message: expect.stringMatching(words) })
  const remedied = fitStock(stock, result.remedy.settings)
  expect(verdictOf({ result: remedied }).finding).toBe('not-detected')
  // These stocks were simulated with some 1e5 recruits.
  expect(Math.max(...remedied.numbers.map(({ value }) => value))).toBeLessThan(1e7)
})

test('a peak on the way to the plateau of huge cohorts is not passed by', async () => {
  const result = fit(await failing('numbers-run-off'), { estimateM: false, fix: { M: 0.2 } })
  // The plateau is at -122.496.
  expect([result.identified, result.logLik]).toEqual([true, expect.closeTo(-121.0584, 3)])
})

test('a sound fit tries no remedy, and a mortality of 50 has none', () => {
  expect(fit(fishedStock())).not.toHaveProperty('remedy')
  expect(fit({ ...fishedStock(), mortality: 50 })).toMatchObject({ impossible: true, remedy: null })
})

test('mortality is impossible if it averages below 0 or is often so, but not for a few years', () => {
  const years = (negative, low = -0.05) =>
    Array.from({ length: 20 }, (_, year) => ({ mortality: year < negative ? low : 0.3 }))
  expect([0, 3, 8].map((negative) => whyImpossible(years(negative)))).toEqual([
    undefined,
    undefined,
    undefined,
  ])
  expect(whyImpossible(years(9))).toContain('below 0 in 9 of 20 years')
  expect(whyImpossible(years(2, -4))).toContain('averages -0.13')
})

test('plaice converges, and is void all the same', async (context) => {
  needRealData(context)
  const result = fit(await load(join(realDataFolder, 'lowestoft/west-channel-plaice')))
  expect([result.converged, verdictOf({ result })]).toEqual([true, VOID])
})

test('the fit finds the peak at which τ takes the variation from a year effect', async () => {
  const { tau, likelihoodRatio, warnings } = fit(await failing('lower-peak'), {}, { profile: true })
  expect(tau).toBeCloseTo(0.073, 2)
  expect(likelihoodRatio / 2).toBeCloseTo(0.34, 1)
  expect(warnings.map(({ code }) => code)).not.toContain('higher-peak')
})

test.for([37, 76, 93, 149, 199])(
  'no refit along the profile beats the fit of stock %s, which has two peaks',
  (stream) => {
    const stock = fishedStock({ years: 16, ages: 7, sigma: 0.15, tau: 0.15, omega: 0.1 }, stream)
    const { logLik } = fit(stock)
    for (const tau of [0.08, 0.12, 0.2])
      expect(fit(stock, { fix: { tau } }).logLik).toBeLessThan(logLik + 1e-3)
  },
)
