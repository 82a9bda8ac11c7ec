import { writeLongCsv } from '@main/formats'
import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { fit, stockWithCovariates, yearOf } from '../options/support'
import { openApp } from '../support/browser'
import { button, chooseFromMenu, expectAccessible, fitted, link, saved, shownTau } from './story-steps'

const SURVEY = '<b>Acoustic</b>'

test('switch a covariate off, fix, tie and leave out, export to R, and compare the runs', async (context) => {
  const app = await openApp(context)
  const { page } = app
  const stock = stockWithCovariates(['Trawl', SURVEY, 'Larvae'], ['warmth'])
  const year = yearOf(stock, 4)
  const dialog = page.getByRole('dialog')
  const field = (label) => dialog.getByLabel(label, { exact: true })
  const checkbox = (name) => page.getByRole('checkbox', { name, exact: true })
  const actions = button(page, 'Actions for this fit')
  async function keep() {
    await fitted(page)
    await button(page, 'Keep as a run').click()
    await link(page, 'Open the run').waitFor()
  }

  await button(page, 'Choose files').waitFor()
  await app.dropFiles(writeLongCsv(stock).map(({ name, bytes }) => ({ name, content: bytes })))
  await button(page, 'Save and fit').click()
  await keep()
  await checkbox('warmth').uncheck()
  await keep()

  await button(page, 'Leave out…').click()
  await field('Survey').selectOption({ label: SURVEY })
  await field('Years').fill('1')
  await dialog.getByText('No index has 1.').waitFor()
  expect(await button(dialog, 'Leave them out').isDisabled()).toBe(true)
  await field('Years').fill(`${year}-${year + 1}`)
  await field('Ages').fill('2')
  await dialog.getByText('This leaves out 2 of').waitFor()
  await expectAccessible(page, ['light'])
  await button(dialog, 'Leave them out').click()

  await button(page, 'Tie q…').click()
  await field('Ages that share a q').selectOption('4')
  await button(dialog, 'Tie them').click()

  await button(page, 'Fix…').click()
  await field('Parameter').selectOption('sigma')
  await field('Value').fill('0')
  expect(await button(dialog, 'Fix it').isDisabled()).toBe(true)
  await field('Value').fill('0.3')
  await button(dialog, 'Fix it').click()
  await fitted(page)

  const expected = fit(stock, {
    fix: { beta: { warmth: 0 }, sigma: { Trawl: 0.3 } },
    tieQFrom: 4,
    leaveOut: [{ survey: SURVEY, year: [year, year + 1], age: 2 }],
  })
  expect(await shownTau(page)).toBeCloseTo(expected.tau, 3)
  const zip = await saved(page, () => chooseFromMenu(page, actions, 'Export to R…'))
  const exported = strFromU8(unzipSync(zip.content)['taufit.R'])
  expect(Number(/logLik = (.*),/.exec(exported)[1])).toBeCloseTo(expected.logLik, 5)

  await chooseFromMenu(page, actions, 'Keep and compare with…')
  await page.getByText('Tick another run').waitFor()
  await checkbox('Default model').check()
  await page.getByText('AIC cannot rank these fits.').waitFor()
  await checkbox('Without "warmth"').check()
  await page.getByText('Among runs 1 and 2, AIC').waitFor()
  const table = (name) => page.getByRole('table', { name, exact: true }).innerText()
  expect(await table('AIC')).toContain('It differs from run 1 in its survey indices.')
  expect(await table('Differences in data and settings')).toContain(
    `● "${SURVEY}", years ${year}–${year + 1}`,
  )
  expect(app.errors).toEqual([])
})
