import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { openApp } from '../support/browser'
import { runStudy, testService } from '../support/service'
import { button, saved } from './story-steps'

test('the Report screen saves the chosen sections in the chosen format, and a study’s replicates', async (context) => {
  const { page, store, url, errors } = await openApp(context)
  const service = testService(store)
  const design = { generator: { kind: 'paper', tau: 0.2 }, model: { preset: 'paper' }, replicates: 6 }
  for (const seed of [1, 2]) await runStudy(service, { ...design, seed })

  await page.goto(`${url}#/runs/1/report`)
  const methods = page.frameLocator('iframe').getByRole('heading', { name: 'Methods' })
  await methods.waitFor()
  await page.getByLabel('Methods').uncheck()
  await methods.waitFor({ state: 'detached' })
  await page.getByLabel('Format').selectOption('docx')
  const report = await saved(page, () => button(page, 'Save report').click())
  expect(report.name).toMatch(/\.docx$/)
  const body = strFromU8(unzipSync(report.content)['word/document.xml'])
  expect(body).toContain('Bias and precision')
  expect(body).not.toContain('Methods')

  const replicates = await saved(page, () => button(page, 'Save replicates as CSV').click())
  expect(replicates.name).toMatch(/replicates\.csv$/)
  expect(replicates.content.toString().trim().split('\n')).toHaveLength(7)

  await page.goto(`${url}#/compare?runs=1,2`)
  await button(page, 'Report…').click()
  await page.frameLocator('iframe').getByText('taufit compare 1 2').waitFor()
  expect(errors).toEqual([])
}, 120_000)
