import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect } from 'vitest'
import { accessibilityFaults } from '../support/browser'

const EXAMPLES = resolve(import.meta.dirname, '../../resources/examples')

export const example = JSON.parse(readFileSync(join(EXAMPLES, 'index.json'), 'utf8')).find(
  ({ id }) => id === 'varying-mortality',
)
export const exampleFiles = example.files.map((name) => join(EXAMPLES, example.id, name))

export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const link = (scope, name) => scope.getByRole('link', { name })
export const sidebar = (page) => page.getByRole('navigation', { name: 'Stocks and studies' })
export const tab = (page, name) => link(page.getByRole('navigation', { name: 'Pages' }), name)

/** Waits until the results on the Fit screen belong to its settings. */
export const fitted = (page) => page.getByRole('status').getByText('Draft, saved as you go').waitFor()

/** The fitted τ, which calibration moves into the small print. */
export async function shownTau(page) {
  const tile = page.locator('.tiles > div', { hasText: 'Yearly variation in mortality (τ)' })
  await tile.waitFor()
  const [value, detail] = await tile.locator('dd').allInnerTexts()
  return parseFloat(/fitted ([\d.]+)/.exec(detail)?.[1] ?? value)
}

export async function chooseFromMenu(page, menu, item) {
  await menu.click()
  await page.getByRole('menuitem', { name: item }).click()
}

/** The file that an action saves. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()])
  return { name: download.suggestedFilename(), content: readFileSync(await download.path()) }
}

export async function expectAccessible(page, themes = ['light', 'dark']) {
  for (const colorScheme of themes) {
    await page.emulateMedia({ colorScheme })
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor()
    expect(await accessibilityFaults(page)).toEqual([])
  }
}
