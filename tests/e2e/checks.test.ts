import { expect, test } from 'vitest'
import { openApp } from '../support/browser'
import { button, exampleFiles, fitted, link, saved, tab } from './story-steps'

test('a draft is checked on its tab, and the run that it becomes keeps the checks for its report', async (context) => {
  const { page, errors, dropFiles } = await openApp(context)
  await button(page, 'Choose files').waitFor()
  await dropFiles(exampleFiles)
  await button(page, 'Save and fit').click()
  await fitted(page)

  await tab(page, 'Checks').click()
  const findings = page.getByRole('table', { name: 'What each check found' })
  const ofDraft = await findings.innerText({ timeout: 60_000 })
  expect(await findings.locator('tbody tr').count()).toBe(13)
  await page.getByRole('img', { name: 'Self-test' }).waitFor()

  await tab(page, 'Fit').click()
  await button(page, 'Keep as a run').click()
  await link(page, 'Open the run').click()
  await button(page, 'Use these settings').waitFor()
  await tab(page, 'Checks').click()
  expect(await findings.innerText()).toBe(ofDraft)
  const report = await saved(page, () => button(page, 'Export report').click())
  expect(report.content.toString()).toContain('Retrospective analysis')
  expect(errors).toEqual([])
}, 120_000)
