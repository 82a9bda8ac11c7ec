import { expect, test } from 'vitest'
import { openApp } from '../support/browser'
import { button, expectAccessible, link, saved, shownTau } from './story-steps'

test('design a study, watch it fill, stop and resume it, open a replicate and study that fit', async (context) => {
  const { page, errors } = await openApp(context)
  const field = (label) => page.getByLabel(label, { exact: true })
  const progress = page.getByRole('progressbar', { name: 'Fits finished' })
  await link(page, 'New study').click()
  await field('True variation in mortality (τ)').fill('0, 0.2')
  await field('Share of indices available').fill('0.5')
  await page.getByRole('checkbox', { name: 'Coverage' }).check()
  await page.getByRole('checkbox', { name: 'Power' }).check()
  await field('Stocks at τ = 0').fill('99')
  await button(page, 'Compare another estimator').click()
  await field('Estimator’s name').fill('<b>Year effects</b>')
  await page.getByLabel('Survey year effects (ω)', { exact: true }).check()
  await field('Replicates').fill('9000000')
  await page.getByText('the limit is 10,000,000').waitFor()
  expect(await button(page, 'Run the study').isDisabled()).toBe(true)
  await field('Replicates').fill('100000')
  await page.getByText(/ 198 for power = 400,198 fits\s+about /).waitFor()
  const design = await saved(page, () => button(page, 'Save the design').click())
  expect(JSON.parse(design.content)).toMatchObject({
    generator: { kind: 'paper', tau: [0, 0.2], available: 0.5 },
    estimators: [{}, { model: { yearEffects: true } }],
    measure: ['coverage', 'power'],
  })

  await button(page, 'Run the study').click()
  await page
    .getByText(/^[\d,]+ fits?; .* at the bound\.$/)
    .first()
    .waitFor()
  await button(page, 'Cancel').click()
  await page.getByText('This study was cancelled').first().waitFor()
  const finished = async () => Number(await progress.getAttribute('value'))
  const atCancel = await finished()
  await button(page, 'Resume').click()
  await expect.poll(finished, { timeout: 60_000 }).toBeGreaterThan(atCancel + 50)
  await button(page, 'Cancel').click()
  await button(page, 'Resume').waitFor()
  const measures = page.getByRole('table', { name: 'Coverage and power by scenario' })
  expect(await measures.locator('tbody tr').count()).toBe(4)
  expect(await measures.innerText()).toContain('<b>Year effects</b>')
  await expectAccessible(page, ['light'])

  const replicates = page.locator('[data-section=replicates]')
  await replicates.getByLabel('Scenario').selectOption('2')
  const second = replicates.getByRole('listitem').nth(1)
  await second.getByText(/τ = 0\.[1-3]/).waitFor()
  const listed = Number(/τ = ([\d.]+)/.exec(await second.innerText())[1])
  await button(second, 'Open replicate 2').click()
  await page.getByText('A replicate of').waitFor()
  expect(await shownTau(page)).toBeCloseTo(listed, 2)

  await link(page, 'Study this fit').click()
  expect(Number(await field('True variation in mortality (τ)').inputValue())).toBeGreaterThan(0.05)
  await field('Replicates').fill('5')
  await button(page, 'Run the study').click()
  await page.getByText('The data are simulated from run 2').waitFor()
  await page.getByText(/^5 fits; /).waitFor()
  await progress.waitFor({ state: 'detached' })
  expect(errors).toEqual([])
}, 180_000)
