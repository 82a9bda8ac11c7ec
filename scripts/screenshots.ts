/** Follows docs/tutorial.md in Chromium, and saves its pictures: npm run screenshots */
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { openApp } from '../tests/support/browser.ts'

const STOCK = 'resources/examples/assessed-stock'

const { page, dropFiles, close } = await openApp(null, { viewport: { width: 1280, height: 800 } })
page.setDefaultTimeout(600_000)
const press = (name: string) => page.getByRole('button', { name, exact: true }).click()
const follow = (name: string) => page.getByRole('link', { name, exact: true }).click()
const fitted = () => page.getByRole('status').getByText('Draft, saved as you go').waitFor()

async function keep(): Promise<void> {
  await fitted()
  await press('Keep as a run')
  await page.getByRole('link', { name: 'Open the run' }).waitFor()
}

async function save(path: string, once: string): Promise<void> {
  await page.locator('main').locator(once).first().waitFor()
  await page.mouse.move(0, 0)
  await page.locator('.toast').first().waitFor({ state: 'detached' })
  // Figures are drawn once they are in sight.
  await page.waitForTimeout(5000)
  await page.screenshot({ path: join('docs', path) })
}

try {
  await page.getByRole('button', { name: 'Choose files' }).waitFor()
  await dropFiles(readdirSync(STOCK).map((name) => join(STOCK, name)))
  await page.getByLabel('Stock name').fill('Simulated stock')
  await save('images/import.png', '.ag-cell')

  await press('Save and fit')
  await page.getByLabel('Start from').selectOption('assessment')
  await keep()
  await page.getByLabel('Start from').selectOption('default')
  await fitted()
  await save('screenshot.png', 'text=Does natural mortality vary?')
  await keep()

  await press('Shared parameters and fleets…')
  await page.getByRole('tab', { name: 'Catchability (q)' }).click()
  for (const age of [1, 2, 3]) await page.getByRole('gridcell', { name: `Autumn trawl, age ${age}` }).click()
  await save('images/structure.png', 'h1')
  await press('Cancel')

  await page.getByLabel('Cohort model', { exact: true }).check()
  await fitted()
  await follow('Checks')
  await save('images/checks.png', 'text=What each check found')

  await follow('Compare runs')
  for (const name of ['State-space assessment', 'State-space model'])
    await page.getByRole('checkbox', { name }).check()
  await save('images/compare.png', 'canvas')

  await page.getByRole('navigation').getByRole('link', { name: 'State-space model' }).click()
  await page.getByRole('button', { name: 'Use these settings' }).waitFor()
  await follow('Report')
  await save('images/report.png', 'iframe')
} finally {
  await close()
}
