import { test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
test('shots', { timeout: 400000 }, async (context) => {
  const { page, errors } = await openApp(context)
  page.setDefaultTimeout(90000)
  await page.locator('h1').waitFor()
  const browser = await page.context().newCDPSession(page)
  const drop = async (path) => { for (const type of ['dragEnter', 'dragOver', 'drop']) await browser.send('Input.dispatchDragEvent', { type, x: 700, y: 400, data: { items: [], files: [path], dragOperationsMask: 1 } }) }
  const shot = async (n) => { await page.screenshot({ path: `/tmp/fz/${n}.png` }); console.log(n, await accessibilityFaults(page)) }
  await drop('/work/shared/failing/fleets-not-summed')
  await page.getByText('Your choice').waitFor(); await shot('choice')
  await page.getByRole('button', { name: 'Start over' }).click()
  await drop('/tmp/fz/group')
  await page.getByText('Import all', { exact: true }).waitFor(); await shot('offer')
  await page.getByRole('button', { name: 'Open gulf-of-maine-cod' }).click()
  await page.getByText(/files set aside/).click(); await shot('notice')
  await page.getByRole('button', { name: 'Save and fit' }).click()
  await page.waitForURL(/fit/)
  await page.getByText(/state-space/i).first().click().catch(() => {})
  await page.getByText(/Differs in/).first().waitFor({timeout: 40000}).catch(() => {}); await shot('config')
  console.log(errors)
})
