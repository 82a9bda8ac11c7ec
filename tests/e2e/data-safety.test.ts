import { cpSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { encoded, testService } from '../support/service'
import { catchRows, controls, csv, EXAMPLE, PATIENCE, surveyRows } from './data-controls'

const tuning = (rows = surveyRows()) =>
  ['Surveys', '101', 'Spring', '1981 1995', '1 1 0.2 0.3', `1 ${rows[0].length - 1}`]
    .concat(rows.slice(1).map((row) => `1 ${row.slice(1).join(' ')}`))
    .join('\n')
const fileOf = ({ name, content }) => encoded(name, content)
const scaled = (rows, factor) =>
  rows.map((row, line) => row.map((text, column) => (line && column ? (factor * text).toPrecision(3) : text)))

/** The Data screen of a stock that was loaded as a folder, and a second process on the same store. */
async function openStock(context, { extra = [], choices = {}, query = '' } = {}) {
  const app = await openApp(context)
  const service = testService(app.store)
  const files = [csv('cod/catch.csv', catchRows()), { name: 'cod/survey.dat', content: tuning() }, ...extra]
  await service.call('stocks.create', { files: files.map(fileOf), choices })
  await app.page.goto(`${app.url}#/stocks/1/data${query}`)
  const found = controls(app.page)
  await found.value(0, 0).waitFor()
  async function save(version) {
    await found.button('Save as new version').click()
    await app.page.getByText(`Version ${version} (newest)`).waitFor({ state: 'attached' })
    return service.call('stocks.get', { id: 1 })
  }
  return { ...app, ...found, service, save, main: app.page.getByRole('main') }
}
const valueAt = ({ cells }, year, age) => cells.find((cell) => cell.year === year && cell.age === age).value

test('a correction stays on its year when a longer file is saved elsewhere', async (context) => {
  const { page, errors, main, field, type, shows, service, save } = await openStock(context, {
    query: '?version=1',
  })
  await field(2, 1).click()
  await type('777')
  await field(3, 1).click()
  await type('888')
  const [heading, ...rows] = catchRows()
  rows[2][2] = '5'
  const longer = csv('cod/catch.csv', [heading, ['1980', ...rows[0].slice(1)], ...rows])
  await service.call('stocks.revise', { id: 1, files: [fileOf(longer)], choices: { mortality: 0.3 } })

  await shows(main, 'Version 2 was saved elsewhere')
  await shows(
    main,
    'Your correction “888” (cod/catch.csv, line 4, column 2 in the older version) is not among them',
  )
  const { stock } = await save(3)
  expect([1981, 1982].map((year) => valueAt(stock.catch, year, 1))).toEqual([Number(rows[0][1]), 777])
  expect(stock.mortality).toBe(0.3)
  expect(await page.getByText('saved elsewhere').count()).toBe(0)
  expect(errors).toEqual([])
})

test('an updated file replaces the old one and its edits, which can be kept', async (context) => {
  const edits = [{ table: 'survey', survey: 'Spring', year: 1981, age: 1, value: 5 }]
  const { page, errors, main, value, button, shows, save } = await openStock(context, { choices: { edits } })
  const rows = surveyRows()
  rows[1].splice(1, 2, '4242', '4343')
  const chooser = page.waitForEvent('filechooser')
  await button('Add files').click()
  await (
    await chooser
  ).setFiles({ name: 'survey.dat', mimeType: 'text/plain', buffer: Buffer.from(tuning(rows)) })
  await page.getByText('Replaced cod/survey.dat, and cleared your 1 edited value.').waitFor()
  await page.getByLabel('Table', { exact: true }).selectOption('Survey: Spring')
  await shows(value(0, 0), '4242')
  await button('Keep my values').click()
  await shows(main, '5 in 1981 at age 1, where cod/survey.dat gives 4242')
  const { surveys } = (await save(2)).stock
  expect(surveys.map((survey) => [valueAt(survey, 1981, 1), valueAt(survey, 1981, 2)])).toEqual([[5, 4343]])
  expect(errors).toEqual([])
})

test('a copy can be fitted anyway, and an untick and a timing follow a new name', async (context) => {
  const extra = [csv('cod/survey_b.csv', scaled(surveyRows(), 0.001))]
  const { page, errors, main, field, type, shows, save } = await openStock(context, { extra })
  await shows(main, 'Survey "survey_b" repeats "Spring"')
  expect(await page.getByLabel('Fit survey_b').isChecked()).toBe(false)
  await page.getByLabel('Fit survey_b').check()
  await shows(main, '2 surveys,')

  await page.getByLabel('Timing of survey_b').fill('0.7')
  await page.getByLabel('Options for cod/survey_b.csv').click()
  await page.getByLabel('Survey name').fill('Autumn')
  await page.keyboard.press('Enter')
  await page.getByLabel('Fit Autumn').waitFor()
  await page.getByLabel('Timing of Spring').fill('0.4')
  await page.getByLabel('Fit Spring').uncheck()
  await page.getByLabel('File', { exact: true }).selectOption('cod/survey.dat')
  await shows(field(2, 0), 'Spring')
  await field(2, 0).click()
  await type('Winter')
  await page.getByLabel('Fit Winter').waitFor()
  expect((await save(2)).stock.surveys.map(({ name, timing, leftOut }) => [name, timing, leftOut])).toEqual([
    ['Winter', 0.4, 'left out by choice'],
    ['Autumn', 0.7, undefined],
  ])
  expect(errors).toEqual([])
})

test('saving stops for what a field refused, and takes what is still being typed', async (context) => {
  const { page, errors, main, value, field, button, type, shows, service, save } = await openStock(context)
  const mortality = page.getByLabel('Known natural mortality')
  await mortality.fill('100,000')
  await page.getByRole('link', { name: 'Fit these data' }).click()
  await shows(
    main,
    'Put this right first.Known natural mortality: Not used. “100,000” could be 100000 or 100.',
  )
  await mortality.fill('0,25')
  await page.keyboard.press('Enter')

  for (const cell of [value(1, 1), field(2, 2)]) {
    await cell.click()
    await page.keyboard.type('100,000')
    await button('Save and refit').click()
    await shows(page.getByRole('alert').filter({ hasText: 'Put this right first.' }), '“100,000” could be')
    expect(await accessibilityFaults(page)).toEqual([])
    await button('Leave it as it was').click()
  }
  expect((await service.call('stocks.get', { id: 1 })).version).toBe(1)

  await value(0, 0).click()
  await type('41')
  await page.keyboard.type('42')
  const { stock } = await save(2)
  expect([stock.mortality, valueAt(stock.catch, 1981, 1), valueAt(stock.catch, 1982, 1)]).toEqual([
    0.25, 41, 42,
  ])
  expect(errors).toEqual([])
})

test('choosing to stay cancels a deletion, and keeps a pasted table', async (context) => {
  const { page, errors, value, button, type, shows, service } = await openStock(context)
  await value(0, 0).click()
  await type('41')
  const remove = async () => {
    await button('Actions for this stock').click()
    await page.getByRole('menuitem', { name: 'Delete' }).click()
  }
  await remove()
  await button('Cancel').click()

  await button('Paste table').click()
  const table = page.getByRole('dialog').getByLabel('Table')
  await table.fill('year\t1')
  await page.keyboard.press('Escape')
  await page.getByRole('dialog', { name: 'Discard what you pasted?' }).getByText('Cancel').click()
  expect(await table.inputValue()).toBe('year\t1')
  await button('Cancel').click()
  await button('Discard').click()
  await shows(value(0, 0), '41')
  expect(await service.call('stocks.list', {})).toHaveLength(1)

  await remove()
  await button('Discard and leave').click()
  await expect.poll(() => service.call('stocks.list', {}), PATIENCE).toEqual([])
  expect(errors).toEqual([])
})

test('a pasted stock takes the roles of its boxes, and is not lost without a question', async (context) => {
  const { page, errors, button, shows } = await openApp(context).then((app) => ({
    ...app,
    ...controls(app.page),
  }))
  const pasted = (rows) =>
    rows
      .map((row) => row.join('\t'))
      .join('\n')
      .replace('Year', 'N')
  await button('Paste from a spreadsheet').click()
  await page.getByLabel('Catch at age').fill(pasted(catchRows()))
  await page.getByLabel('Survey indices').fill(pasted(surveyRows()))
  await page.keyboard.press('Escape')
  const question = page.getByRole('dialog', { name: 'Discard what you pasted?' })
  await question.waitFor()
  await question.getByText('Cancel').click()
  await button('Read the tables').click()
  await shows(page.getByRole('main'), '1 survey,')

  await page.getByLabel('Timing of survey').fill('May')
  await button('Save and fit').click()
  await shows(page.getByRole('main'), 'Put this right first.Timing of survey: Not used.')
  await page.getByLabel('Timing of survey').fill('')
  await page.keyboard.press('Enter')
  await page.goBack()
  await shows(page.getByRole('dialog'), 'pasted tables would be lost')
  expect(errors).toEqual([])
})

test('a dropped folder is read without its litter and the store', async (context) => {
  const { page, errors, folder } = await openApp(context)
  cpSync(EXAMPLE, folder, { recursive: true })
  writeFileSync(join(folder, '~$book.xlsx'), 'locked')
  await page.getByText('Open an example').waitFor()
  await expect.poll(() => readdirSync(folder), PATIENCE).toContain('store.sqlite-wal')
  const browser = await page.context().newCDPSession(page)
  async function drop(path) {
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: 700, y: 400, data })
  }
  await drop(join(folder, 'store.sqlite-shm'))
  await page.getByText("This is part of Taufit's own store").waitFor()
  await drop(folder)
  await controls(page).shows(page.getByRole('main'), '2 surveys,')
  expect(await page.locator('[data-part]').count()).toBe(readdirSync(EXAMPLE).length)
  expect(errors).toEqual([])
})

test('edits outlast the deletion of their stock in another window', async (context) => {
  const { main, value, type, shows, button, service, save } = await openStock(context)
  await value(0, 0).click()
  await type('777')
  await service.call('stocks.delete', { id: 1 })
  await shows(main, 'This stock was deleted elsewhere')
  await button('Restore').click()
  await main.getByText('deleted elsewhere').waitFor({ state: 'detached' })
  expect(valueAt((await save(2)).stock.catch, 1981, 1)).toBe(777)
})
