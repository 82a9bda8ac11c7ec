import { expect, test } from 'vitest'
import { openApp } from '../support/browser'
import { createStock, testService } from '../support/service'
import { button, link, sidebar, tab } from './story-steps'

test('an analyst plans from a fit, cancels a long plan, plans from a design, and restores a deleted plan', async (context) => {
  const { page, store, errors } = await openApp(context)
  const service = testService(store)
  const { id } = await createStock(service)
  await service.call('fits.refit', { stockId: id, settings: { model: { preset: 'paper' } } })
  const fill = async (entries) => {
    for (const [label, text] of Object.entries(entries))
      await page.getByLabel(label, { exact: true }).fill(text)
  }
  const few = { 'More years to try': '10', 'Added surveys to try': '1', 'Multiples of the CV to try': '0.5' }
  const make = button(page, 'Make the plan')

  await link(sidebar(page), 'Herring').click()
  await tab(page, 'Plan').click()
  await page.getByText('Advanced').click()
  await fill({ ...few, 'Variation to detect (τ)': '0,05', Replicates: '7' })
  await page.getByText('Enter a whole number from 100 to 20,000.').waitFor()
  expect(await make.isDisabled()).toBe(true)

  await fill({ Replicates: '20000' })
  await make.click()
  await button(page, 'Cancel').click()
  await page.getByText('The plan was cancelled, and nothing was stored.').waitFor()

  await fill({ Replicates: '100' })
  await make.click()
  const lead = await page.getByText('Today’s data would detect τ = 0.05').innerText()
  const { runs } = await service.call('runs.list', { kind: 'plan' })
  expect(runs).toHaveLength(1)
  const { result } = await service.call('runs.get', { id: runs[0].id })
  expect(lead).toContain(`${Math.round(100 * result.today.power)}%`)
  expect(await page.locator('main canvas').count()).toBe(4)
  await page.getByText('This assumes that the fitted model is true').waitFor()

  await link(page, 'Taufit').first().click()
  await page.getByRole('button', { name: 'Plan a survey' }).click()
  await page.getByLabel('Kind of stock').selectOption({ label: 'The paper’s design' })
  await page.getByText('Advanced').click()
  await fill({ ...few, Years: '8', Surveys: '1', Replicates: '100' })
  await make.click()
  await page.getByText('This design would detect τ = 0.1').waitFor()
  await link(page, 'Open the run').click()
  await page.getByText('Cohorts: 4 · Years: 8 · Surveys: 1').waitFor()

  await service.call('runs.delete', { id: runs[0].id })
  await link(page, 'Deleted items').click()
  await button(page, 'Restore Plan for τ = 0.05').click()
  await link(sidebar(page), 'Plan for τ = 0.05').waitFor()
  expect(errors).toEqual([])
})
