import { readPaths } from '@main/formats'
import { zipSync } from 'fflate'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { rFile } from '../formats/r-support'
import { accessibilityFaults, openApp } from '../support/browser'
import { encoded, testService } from '../support/service'
import { controls, EXAMPLE } from './data-controls'

test('the Data screen shows and edits what the state-space model uses', async (context) => {
  const { page, url, store, errors, dropFiles } = await openApp(context)
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  const service = testService(store)
  const files = (await readPaths([join(EXAMPLE, '../assessed-stock')])).map(({ name, bytes }) =>
    encoded(name, name.endsWith('cw.dat') ? bytes.subarray(0, 300) : bytes),
  )
  await service.call('stocks.create', { files, choices: {} })
  await page.goto(`${url}#/stocks/1/data`)
  const { pane, value, button, shows, type, paste } = controls(page)
  const card = pane('For the state-space model')
  await shows(card, 'The table of catch weights cannot be read.')
  await shows(pane('As read'), 'Age 8+')
  expect(await pane('Dropped or changed').textContent()).toMatch(/In the cohort model[^]*plus group/)
  await card.getByRole('button', { name: 'model.cfg' }).click()
  await shows(pane('The file'), '$minAge')

  await card.getByTitle('Show the table: Maturity').click()
  await value(0, 1).click()
  await type('15')
  await shows(pane('As read'), '15 is above 1')
  await value(0, 1).click()
  await paste('0.2\t0.6')
  await shows(value(0, 2), '0.6')
  await page.getByLabel('Table', { exact: true }).selectOption({ label: 'Biomass index: Egg survey' })
  await value(0, 0).click()
  await type('7')
  await shows(value(0, 0), '7')
  await page.getByRole('button', { name: /^Undo/ }).click()

  // A version that is saved elsewhere goes under these changes.
  const theirs = { table: 'stockWeight', year: 1985, age: 1, value: 0.5 }
  await service.call('stocks.revise', { id: 1, files: [], choices: { edits: [theirs] } })
  await shows(page.getByRole('main'), 'Version 2 was saved elsewhere')
  await button('Save as new version').click()
  await page.getByText('Version 3 (newest)').waitFor({ state: 'attached' })
  const { stock, choices } = await service.call('stocks.get', { id: 1 })
  expect(choices.edits).toHaveLength(3)
  expect(stock.biology.maturity.cells.slice(0, 3).map((cell) => cell.value)).toEqual([0, 0.2, 0.6])
  expect(stock.biology.stockWeight.cells[0].value).toBe(0.5)
  expect(await accessibilityFaults(page)).toEqual([])

  // A stock that was stored before these tables were read can gain them.
  const project = readFileSync(join(import.meta.dirname, '../fixtures/before-biology/project.taufit'))
  const old = await service.call('projects.import', { file: encoded('old.taufit', project) })
  await page.goto(`${url}#/stocks/${old.id}/data`)
  await shows(card, 'To get SSB')
  await button('Add them as a new version').click()
  await card.getByTitle('Show the table: Maturity').waitFor()
  expect(await button('Add them as a new version').count()).toBe(0)

  // An R file within an archive is shown by its objects before it is saved.
  await page.goto(url)
  await page.getByRole('main').waitFor()
  await dropFiles([{ name: 'dab.zip', content: zipSync({ 'flr.RData': rFile('flr.RData') }) }])
  await shows(pane('Files'), 'It is an FLStock.')
  await value(1, 2).click()
  await shows(pane('The file'), 'year 1991, age 3: 70')
  expect(errors).toEqual([])
})
