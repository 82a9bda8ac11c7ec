/** Follows docs/tutorial.md in Chromium, and saves its pictures: npm run screenshots */
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { openApp } from '../tests/support/browser.ts'

const STOCK = 'resources/examples/varying-mortality'

const { page, dropFiles, close } = await openApp(null, { viewport: { width: 1280, height: 800 } })
page.setDefaultTimeout(600_000)
const press = (name: string) => page.getByRole('button', { name, exact: true }).click()
const follow = (name: string) => page.getByRole('link', { name, exact: true }).click()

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
  await page.getByLabel('The oldest catch age is a plus group').uncheck()
  await save('images/import.png', '.ag-cell')

  await press('Save and fit')
  await save('screenshot.png', 'text=Smallest detectable τ')

  await follow('Checks')
  await save('images/checks.png', 'text=What each check found')

  await follow('Fit')
  await press('Keep as a run')
  await page.getByLabel('Survey year effects (ω)').uncheck()
  await page.getByText('Survey year effects are off').waitFor()
  await page.getByText('Smallest detectable τ').first().waitFor()
  await press('Keep as a run')
  await page.getByRole('link', { name: 'Open the run' }).waitFor()
  await page.getByLabel('Survey year effects (ω)').check()
  await follow('Compare runs')
  for (const name of ['Default model', 'No year effects']) await page.getByRole('checkbox', { name }).check()
  await save('images/compare.png', 'canvas')

  await page.getByRole('navigation').getByRole('link', { name: 'Default model' }).click()
  await page.getByRole('button', { name: 'Use these settings' }).waitFor()
  await follow('Report')
  await save('images/report.png', 'iframe')
} finally {
  await close()
}
