import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openApp } from '../support/browser'
import { realDataFolder } from '../support/real-data'
import { button, exampleFiles, fitted, link, saved, shownTau, sidebar, tab } from './story-steps'

const herring = ['cn.dat', 'nm.dat', 'survey.dat'].map((name) =>
  join(realDataFolder, 'lowestoft/nssh-2018', name),
)
const hasHerring = herring.every((path) => existsSync(path))

/** The SVG writer numbers its clip paths afresh for each drawing. */
const withoutClipIds = (html) => html.replace(/cl_\w+/g, '')

test(`load ${hasHerring ? 'herring' : 'an example'}, fit it, run the paper's study, restart and report`, async (context) => {
  const app = await openApp(context, { calibratesDrafts: true })
  const { page } = app
  await button(page, 'Choose files').waitFor()

  await app.dropFiles(hasHerring ? herring : exampleFiles)
  await page.getByLabel('Stock name').fill('Our stock')
  await button(page, 'Save and fit').click()
  await fitted(page)
  const withYearEffects = await shownTau(page)
  await button(page, 'Keep as a run').click()
  await link(page, 'Open the run').waitFor()

  await page.getByLabel('Survey year effects (ω)').uncheck()
  await fitted(page)
  const withoutYearEffects = await shownTau(page)
  expect(withYearEffects).toBeGreaterThan(0)
  expect(withoutYearEffects).not.toBe(withYearEffects)
  if (hasHerring) {
    expect(Math.abs(withYearEffects - 0.0635)).toBeLessThan(0.002)
    expect(Math.abs(withoutYearEffects - 0.403)).toBeLessThan(0.002)
  }

  await link(page, 'Taufit').click()
  await page.getByRole('button', { name: 'Reproduce the paper’s study' }).click()
  const progress = page.getByRole('progressbar', { name: 'Fits finished' })
  expect(await progress.getAttribute('max')).toBe('9000')
  await page.getByRole('img', { name: 'Estimate of τ' }).first().waitFor()
  await progress.waitFor({ state: 'detached', timeout: 120_000 })
  await page.getByText('This study agrees with the exact values').waitFor()
  const comparison = page.getByRole('table', { name: 'All estimates of τ' })
  expect(await comparison.locator('tbody tr').count()).toBe(9)
  expect(await comparison.innerText()).toContain('Printed')

  await app.restart()

  await link(sidebar(page), 'Table 1').click()
  await page.getByText('This study agrees with the exact values').waitFor()

  await link(sidebar(page), 'Draft fit').click()
  await fitted(page)
  expect(await page.getByLabel('Survey year effects (ω)').isChecked()).toBe(false)
  expect(await shownTau(page)).toBe(withoutYearEffects)

  await link(sidebar(page), 'Default model').click()
  await button(page, 'Use these settings').waitFor()
  expect(await shownTau(page)).toBe(withYearEffects)

  await tab(page, 'Report').click()
  const preview = page.frameLocator('iframe')
  await preview.getByRole('heading', { name: 'Data and settings' }).waitFor()
  await page.getByLabel('Data and settings').uncheck()
  await preview.getByRole('heading', { name: 'Data and settings' }).waitFor({ state: 'detached' })
  const report = await saved(page, () => button(page, 'Save report').click())
  const html = report.content.toString()
  expect(report.name).toMatch(/\.html$/)
  // Saving may have waited for the calibration, which the preview then catches up with.
  const shown = async () => withoutClipIds(await page.locator('iframe').getAttribute('srcdoc'))
  await expect.poll(shown, { timeout: 30_000 }).toBe(withoutClipIds(html))
  expect(html).toContain('Our stock')
  expect(html).toContain(String(withYearEffects))
  expect(html).toMatch(/<svg|data:image/)

  expect(app.errors).toEqual([])
}, 180_000)
