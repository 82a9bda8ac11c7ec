import { fitStock } from '@main/library'
import { expect, test } from 'vitest'
import { TRUE_TAU } from '../../scripts/example-assessment'
import { assessedStock, exampleFiles } from '../../scripts/example-stocks'

test('the example stocks are what their seed gives', async () => {
  for (const [path, content] of Object.entries(exampleFiles())) {
    await expect(content).toMatchFileSnapshot(`../../resources/examples/${path}`)
  }
})

test('the default state-space model finds the assessed stock’s τ and SSB', () => {
  const { stock, truth } = assessedStock()
  const fit = fitStock(stock, { model: { family: 'state-space' } })
  expect(fit).toMatchObject({ verdict: { finding: 'varies' }, warnings: [] })
  expect(Math.abs(fit.tau - TRUE_TAU)).toBeLessThan(0.04)
  const covered = truth.filter(({ ssb }, t) => fit.ssb[t].low < ssb && ssb < fit.ssb[t].high)
  expect(covered.length / truth.length).toBeGreaterThan(0.8)
})
