import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { LIMITS } from '@shared/stock/limits'
import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import writeWorkbook from 'write-excel-file/node'
import { A, B, cn, set, tuning } from '../formats/folder-support'
import { accessibilityFaults, openApp } from '../support/browser'
import { catchRows, controls, csv, EXAMPLE, PATIENCE, surveyRows } from './data-controls'

test('a semicolon file is fixed in place and fitted; an edit makes a version and marks the older run', async (context) => {
  const { page, errors, dropFiles } = await openApp(context, {
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  const { pane, value, field, button, shows, type, paste } = controls(page)
  const rows = catchRows().map((row) => row.map((text) => text.replace('.', ',')))
  const right = rows[2][1]
  rows[2][1] = '35l1,7'
  const content = rows.map((row) => row.join(';')).join('\r\n')
  await dropFiles([{ name: 'catch.csv', content }, csv('spring-survey.csv', surveyRows())])

  await shows(page.getByRole('main').getByRole('alert'), 'catch.csv, line 3, column 2')
  expect(await button('Save and fit').isDisabled()).toBe(true)
  await button('Go to the cell').click()
  await shows(page.locator('.ag-cell:focus'), '35l1,7')
  expect(await accessibilityFaults(page)).toEqual([])
  await type(right)
  await shows(value(1, 0), right.replace(',', '.'))
  await button('Save and fit').click()
  await button('Keep as a run').click()

  await page.getByRole('link', { name: 'Data', exact: true }).click()
  await value(3, 2).click()
  await shows(pane('The file'), `line 5, column 4: ${rows[4][3]}`)
  await type('12O')
  await shows(pane('As read').getByRole('alert'), '1984, age 3: “12O” is not a number')
  await value(3, 2).click()
  await paste('0\t\n4321,5\t77\n')
  await shows(value(4, 2), '4321.5')
  expect([await value(3, 2).innerText(), await value(3, 3).innerText()]).toEqual(['0', '–'])
  await page.keyboard.press('ControlOrMeta+z')
  await shows(value(3, 2), catchRows()[4][3])
  await page.keyboard.press('ControlOrMeta+y')
  await shows(value(4, 2), '4321.5')
  await page.keyboard.press('Shift+ArrowDown')
  await page.keyboard.press('ControlOrMeta+c')
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^0\r?\n4321\.5\r?\n$/)

  await pane('Dropped or changed')
    .getByRole('button', { name: /A missing catch counts as 0/ })
    .click()
  await shows(pane('As read'), '1984, age 4: blank')
  await shows(field(4, 4).and(page.locator('.is-selected')), rows[4][4])
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await accessibilityFaults(page)).toEqual([])

  await page.getByRole('link', { name: 'Fit', exact: true }).click()
  await shows(page.getByRole('dialog'), 'Leave without saving?')
  await button('Cancel').click()
  await button('Save and refit').click()
  await button('Keep as a run').click()
  await expect.poll(() => page.getByText('Older data', { exact: true }).count(), PATIENCE).toBe(1)

  await page.getByRole('link', { name: 'Data', exact: true }).click()
  await shows(value(4, 2), '4321.5')
  await button('Export data').click()
  const download = page.waitForEvent('download')
  await page.getByRole('menuitem', { name: /long CSV/ }).click()
  const exported = unzipSync(readFileSync(await (await download).path()))
  expect(strFromU8(exported['catch.csv'])).toContain('1985,3,4321.5')
  await page.getByLabel('Version', { exact: true }).selectOption('1')
  await shows(value(4, 2), catchRows()[5][3])
  await page.reload()
  await shows(page.getByRole('main'), 'This is an older version')
  await button('Restore this version').click()
  await page.getByText('Version 3, the newest, has the data of version 1.').waitFor()

  await button('Undo').waitFor()
  await dropFiles([{ name: 'mortality.csv', content: '0,2' }])
  await page.getByText('Added mortality.csv (Mortality).').waitFor()
  await shows(pane('Files'), '0.2 for all years and ages')
  await button('Undo').click()
  await page.getByText('Unsaved changes').waitFor({ state: 'detached' })
  await dropFiles([csv('catch.csv', catchRows())], '.sidebar')
  await page.getByRole('heading', { name: 'Import data' }).waitFor()
  expect(errors).toEqual([])
}, 240_000)

test('a range is taken from a workbook, and a survey from a paste', async (context) => {
  const { page, errors, dropFiles } = await openApp(context, { viewport: { width: 1280, height: 800 } })
  const { pane, value, field, button, shows } = controls(page)
  const numbers = catchRows().map((row) => [null, ...row.map((text) => Number(text) || text)])
  const sheets = [
    { sheet: 'Notes', data: [['Simulated data']] },
    { sheet: 'Catch', data: [['Catch at age'], [], ...numbers] },
  ]
  await dropFiles([{ name: 'stock.xlsx', content: await writeWorkbook(sheets).toBuffer() }])
  await shows(pane('Files'), 'Catch · B3:J18')

  const range = () => page.getByLabel('Range', { exact: true }).inputValue()
  await field(2, 1).click()
  await field(5, 3).click({ modifiers: ['Shift'] })
  await page.keyboard.press('Shift+ArrowRight')
  await expect.poll(range, PATIENCE).toBe('B3:E6')
  // The last row is out of sight, so the grid must scroll to it.
  await field(3, 2).hover()
  await page.mouse.down()
  await page.mouse.move(1279, 799, { steps: 2 })
  await expect.poll(range, PATIENCE).toBe('C4:J18')
  await page.mouse.up()
  await page.keyboard.press('Shift+Home')
  await expect.poll(range, PATIENCE).toBe('A4:C18')
  await page.keyboard.press('ControlOrMeta+Home')

  await pane('The file').getByRole('button', { name: 'Enlarge' }).click()
  expect(await field(17, 9).isVisible()).toBe(true)
  expect(await pane('Files').isVisible()).toBe(false)
  await field(2, 1).hover()
  await page.mouse.down()
  await field(6, 5).hover()
  await page.mouse.up()
  expect(await range()).toBe('B3:F7')
  await button('Use range').click()
  await button('Shrink').click()
  await shows(pane('Files').locator('[data-part$="B3:F7"]'), '1981-1984, ages 1-4')

  await button('Paste table').click()
  await page
    .getByRole('dialog')
    .getByLabel('Table')
    .fill(
      surveyRows()
        .map((row) => row.join('\t'))
        .join('\n'),
    )
  await button('Add table').click()
  await page.getByLabel('Table', { exact: true }).selectOption('Survey: Pasted survey')
  await shows(value(0, 0), surveyRows()[1][1])
  // Four years of three ages below the plus group, and two more that a survey on 1 January still reaches.
  await shows(page.getByRole('main'), '1 survey, 14 indices')
  await page.getByLabel('Timing of Pasted survey').fill('0,25')
  await page.keyboard.press('Enter')
  await shows(page.getByRole('main'), '1 survey, 12 indices')
  await page.getByLabel('Role of Pasted survey.txt').selectOption('Set aside')
  await button('Drop my changes to it').click()
  await shows(page.getByRole('main'), 'No survey yet')
  expect(errors).toEqual([])
})

test('an ambiguous file is asked about, and the answer can be undone', async (context) => {
  const { page, errors, dropFiles } = await openApp(context)
  const { value, button, shows } = controls(page)
  await dropFiles([
    { name: 'catch.txt', content: 'Year\t1\t2\t3\n2000\t1,234\t2,345\t3,456\n2001\t4,567\t5,678\t6,789\n' },
  ])
  await shows(page.getByRole('main'), '1 question to answer')

  const answers = page.getByRole('main').getByRole('alert').locator('.button')
  const readings = []
  for (const index of [0, 1]) {
    await answers.nth(index).click()
    await shows(page.getByRole('main'), 'No survey yet')
    readings.push(await value(0, 0).innerText())
    await button('Undo').click()
  }
  expect(readings.sort()).toEqual(['1.234', '1234'])
  expect(errors).toEqual([])
})

test('a folder is dropped whole, less what is too large; a survey is left out of it', async (context) => {
  const { page, errors, folder } = await openApp(context)
  const { pane, button, shows } = controls(page)
  const stock = join(folder, 'herring')
  cpSync(EXAMPLE, join(stock, 'data'), { recursive: true })
  writeFileSync(join(stock, 'model.RData'), Buffer.alloc(LIMITS.fileBytes + 1))
  writeFileSync(join(stock, 'data', 'winter-survey.csv'), '')
  cpSync(join(EXAMPLE, 'catch.csv'), join(stock, 'old', 'catch.csv'))
  await page.locator('h1').waitFor()

  // Only the browser itself can make a drop that holds a folder.
  const browser = await page.context().newCDPSession(page)
  async function drop(path) {
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: 700, y: 400, data })
  }
  await drop(stock)
  await button('Set the file aside').click()
  await shows(page.getByRole('main'), '2 surveys,')
  expect(await pane('Files').locator('[data-part]').count()).toBe(8)
  await page.getByLabel('Fit autumn-survey').uncheck()
  await shows(page.getByRole('main'), '1 survey,')
  await pane('Files').getByText('3 files set aside').click()
  await page.getByLabel('Role of herring/old/catch.csv').selectOption('Catch')
  await shows(
    pane('Files').locator('[data-part="herring/data/catch.csv"]'),
    'read from herring/old/catch.csv',
  )

  await button('Start over').click()
  const group = {
    ...set('cod/'),
    ...set('ling/', 2),
    'hake/cn_A.dat': cn(A),
    'hake/cn_B.dat': cn(B),
    'hake/survey.dat': tuning(),
  }
  for (const [name, text] of Object.entries(group)) {
    mkdirSync(dirname(join(folder, 'group', name)), { recursive: true })
    writeFileSync(join(folder, 'group', name), text)
  }
  await drop(join(folder, 'group'))
  await button('Import all').click()
  await page.getByText('Imported 2 of 3 stocks.').waitFor()
  await button('Open hake').click()
  await page.getByRole('button', { name: /^Sum them/ }).click()
  await shows(pane('Dropped or changed'), 'The catch is the sum of group/hake/cn_A.dat and')
  expect(errors).toEqual([])
})
