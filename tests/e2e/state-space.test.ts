import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { testService } from '../support/service'
import { layoutFaults, mouseOnlyControls } from './screen-faults'
import { button, chooseFromMenu, fitted, link, saved, tab } from './story-steps'

const FOLDER = resolve(import.meta.dirname, '../../resources/examples/assessed-stock')
const CONFIGURATION = readFileSync(join(FOLDER, 'model.cfg'), 'utf8')

test('an analyst drops an assessment, edits its structure, keeps the fit and reports it', async (context) => {
  const app = await openApp(context, { opensAsUsual: true, viewport: { width: 1024, height: 700 } })
  const { page } = app
  app.page.setDefaultTimeout(120_000)
  const service = testService(app.store)
  const draft = () => service.call('fits.draft', { stockId: 1 })
  const field = (label) => page.getByLabel(label, { exact: true })
  const dialog = page.getByRole('dialog')
  const cell = (name) => dialog.getByRole('gridcell', { name })
  async function expectSound() {
    expect(await accessibilityFaults(page)).toEqual([])
    expect([...(await page.evaluate(layoutFaults)), ...(await page.evaluate(mouseOnlyControls))]).toEqual([])
  }

  // The stock opens with its own configuration, which asks for more than can be fitted.
  await button(page, 'Choose files').waitFor()
  const tables = readdirSync(FOLDER).filter((name) => name.endsWith('.dat'))
  await app.dropFiles([
    ...tables.map((name) => join(FOLDER, name)),
    { name: 'model.cfg', content: `${CONFIGURATION}\n$fracMixF\n0.1\n` },
  ])
  await button(page, 'Save and fit').click()
  await page.getByText('heavy tails in the steps of F, which Taufit cannot fit').waitFor()
  expect(await field('State-space model').isChecked()).toBe(true)
  await field('Start from').selectOption('assessment')
  await button(page, 'Go on without it').click()
  await fitted(page)
  expect((await draft()).result.model.structure).toMatchObject({ file: 'model.cfg', meanFAges: [4, 7] })
  await expectSound()

  // A faulty file changes nothing.
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Load a file…').click(),
  ])
  await chooser.setFiles({
    name: 'other.cfg',
    mimeType: 'text/plain',
    buffer: Buffer.from('\ufeff$minAge\n3\n', 'utf16le'),
  })
  await dialog.getByText('is 3, but the youngest age of the catch is 1').waitFor()
  await button(dialog, 'Use the default structure').waitFor()
  await button(dialog, 'Cancel').click()
  expect(await field('Taken from').locator(':checked').innerText()).toBe('model.cfg')

  // F is split by keyboard, and two surveys' q joined by mouse.
  await button(page, 'Shared parameters and fleets…').click()
  await cell('Catch, age 1: group A').focus()
  for (const key of ['End', 'Shift+ArrowLeft', 'j']) await page.keyboard.press(key)
  await cell('Catch, age 7: group E').waitFor()
  await dialog.getByRole('tab', { name: 'Catchability (q)' }).click()
  await cell('Spring trawl, age 2').hover()
  await page.mouse.down()
  await cell('Spring trawl, age 4').hover()
  await dialog.getByText('3 cells selected').waitFor()
  await cell('Spring trawl, age 2').hover()
  await page.mouse.up()
  await cell('Autumn trawl, age 2').click()
  await page.emulateMedia({ colorScheme: 'dark' })
  await page.locator('html[data-theme=dark]').waitFor()
  await expectSound()
  await button(dialog, 'Join').click()
  await field('Errors of Spring trawl').selectOption('ar')
  await button(dialog, 'Apply and refit').click()
  await fitted(page)

  await field('Survey drift (η)').selectOption('some')
  await page.getByRole('checkbox', { name: 'Autumn trawl' }).check()
  await button(page, 'Leave out…').click()
  await field('Fleet').selectOption({ label: 'The catch' })
  await field('Years').fill('1990')
  await dialog.getByText('This leaves out 8 of the 320 catches').waitFor()
  await button(dialog, 'Leave them out').click()
  await button(page, 'Fix…').click()
  await field('Parameter').selectOption('sdN')
  await field('Age').selectOption('2')
  await field('Value').fill('0.05')
  await page.evaluate(() => (globalThis.wantsComparisons = true))
  await button(dialog, 'Fix it').click()
  await fitted(page)

  const { settings, result, data } = await draft()
  const { fGroups, fleets, ignored } = result.model.structure
  const [spring, autumn] = [fleets['Spring trawl'], fleets['Autumn trawl']]
  expect([fGroups[5] === fGroups[6], fGroups[6] === fGroups[7]]).toEqual([false, true])
  expect(spring.qGroups[1]).toBe(autumn.qGroups[1])
  expect(ignored).toHaveLength(1)
  expect(result.drifts.map(({ fleet }) => fleet)).toEqual(['Autumn trawl'])
  expect(result.fitted.filter(({ survey, year }) => survey === 'catch' && year === 1990)).toEqual([])
  expect(result.estimates.filter(({ parameter }) => parameter === 'distance')).toHaveLength(1)
  expect(result.estimates.filter(({ status }) => status === 'fixed')).toMatchObject([
    { parameter: 'sdN', at: 2 },
  ])

  // The rivals, and then the consequences, come by themselves.
  await button(page, 'Change the assumptions…').click({ timeout: 120_000 })
  await page.evaluate(() => (globalThis.wantsComparisons = false))
  await field('Share of SSB per recruit').fill('3')
  expect(await button(dialog, 'Apply').isDisabled()).toBe(true)
  await field('Share of SSB per recruit').fill('0.3')
  await button(dialog, 'Apply').click()
  await page.getByRole('columnheader', { name: 'At F30%' }).waitFor()
  const mortality = await saved(page, () =>
    chooseFromMenu(page, button(page, 'Save M by year and age'), 'The assessment with varying M, as CSV…'),
  )
  expect(mortality.content.toString()).toMatch(/^year,age,m\n/)
  await button(page, 'Level of M').click()
  await expect.poll(() => field('Survey drift (η)').inputValue()).not.toBe('some')
  await button(page, 'Undo').last().click()
  await fitted(page)

  const text = (await saved(page, () => button(page, 'Save for SAM…').click())).content.toString()
  expect(readSamConfiguration({ file: 'saved', text }, data.stock).fGroups).toEqual([0, 1, 2, 3, 3, 3, 4, 4])

  const report = (await saved(page, () => button(page, 'Export report').click())).content.toString()
  expect(report).toMatch(/state-space/i)
  await link(page, 'Open the run').waitFor()

  await tab(page, 'Checks').click()
  await field('Retrospective peels').selectOption('3')
  await expect.poll(async () => (await draft()).settings.peels, { timeout: 30_000 }).toBe(3)
  await page.getByRole('progressbar', { name: 'Checking' }).waitFor()
  await button(page, 'Stop the checks').click()
  await expectSound()

  await tab(page, 'Plan').click()
  await button(page, 'Make the plan').waitFor()
  expect(await field('Replicates').inputValue()).toBe('100')

  await tab(page, 'Fit').click()
  await field('Cohort model').check()
  await fitted(page)

  // Each family's settings outlast the window, and a negative mortality leads back.
  await service.call('fits.refit', { stockId: 1, settings: { model: { fix: { M: -0.2 } } } })
  await page.reload()
  await button(page, 'Switch to the state-space model').click()
  await link(page, 'Open the run').waitFor()
  expect((await draft()).settings).toEqual(settings)
  await field('Cohort model').check()
  await button(page, 'Remove: M = -0.2').waitFor()
  expect(app.errors).toEqual([])
}, 300_000)
