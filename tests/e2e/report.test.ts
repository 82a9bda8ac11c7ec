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
  // A preview that is overtaken is cancelled, and one that the user cancels leaves the report to be saved.
  const problems = [{ code: 'cancelled', cause: 'Cancelled.' }]
  const held = Promise.withResolvers()
  await page.route('**/reports.render', (route) =>
    held.promise.then(() => route.fulfill({ json: { ok: false, problems } })),
  )
  const [asked] = await Promise.all([
    page.waitForRequest('**/reports.render'),
    page.getByLabel('Methods').uncheck(),
  ])
  const [cancel] = await Promise.all([
    page.waitForRequest('**/waits.cancel'),
    page.getByLabel('Methods').check(),
  ])
  expect(cancel.postDataJSON().id).toBe(asked.postDataJSON().waitId)
  held.resolve()
  await page.getByText('The preview was cancelled').waitFor()
  expect(await button(page, 'Save report').isEnabled()).toBe(true)
  await page.unrouteAll({ behavior: 'wait' })

  await page.getByLabel('Methods').uncheck()
  await page.frameLocator('iframe').getByRole('heading', { name: 'Bias and precision' }).waitFor()
  expect(await methods.count()).toBe(0)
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
