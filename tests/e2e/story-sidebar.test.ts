import { writeFileSync } from 'node:fs'
import { Store } from '@main/store'
import { afterAll, afterEach, beforeEach, expect, test } from 'vitest'
import { needBrowser, openApp, serve } from '../support/browser'
import {
  button,
  chooseFromMenu,
  example,
  expectAccessible,
  fitted,
  link,
  saved,
  shownTau,
  sidebar,
  tab,
} from './story-steps'

const HOSTILE = '<img src=x onerror="console.error(1)"> {{ 1 + 1 }} __proto__'
let app, page

// One app serves every test, since starting it is most of the cost. Each begins at the start screen.
beforeEach(async (context) => {
  needBrowser(context)
  app ??= await openApp(undefined, { permissions: ['clipboard-read', 'clipboard-write'] })
  page = app.page
  await page.goto('about:blank')
  await page.goto(app.url)
})
afterEach(() => expect(app?.errors.splice(0) ?? []).toEqual([]))
afterAll(() => app?.close())

async function openExample() {
  await page
    .getByRole('main')
    .getByRole('button', { name: new RegExp(`^${example.name}`) })
    .click()
  await page.getByLabel('Catch timing (κ)').waitFor()
}

async function keepWithTiming(timing) {
  await openExample()
  await page.getByLabel('Catch timing (κ)').fill(timing)
  await fitted(page)
  await button(page, 'Keep as a run').click()
  await link(page, 'Open the run').click()
  await button(page, 'Use these settings').waitFor()
}

test('a bad setting is explained in place, and figures and tables can be taken away', async () => {
  await openExample()
  await fitted(page)
  const tau = await shownTau(page)
  await page.getByLabel('Catch timing (κ)').fill('7')
  await page.getByRole('alert').getByText('Enter a number from 0 to 1.').waitFor()
  await page.locator('.stale').waitFor()
  await page.getByLabel('Catch timing (κ)').fill('0.5')
  await fitted(page)
  expect(await shownTau(page)).toBe(tau)

  const menu = page.getByRole('button', { name: 'Save figure' }).first()
  for (const [format, content] of [
    ['SVG', /<svg/],
    ['PNG', /^.PNG/],
    ['CSV', /,\d/],
  ]) {
    const file = await saved(page, () => chooseFromMenu(page, menu, `Save as ${format}`))
    expect(file.name).toMatch(new RegExp(`\\.${format}$`, 'i'))
    expect(file.content.toString('latin1')).toMatch(content)
  }
  await button(page, 'Copy table: With and without survey year effects').click()
  await page.getByText('Paste it into a spreadsheet').waitFor()
  const copied = await page.evaluate(() => navigator.clipboard.readText())
  expect(Number(/With year effects.*?\t(.*?)\t/.exec(copied)[1])).toBeCloseTo(tau, 3)
})

test('a run is renamed, found by its notes, deleted and brought back, and its name stays text', async () => {
  await keepWithTiming('0.4')
  await button(page, 'Add notes').click()
  await page.getByLabel('Name', { exact: true }).fill(HOSTILE)
  await page.getByLabel('Notes', { exact: true }).fill('<b>100% for the working group</b>')
  await expectAccessible(page, ['dark'])
  await button(page, 'Save').click()
  await page.getByRole('heading', { name: HOSTILE }).waitFor()
  await page.getByText('<b>100% for the working group</b>').waitFor()

  await tab(page, 'Report').click()
  await page.frameLocator('iframe').getByText(HOSTILE).first().waitFor()
  await tab(page, 'Results').click()

  await page.keyboard.press('Control+k')
  await page.keyboard.type('no such words')
  await page.getByText('No run matches').waitFor()
  await page.getByRole('searchbox').fill('100% FOR')
  await link(sidebar(page), HOSTILE).waitFor()

  const address = page.url()
  await chooseFromMenu(page, button(sidebar(page), `Actions for ${HOSTILE}`), 'Delete')
  await page.getByText('No run matches').waitFor()
  await page.goto(address)
  await page.getByRole('heading', { name: 'This run cannot be opened' }).waitFor()
  await button(page, 'Undo').click()
  await page.getByRole('heading', { name: HOSTILE }).waitFor()
})

test("a run's settings go back into the draft", async () => {
  await keepWithTiming('0,3')
  const address = page.url()
  await link(sidebar(page), example.name).first().click()
  await page.getByLabel('Start from').selectOption('paper')
  await fitted(page)
  await page.goto(address)
  await button(page, 'Use these settings').click()
  await page.getByText('The draft now has the settings').waitFor()
  expect(await page.getByLabel('Catch timing (κ)').inputValue()).toBe('0.3')
  expect(await page.getByLabel('Start from').inputValue()).toBe('recommended')
})

test('a stock is deleted and brought back by keyboard, and travels as a project', async () => {
  await keepWithTiming('0.2')
  const stocks = sidebar(page).getByRole('button', { name: 'Fits of' })
  const menu = button(sidebar(page), `Actions for ${example.name}`).first()
  await menu.press('Enter')
  await page.getByRole('menuitem', { name: 'Delete' }).press('Enter')
  await page.locator('button:focus', { hasText: 'Undo' }).waitFor()
  expect(await stocks.count()).toBe(0)
  await page.keyboard.press('Enter')

  const project = await saved(page, () => chooseFromMenu(page, menu, 'Export project'))
  await link(page, 'Taufit').click()
  await app.dropFiles([project])
  await page.getByText('Opened the project').waitFor()
  await page.waitForURL(/data$/)
  await chooseFromMenu(page, button(page, 'Actions for this stock'), 'Delete')
  await button(page, 'Undo').waitFor()
})

test('a study is designed, refused while wrong, started and cancelled', async () => {
  await link(page, 'New study').click()
  await page.getByLabel('Years', { exact: true }).fill('10, ten')
  await page.getByRole('alert').getByText('Enter whole numbers').waitFor()
  expect(await button(page, 'Run the study').isDisabled()).toBe(true)
  await expectAccessible(page, ['light'])
  await page.getByLabel('Years', { exact: true }).fill('10, 20')
  await page.getByLabel('Replicates').fill('100000')
  await page.getByText('18 scenarios × 100,000 replicates = 1,800,000 fits').waitFor()
  await button(page, 'Run the study').click()
  await button(page.locator('.progress'), 'Cancel').click()
  await link(sidebar(page), 'Cancelled').waitFor()
})

test('pasted tables are read as files', async () => {
  await button(page, 'Paste from a spreadsheet').click()
  const table = 'Year\t1\t2\t3\n2001\t50\t30\t10\n2002\t60\t35\t12\n2003\t55\t40\t15\n'
  await page.getByRole('textbox', { name: 'Catch at age' }).fill(table)
  await page.getByRole('textbox', { name: 'Survey indices' }).fill(table.replaceAll('5', '7'))
  await button(page, 'Read the tables').click()
  await page.getByText('survey.tsv').first().waitFor()
  await page.locator('button:enabled', { hasText: 'Save and fit' }).waitFor()
})

test("the desktop app's menu commands act on what is shown", async () => {
  await keepWithTiming('0.1')
  const desktop = await page.context().newPage()
  await desktop.addInitScript(() => {
    const headers = { 'Content-Type': 'application/json' }
    window.taufit = {
      call: async (name, input) =>
        (await fetch(`api/calls/${name}`, { method: 'POST', headers, body: JSON.stringify(input) })).json(),
      onEvent: () => undefined,
      onRequest: () => () => undefined,
      onMenu: (listener) => ((window.command = listener), () => undefined),
      openFiles: async (kind) => ({ ok: true, value: [{ name: `${kind}.csv`, base64: btoa('a,b') }] }),
      saveFile: async (file) => ((window.savedName = file.name), { ok: true, value: file.name }),
    }
  })
  const command = (name) => desktop.evaluate((chosen) => window.command(chosen), name)
  await desktop.goto(page.url())
  await button(desktop, 'Use these settings').waitFor()
  await command('export-report')
  await expect.poll(() => desktop.evaluate(() => window.savedName), { timeout: 30_000 }).toMatch(/\.html$/)
  await command('new-study')
  await desktop.getByRole('heading', { name: 'New study' }).waitFor()
  await command('export-report')
  await desktop.getByText('Open a fit or a study first').waitFor()
  await command('go-home')
  await button(desktop, 'Choose files').waitFor()
  await command('open-folder')
  await desktop.getByText('folder.csv').first().waitFor()
  await desktop.close()
})

test('ten thousand runs from another process appear by the page', async () => {
  await openExample()
  const stockId = Number(/stocks\/(\d+)/.exec(page.url())[1])
  const run = { kind: 'fit', status: 'done', stockId, stockVersion: 1, estimate: null }
  const store = new Store(app.store)
  store.write(() => Array.from({ length: 10_000 }, (_, n) => store.runs.add({ ...run, name: `Bulk ${n}` })))
  store.close()
  const rows = link(sidebar(page), 'Bulk')
  await link(sidebar(page), 'Bulk 9999').waitFor()
  expect(await rows.count()).toBe(5)
  await sidebar(page).getByRole('button', { name: 'Show more' }).click()
  await expect.poll(() => rows.count(), { timeout: 30_000 }).toBe(55)
  await page.getByRole('searchbox').fill('bulk 1234')
  await link(sidebar(page), 'Bulk 1234').waitFor()
})

test('a damaged store and a lost connection say what to do', async (context) => {
  const store = `${app.store}.damaged`
  writeFileSync(store, 'not a database '.repeat(100))
  const server = await serve(store)
  context.onTestFinished(() => server.stop())
  const other = await page.context().newPage()
  await other.goto(server.url)
  await other.getByRole('heading', { name: 'Taufit cannot open your work' }).waitFor()
  expect(await other.getByRole('alert').innerText()).toContain('store.sqlite.damaged')
  await server.stop()
  await button(other, 'Try again').click()
  await other.getByText('start it again').waitFor()
  await other.close()
})
