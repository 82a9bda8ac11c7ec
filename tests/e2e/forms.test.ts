import { expect, test } from 'vitest'
import { stockWithCovariates, storeStock } from '../options/support'
import { openApp } from '../support/browser'
import { testService } from '../support/service'
import { button, expectAccessible, fitted, link, sidebar } from './story-steps'

const TAU = 'True variation in mortality (τ)'

/** The app with one stock, whose surveys are A, B and C. */
async function openWithStock(context) {
  const app = await openApp(context)
  const { page } = app
  const service = testService(app.store)
  const { id: stockId } = await storeStock(service, stockWithCovariates(), 'Cod')
  await link(sidebar(page), 'Cod').waitFor()
  return {
    ...app,
    service,
    stockId,
    dialog: page.getByRole('dialog'),
    field: (label) => page.getByLabel(label, { exact: true }),
    go: (path) => page.evaluate((to) => (globalThis.location.hash = to), path),
    count: async (kind) => (await service.call('runs.list', { kind })).total,
  }
}

async function expectInvalid(field, text, reason) {
  await field.fill(text)
  await expect.poll(() => field.evaluate((input) => input.validationMessage)).toContain(reason)
  expect([await field.inputValue(), await field.getAttribute('aria-invalid')]).toEqual([text, 'true'])
}

test('a study of a fit shows what it inherits, and runs what it shows', async (context) => {
  const { page, service, stockId, field, go, dialog, errors } = await openWithStock(context)
  const fit = (model) => service.call('fits.run', { stockId, settings: { model }, profile: false })
  const other = await fit({ fix: { tau: 0.077 } })
  const held = await fit({ fix: { sigma: 0.3 }, tieQFrom: 4, leaveOut: [{ age: 1 }] })
  const { tau } = await service.call('fits.calibrate', { target: { runId: held.id }, replicates: 39 })
  const corrected = Number(tau.toPrecision(2))

  await go(`/runs/${other.id}`)
  await link(page, 'Study this fit').click()
  await page.getByText('The fit held τ fixed at 0.077.').waitFor()
  await field('True survey noise (σ)').fill('0.9')
  await field('Fit').selectOption(String(held.id))
  await button(dialog, 'Replace them').click()
  await page.getByText('This study simulates from the corrected τ.').waitFor()
  expect([await field(TAU).inputValue(), await field('True survey noise (σ)').inputValue()]).toEqual([
    String(corrected),
    '',
  ])
  await page.getByText('are not simulated: all surveys, age 1').waitFor()
  await expectAccessible(page, ['light'])

  await button(page, 'Remove: σ of all surveys = 0.3').click()
  await field('Catchability (q)').selectOption('survey')
  await page.getByText('That removes the tied q from age 4 in all surveys.').waitFor()
  await field('Replicates').fill('3')
  await button(page, 'Run the study').click()
  await page.getByText(/^3 fits; /).waitFor()
  await page.getByText('This study simulates from the corrected τ.').waitFor()
  const { runs } = await service.call('runs.list', { kind: 'study' })
  const { design } = await service.call('runs.get', { id: runs[0].id })
  expect([design.generator.tau, design.model.fix, design.model.tieQFrom]).toEqual([corrected, {}, {}])
  expect(errors).toEqual([])
})

test('a study’s entries are not lost, started or replaced without the user’s word', async (context) => {
  const { page, field, dialog, count, errors } = await openWithStock(context)
  await link(page, 'New study').click()
  await field('Name').fill('Mine')
  await button(page, 'Compare another estimator').click()
  await field('Estimator’s name').fill('Second')
  await field('Estimator’s name').press('Enter')

  await field('Simulate from').selectOption('fished')
  await dialog.getByText('what you entered for the estimators').waitFor()
  await button(dialog, 'Cancel').click()
  await expect.poll(() => field('Simulate from').inputValue()).toBe('paper')
  await link(sidebar(page), 'Cod').click()
  await button(dialog, 'Cancel').click()
  expect(await field('Estimator’s name').inputValue()).toBe('Second')

  await expectInvalid(field('Catch timing (κ)'), '100,000', 'could be 100000 or 100')
  for (const name of ['Run the study', 'Save the design', 'Estimator 1'])
    expect(await button(page, name).isDisabled()).toBe(true)

  await button(page, 'Longer series').click()
  await button(dialog, 'Replace them').click()
  expect([await field('Name').inputValue(), await field('Years').inputValue()]).toEqual([
    'Mine',
    '10, 20, 40',
  ])
  await link(page, 'Compare optimisers').click()
  await button(dialog, 'Discard and leave').click()
  await button(page, 'Compare').waitFor()
  await link(page, 'New study').click()
  expect(await field('Name').inputValue()).toBe('')
  expect(await count('study')).toBe(0)
  expect(errors).toEqual([])
})

test('plans and comparisons wait for valid entries and a press of their button', async (context) => {
  const { page, service, stockId, field, go, errors } = await openWithStock(context)
  const started = []
  page.on('request', (request) => request.url().endsWith('.start') && started.push(request.postDataJSON()))
  await go('/plans/new')
  await field('Years').fill('25')
  await field('Years').press('Enter')
  await field('Kind of stock').selectOption('paper')
  await field('Kind of stock').selectOption('fished')
  expect(await field('Years').inputValue()).toBe('25')
  await page.getByText('Fitted model').click()
  await expectInvalid(field('Catch timing (κ)'), '2', 'from 0 to 1')
  expect(await button(page, 'Make the plan').isDisabled()).toBe(true)

  await service.call('fits.refit', { stockId, settings: { model: { fix: { M: 0.05 } } } })
  await go(`/stocks/${stockId}/plan`)
  await page.getByText('Fixed: M = 0.05').waitFor()
  await page.getByText(/^The fitted τ is /).waitFor()
  await go('/optimisers')
  await field('Problem').selectOption({ label: 'Cod' })
  await page.getByText('Fixed: M = 0.05').waitFor()
  await field('Problem').selectOption('Beale')
  await page.getByText('Advanced').click()
  await expectInvalid(field('Most evaluations'), 'many', 'whole number')
  expect(await button(page, 'Compare').isDisabled()).toBe(true)
  await field('Most evaluations').fill('200,000')
  await field('Most evaluations').press('Enter')
  await field('Seed').fill('7')
  await button(page, 'Compare').click()
  await link(page, 'Open the run').waitFor()
  expect(started).toMatchObject([{ settings: { mostEvaluations: 200_000, seed: 7 } }])
  expect(errors).toEqual([])
})

test('fixed values outlive other changes, or their loss is told and can be undone', async (context) => {
  const { page, service, stockId, field, go, dialog, errors } = await openWithStock(context)
  const rows = () => page.getByRole('list', { name: 'Options in use' }).getByRole('listitem').allInnerTexts()
  await service.call('fits.refit', { stockId, settings: { model: { fix: { sigma: 0.2, M: 0.05 } } } })
  await go(`/stocks/${stockId}/fit`)
  await fitted(page)

  await button(page, 'Fix…').click()
  await field('Parameter').selectOption('sigma')
  await expectInvalid(field('Value'), '1,000', 'could be 1000 or 1')
  expect(await button(dialog, 'Fix it').isDisabled()).toBe(true)
  await field('Value').fill('0,3')
  await field('Survey').selectOption({ label: 'B' })
  await dialog.getByText('This replaces the fixed σ of all surveys = 0.2 with').waitFor()
  await button(dialog, 'Fix it').click()
  await fitted(page)
  const all = ['M = 0.05', 'σ of "A" = 0.2', 'σ of "C" = 0.2', 'σ of "B" = 0.3'].map(
    (text) => `Fixed: ${text}`,
  )
  expect(await rows()).toEqual(all)

  await field('Start from').selectOption('paper')
  await fitted(page)
  await page.getByText('That removes the fixed σ of "A" = 0.2').waitFor()
  expect(await rows()).toEqual(['Fixed: M = 0.05'])
  await expectAccessible(page, ['light'])
  await button(page, 'Undo').click()
  await expect.poll(rows).toEqual(all)
  expect(await field('Start from').inputValue()).toBe('recommended')
  expect(errors).toEqual([])
})
