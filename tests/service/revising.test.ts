import { underKnownNames } from '@shared/stock/replacing'
import { expect, test } from 'vitest'
import { CATCH, load, TUNING, warningsOf, workbook } from '../formats/support'
import { encoded, problemOf, testService } from '../support/service'

const FOLDER = [encoded('cod/catch.csv', CATCH), encoded('cod/survey.dat', TUNING)]

test('choices made on an older version are refused, and change nothing', async () => {
  const service = testService()
  const { id } = await service.call('stocks.create', { files: FOLDER, choices: {} })
  const longer = encoded('cod/catch.csv', CATCH.replace('1990', '1989,1,2,3\n1990'))
  await service.call('stocks.revise', { id, version: 1, files: [longer], choices: {} })

  const choices = { corrections: [{ file: 'cod/catch.csv', line: 2, column: 2, text: '7' }] }
  expect((await problemOf(service, 'stocks.revise', { id, version: 1, files: [], choices })).code).toBe(
    'stock-changed',
  )
  expect((await service.call('stocks.revise', { id, version: 2, files: [], choices })).version).toBe(3)
})

test("a file replaces its namesake in the stock's folder", async () => {
  const service = testService()
  const { id } = await service.call('stocks.create', { files: FOLDER, choices: {} })
  const files = [encoded('survey.dat', TUNING.replace('125', '990'))]
  const { stock, parts } = await service.call('stocks.revise', { id, files, choices: {} })
  expect(parts.map(({ file }) => file)).toEqual(['cod/catch.csv', 'cod/survey.dat'])
  expect([stock.surveys.length, stock.surveys[0].cells[0].value]).toEqual([2, 99])
})

test.each([
  [['SURVEY.DAT'], ['cod/survey.dat', 'cod/old/survey.dat'], ['cod/survey.dat']],
  [['cod/s.dat', 'cod/old/s.dat'], ['s.dat'], ['s.dat', 'cod/old/s.dat']],
  [['s.dat'], ['a/s.dat', 'b/s.dat'], ['s.dat']],
  [['a/s.dat', 'b/s.dat'], ['s.dat'], ['a/s.dat', 'b/s.dat']],
  [['autumn/s.dat'], ['spring/s.dat'], ['autumn/s.dat']],
  [['s.dat'], ['ibts.dat'], ['s.dat']],
])('%j added to %j go by %j', (added, known, expected) => {
  const files = added.map((name) => ({ name }))
  expect(underKnownNames(files, known).map(({ name }) => name)).toEqual(expected)
})

test('a chosen range that an updated workbook has outgrown is pointed out', async () => {
  const rows = [
    ['year', 1, 2],
    [1990, 50, 20],
    [1991, 60, 30],
    [1992, 70, 40],
  ]
  const warningsWith = async (count) =>
    warningsOf(
      await load(
        { 'a.xlsx': await workbook({ Catch: rows.slice(0, count) }) },
        { parts: { 'a.xlsx#Catch!A1:C3': { role: 'catch' } } },
      ),
    )
  expect([await warningsWith(3), await warningsWith(4)]).toEqual([[], ['range-short']])
})
