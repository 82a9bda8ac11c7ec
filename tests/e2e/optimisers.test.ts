import { expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'

test('optimisers are compared on a test problem, and the run is kept with its settings', async (context) => {
  const { page, errors } = await openApp(context)
  const compare = page.getByRole('button', { name: 'Compare', exact: true })
  await page.getByRole('link', { name: 'Compare optimisers' }).click()
  await page.getByRole('button', { name: 'Clear' }).click()
  expect(await compare.isDisabled()).toBe(true)
  for (const [family, method] of [
    ['Generating set search', 'Curvature GSS'],
    ['Quasi-Newton', 'BFGS'],
  ]) {
    await page.getByText(family, { exact: true }).click()
    await page.getByRole('checkbox', { name: method, exact: true }).check()
  }
  await page.getByLabel('Problem', { exact: true }).selectOption('Beale')
  await page.getByLabel('Add noise').check()
  await compare.click()

  await page
    .getByText(/^BFGS reached the minimum in the fewest calls, \d+\. Next came Curvature GSS/)
    .waitFor()
  const sections = await page
    .locator('[data-section]')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.section))
  expect(sections).toEqual(['answer', 'convergence', 'profile', 'costs', 'paths', 'hessian', 'provenance'])
  expect(await accessibilityFaults(page)).toEqual([])

  await page.getByLabel('Problem', { exact: true }).selectOption('Wood')
  await page.getByRole('link', { name: /Optimisers on Beale, with noise/ }).click()
  await page.getByRole('button', { name: 'Use these settings' }).click()
  expect(await page.getByLabel('Problem', { exact: true }).inputValue()).toBe('beale')
  expect(errors).toEqual([])
})
