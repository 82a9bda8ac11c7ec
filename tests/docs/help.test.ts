import { expect, test } from 'vitest'
import { openApp } from '../support/browser'

/** A released address, the one that replaces it, and the heading that is then at the top of the window. */
const LANDINGS = [
  ['direct-search', 'optimisers#direct-search', 'Direct search'],
  ['direct-search#paper-ii-table-1', 'optimiser-results#paper-ii-table-1', 'Paper II, Table 1'],
  ['store', 'app#the-store', 'The store'],
  ['store#when-something-goes-wrong', 'app#when-something-goes-wrong', 'When something goes wrong'],
  ['reports#limits', 'app#limits-of-reports', 'Limits of reports'],
  ['studies#speed', 'performance#studies', 'Studies'],
  ['model-options#fixing', 'cohort-model#fixing', 'Fixing'],
  ['model', 'cohort-model', 'The cohort model'],
  ['data-formats#lowestoft', 'data#lowestoft', 'Lowestoft'],
  ['architecture', 'architecture', 'Architecture'],
]

async function openHelp(context) {
  const { page, errors } = await openApp(context)
  const address = () => page.url().split('#/help/')[1]
  const topHeading = () =>
    page
      .locator('article [data-anchor]')
      .evaluateAll((headings) => headings.find((one) => one.getBoundingClientRect().top >= 0)?.textContent)
  async function expectAt(expected, heading) {
    await expect.poll(address, { timeout: 20_000 }).toBe(expected)
    await expect.poll(topHeading, { timeout: 20_000 }).toBe(heading)
  }
  const goTo = (to) => page.evaluate(`location.hash = '#/help/${to}'`)
  return { page, errors, goTo, expectAt }
}

test('a released address of the manual lands on its text', async (context) => {
  const { page, errors, goTo, expectAt } = await openHelp(context)
  for (const [released, current, heading] of LANDINGS) {
    await goTo(released)
    await expectAt(current, heading)
  }
  // The released address is not left in the history, where it would send Back forward again.
  await page.goBack()
  await page.goBack()
  await expectAt('cohort-model', 'The cohort model')
  expect(errors).toEqual([])
})

test("a link opens a contributors' page, which Help does not list", async (context) => {
  const { page, errors, goTo, expectAt } = await openHelp(context)
  await goTo('calibration#method')
  await page.getByRole('link', { name: 'The statistic and the search' }).click()
  await expectAt('methods#calibration', 'Calibration')
  const contents = page.getByRole('navigation', { name: 'Manual' })
  expect(await contents.getByRole('link').allTextContents()).not.toContain('Methods')

  await contents.getByRole('link', { name: 'Command line' }).click()
  await expectAt('command-line', 'Command line')
  await contents.getByRole('link', { name: 'Data', exact: true }).click()
  await expectAt('data', 'Data')
  expect(errors).toEqual([])
})
