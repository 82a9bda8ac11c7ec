import { fitStock } from '@main/engine/inference/fit-stock'
import { maximiseLikelihood, DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { buildDesign } from '@main/engine/models/cohort/design'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { withTau, tauAt } from '@main/engine/models/cohort/points'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { RandomStream } from '@main/engine/numerics/random'
import { fitSettingsSchema } from '@shared/settings/fit'
import { resolveCohort } from '@shared/settings/cohort'
import { expect, test } from 'vitest'
import { referenceStock } from '../support/reference-fits'
import { fishedStock, tableOf } from '../support/simulated'

const fit = (stock, model = {}) => fitStock(stock, fitSettingsSchema.parse({ model }))
const codes = (result) => result.warnings.map(({ code }) => code)
const valueAt = (table, year, age) => table.find((cell) => cell.year === year && cell.age === age)?.value

test.for(['survivors', 'initial'])('with the %s anchor the tables obey equations (1) and (2)', (anchor) => {
  const stock = fishedStock()
  const { numbers, fishingMortality, epsilon, fitted, catchability, sigma } = fit(stock, {
    anchor,
    yearEffects: false,
  })
  for (const { year, age, value: F } of fishingMortality) {
    const z = 0.2 + epsilon[year]
    const [now, next] = [valueAt(numbers, year, age), valueAt(numbers, year + 1, age + 1)]
    expect(
      next / (now * Math.exp(-z) - valueAt(stock.catch.cells, year, age) * Math.exp(-z / 2)),
    ).toBeCloseTo(1, 9)
    expect(next / now).toBeCloseTo(Math.exp(-z - F), 9)
  }
  expect(fitted).toHaveLength(150)
  for (const { survey, year, age, observed, fitted: expected, residual } of fitted) {
    const f = survey === 'Survey 1' ? 0.25 : 0.75
    const q = catchability.find((row) => row.survey === survey && row.age === age).value
    expect(
      expected / (q * valueAt(numbers, year, age) ** (1 - f) * valueAt(numbers, year + 1, age + 1) ** f),
    ).toBeCloseTo(1, 9)
    expect(residual).toBeCloseTo(Math.log(observed / expected) / sigma[survey], 9)
  }
})

test('the band of mortality holds about 95% of the true values', () => {
  let [held, total] = [0, 0]
  for (let stream = 0; stream < 40; stream++) {
    const random = new RandomStream(3, stream)
    const z = Array.from({ length: 30 }, () => 0.3 + 0.2 * random.normal())
    const cellsOf = (value) =>
      [1, 2, 3].flatMap((cohort) => z.map((_, year) => ({ year, age: year - cohort, value: value(year) })))
    const index = (year) =>
      Math.exp(0.1 * random.normal() - z.slice(0, year).reduce((sum, value) => sum + value, 0))
    const survey = tableOf(cellsOf(index), { axis: 'cohort', name: 'S', timing: 0 })
    const stock = {
      catch: tableOf(
        cellsOf(() => 0),
        { axis: 'cohort' },
      ),
      surveys: [survey],
      mortality: null,
    }
    for (const { year, low, high } of fit(stock, { preset: 'paper' }).mortality) {
      held += low < z[year] && z[year] < high
      total++
    }
  }
  expect(held / total).toBeGreaterThan(0.92)
  expect(held / total).toBeLessThan(0.975)
})

test('row order and units do not change a fit', () => {
  const stock = fishedStock()
  const rewrite = (table, scale) => ({
    ...table,
    cells: table.cells.map((cell) => ({ ...cell, value: scale * cell.value })).reverse(),
  })
  const other = {
    ...stock,
    catch: rewrite(stock.catch, 1e6),
    surveys: stock.surveys.map((survey) => rewrite(survey, 1e-9)).reverse(),
  }
  expect(fit(other).tau).toBeCloseTo(fit(stock).tau, 5)
  expect(fit(other).logLik).toBeCloseTo(fit(stock).logLik, 5)
})

test.for([
  { tau: 0.05, sigma: 0.2, available: 0.5 },
  { tau: 0.2, sigma: 0.8, available: 0.2 },
])('no start finds a higher peak than the fit at %o', (changes) => {
  const truth = { kind: 'paper', cohorts: 4, surveys: 4, years: 20, M: 0.15, omega: 0, ...changes }
  let withTwoPeaks = 0
  for (let stream = 0; stream < 900; stream++) {
    const design = buildDesign(
      simulatePaperDesign(truth, new RandomStream(5, stream)),
      resolveCohort({ preset: 'paper' }, false),
    )
    withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
      const peaks = [0.001, 0.04, 0.5].map((tau) =>
        maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, withTau(design, best.values, tau)),
      )
      expect(Math.max(...peaks.map((peak) => peak.logLik))).toBeLessThan(best.logLik + 1e-3)
      withTwoPeaks += peaks.some(
        (peak) => Math.abs(tauAt(design, peak.values) - tauAt(design, best.values)) > 0.01,
      )
    })
  }
  expect(withTwoPeaks).toBeGreaterThan(20)
})

test('M at its bound is flagged, and held there under REML', async () => {
  const stock = await referenceStock('fished')
  for (const likelihood of ['ml', 'reml']) {
    const result = fit(stock, { estimateM: true, likelihood })
    expect(result).toMatchObject({ M: -0.2, converged: true, standardErrors: { M: null } })
    expect(codes(result)).toContain('m-at-bound')
  }
})

test('a survey that is fitted exactly is not identified', () => {
  const stock = fishedStock()
  stock.surveys = [{ ...stock.surveys[0], cells: stock.surveys[0].cells.filter(({ age }) => age === 3) }]
  const result = fit(stock)
  expect(result.identified).toBe(false)
  expect(result.omega).toBeUndefined()
  expect(codes(result)).toContain('sigma-at-bound')
})

test('with no catch, M and a q for each age cannot be told apart', async () => {
  const stock = fishedStock({ F: 0 })
  const result = fit(stock, { estimateM: true })
  expect(result).toMatchObject({ identified: false, tauStandardError: null })
  expect(codes(result)).toEqual(expect.arrayContaining(['not-identified', 'arbitrary-scale']))
  expect(fit(stock).identified).toBe(true)
  expect(fit(stock, { estimateM: true, likelihood: 'reml' }).identified).toBe(false)
})

test("the paper's anchor on a fished stock is warned of, and so are year effects that pose as mortality", () => {
  expect(codes(fit(fishedStock(), { anchor: 'initial' }))).toContain('initial-anchor-with-catch')
  const result = fit(fishedStock({ tau: 0, omega: 0.3, years: 40, ages: 8 }))
  expect(result.withoutYearEffects.tau).toBeGreaterThan(result.tau + 0.1)
  expect(codes(result)).toContain('year-effects-matter')
})

test('a stock with no survey, or too large a model, is refused', () => {
  expect(() => fit({ ...fishedStock(), surveys: [] })).toThrow(/no survey/)
  expect(() => fit(fishedStock({ years: 3, ages: 60, surveys: 50 }))).toThrow(/limit is 2500/)
})

test('a τ so large that it can pose as survey noise is still found', () => {
  const { tau } = fit(fishedStock({ years: 20, ages: 6, tau: 1.2 }, 11))
  expect(Math.abs(tau - 1.2)).toBeLessThan(0.5)
})
