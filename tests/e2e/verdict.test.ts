import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { storeStock } from '../options/support'
import { openApp } from '../support/browser'
import { encoded, testService } from '../support/service'
import { fishedStock } from '../support/simulated'
import { button, expectAccessible, fitted, saved, sidebar } from './story-steps'

async function openFit(
  context,
  store = (service) => storeStock(service, fishedStock({ tau: 0.25, M: 0.6 })),
) {
  const app = await openApp(context, { calibratesDrafts: true })
  const service = testService(app.store)
  await store(service)
  return { ...app, service, go: () => app.page.goto(`${app.url}#/stocks/1/fit`).then(() => fitted(app.page)) }
}

/** Holds back the page's calls of this name, until the function that it gives is called. */
async function holdBack(page, call) {
  const { promise, resolve } = Promise.withResolvers()
  await page.route(`**/${call}`, (route) => promise.then(() => route.continue()))
  return resolve
}

test('a report waits for the calibration, and then tells what the sidebar tells', async (context) => {
  const { page, errors, service, go } = await openFit(context)
  const release = await holdBack(page, 'fits.calibrate')
  await go()
  await sidebar(page).getByText('Provisional').waitFor()
  await button(page, 'Export report').click()
  await page.getByRole('dialog', { name: 'Waiting for the verdict' }).waitFor()
  await expectAccessible(page, ['light'])
  const report = (await saved(page, release)).content.toString()
  const tau = (await service.call('runs.get', { id: 1 })).calibration.tau.toPrecision(2)
  expect(report).toContain(`τ is about ${tau} `)
  await sidebar(page).getByText(`Varies, τ = ${tau}`).waitFor()
  expect(errors).toEqual([])
})

test('a report can be saved as provisional, and says so', async (context) => {
  const { page, go } = await openFit(context)
  await holdBack(page, 'fits.calibrate')
  await go()
  await button(page, 'Export report').click()
  const report = await saved(page, () => button(page, 'Save it as provisional').click())
  expect(report.content.toString()).toContain('Provisional until calibrated')
})

test('a fit that another window has just replaced is not kept in its place', async (context) => {
  const { page, service, go } = await openFit(context)
  await go()
  const release = await holdBack(page, 'stocks.list')
  await service.call('fits.refit', { stockId: 1, settings: { model: { sigma: 'common' } } })
  await button(page, 'Keep as a run').click()
  await page.getByText('Another window has just replaced this fit').waitFor()
  expect((await service.call('runs.list', {})).total).toBe(0)
  release()
  await expect
    .poll(() => page.getByLabel('Survey noise (σ)').inputValue(), { timeout: 30_000 })
    .toBe('common')
})

test('a fit cannot be kept while a setting shows text that it did not use', async (context) => {
  const { page, go } = await openFit(context)
  await go()
  await page.getByLabel('Catch timing (κ)').fill('half')
  await page.getByRole('status').getByText('Put the marked entries right first.').waitFor()
  expect(await button(page, 'Keep as a run').isDisabled()).toBe(true)
})

test('a void fit offers its remedy in one click', async (context) => {
  const folder = join(import.meta.dirname, '../fixtures/failing/numbers-run-off')
  const files = readdirSync(folder).map((name) => encoded(name, readFileSync(join(folder, name))))
  const { page, errors, go } = await openFit(context, (service) =>
    service.call('stocks.create', { files, choices: {} }),
  )
  await go()
  await sidebar(page).getByText('No finding').waitFor()
  await button(page, 'Fix M at the customary 0.2').click()
  await sidebar(page)
    .getByText(/Not detected|Varies/)
    .waitFor()
  expect(errors).toEqual([])
})
