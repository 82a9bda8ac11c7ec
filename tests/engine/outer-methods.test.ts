import { fitStock } from '@main/engine/inference/fit-stock'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expect, test } from 'vitest'
import { needRealData } from '../support/real-data'
import { referenceFits, referenceStock } from '../support/reference-fits'
import { fishedStock, paperStockWithCatches } from '../support/simulated'

const fit = (stock, settings) => fitStock(stock, fitSettingsSchema.parse(settings))
const model = { preset: 'paper' }

test.for([0, 1, 2, 3, 4, 5, 6, 7])(
  "Table 6.2, data set %i: GSS finds the quasi-Newton's τ, tight or loose",
  (stream) => {
    const stock = paperStockWithCatches(stream)
    const { tau } = fit(stock, { model })
    expect(tau).toBeGreaterThan(0.05)
    for (const innerTolerance of [1e-6, 1]) {
      const searched = fit(stock, { model, outer: 'gss-curvature', innerTolerance })
      expect(searched).toMatchObject({ converged: true, gradients: 0 })
      expect(Math.abs(searched.tau - tau)).toBeLessThan(0.003)
      expect(searched.evaluations).toBeLessThan(10_000)
    }
  },
)

test.for([
  { outer: 'gss-curvature' },
  { outer: 'gss-sparse' },
  { inner: 'bfgs' },
  { innerTolerance: 1 },
  { inner: 'bfgs', innerTolerance: 1e-6 },
])('%o reaches the default peak on a fished stock', (optimisers) => {
  const stock = fishedStock({ years: 12, ages: 4 })
  const expected = fit(stock, {})
  const result = fit(stock, optimisers)
  expect(result.converged).toBe(true)
  expect(Math.abs(result.logLik - expected.logLik)).toBeLessThan(0.001)
  expect(Math.abs(result.tau - expected.tau)).toBeLessThan(0.002)
})

test('GSS with inner BFGS ends on the bound when the peak is there', async () => {
  const result = fit(await referenceStock('paper-sparse'), { model, outer: 'gss-curvature', inner: 'bfgs' })
  expect(result).toMatchObject({ converged: true, tauAtBound: true, tauStandardError: null })
  expect(result.logLik).toBeCloseTo(60.32156, 3)
})

test("curvature GSS reaches herring's reference log-likelihood with no gradient", async (context) => {
  needRealData(context)
  const result = fit(await referenceStock('nssh-2018'), { outer: 'gss-curvature' })
  expect(result).toMatchObject({ converged: true, gradients: 0 })
  expect(result.logLik).toBeCloseTo(referenceFits.find(({ name }) => name === 'nssh-2018').expected.logLik, 3)
})
