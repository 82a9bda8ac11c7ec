import { join } from 'node:path'
import { loadStock, readPaths } from '@main/formats'
import { expect, test } from 'vitest'
import { faultsOf, load, stockOf, valuesOf, warningsOf, workbook } from './support'

const DIMENSIONS = { unit: 'unique', season: 'all', area: 'unique', iter: 1 }
/** Two years of an FLQuant. One value is a total, with the age "all". */
const quant = (labels, values, levels = {}) =>
  [2001, 2002].flatMap((year) =>
    [values].flat().map((data, at) => ({
      ...(labels.slot && { slot: labels.slot }),
      age: Array.isArray(values) ? at + 1 : 'all',
      year,
      ...DIMENSIONS,
      ...levels,
      data,
      ...labels,
    })),
  )
const slots = (values, labels = {}, levels = {}) =>
  Object.entries(values).flatMap(([slot, own]) => quant({ slot, ...labels }, own, levels))
const quote = (value) => (typeof value === 'string' ? `"${value}"` : (value ?? 'NA'))
/** As R writes it. `corner` heads the row names. */
const written = (rows, separator = ',', corner = ['']) =>
  [[...corner, ...Object.keys(rows[0])], ...rows.map((row, at) => [`${at + 1}`, ...Object.values(row)])]
    .map((row) => row.map(quote).join(separator))
    .join('\n')
const first = (table) =>
  valuesOf(table)
    .filter(([year]) => year === 2001)
    .map(([, , value]) => value)

const STOCK = {
  catch: 77,
  'catch.n': [10, 20],
  'catch.wt': [0.5, 1.5],
  'discards.n': [1, 2],
  'landings.n': [9, 18],
  'stock.n': [null, null],
  'stock.wt': [0.4, 1.4],
  m: [0.3, 0.2],
  mat: [0, 1],
  harvest: [0.1, Infinity],
  'harvest.spwn': [0.1, 0.1],
  'm.spwn': [0.25, 0.25],
}

test('a saved FLStock beside a survey is a stock', async () => {
  const files = await readPaths([join(import.meta.dirname, '../fixtures/failing/flr-data-frame')])
  const outcome = await loadStock(files, {})
  const { catch: catches, mortality, surveys, biology } = outcome.stock
  expect([catches, mortality, biology.catchWeight].map(({ cells }) => cells.length)).toEqual([84, 84, 84])
  expect([catches.cells[0].value, surveys.length, warningsOf(outcome)]).toEqual([3420.1, 1, []])
})

test.each([
  ['write.csv', () => written(slots(STOCK))],
  ['write.table', () => written(slots(STOCK), ' ', [])],
  ['write.csv2', () => written(slots(STOCK), ';').replace(/(\d)\.(\d)/g, '$1,$2')],
  ['FLQuants', () => written(Object.entries(STOCK).flatMap(([qname, own]) => quant({ qname }, own)))],
  [
    'a workbook',
    () =>
      workbook({
        Sheet1: [Object.keys(slots(STOCK)[0]), ...slots({ ...STOCK, harvest: [1, 1] }).map(Object.values)],
      }),
  ],
])('every slot finds its role: %s', async (_, make) => {
  const outcome = await load({ 'ple.csv': await make() })
  const { catch: catches, mortality, biology } = outcome.stock
  expect([first(catches), first(mortality), warningsOf(outcome)]).toEqual([[10, 20], [0.3, 0.2], []])
  expect(Object.values(biology).map(first)).toEqual([
    [0.4, 1.4],
    [0.5, 1.5],
    [0, 1],
    [0.1, 0.1],
    [0.25, 0.25],
  ])
})

test('FLIndices are surveys, whose catch.n is not the catch', async () => {
  const indices = [
    ...slots({ index: [5, 6], 'catch.n': [50, 60], effort: 10 }, { cname: 'BTS' }),
    ...slots({ index: 7, 'index.var': null }, { cname: 'LPUE' }),
  ]
  const stock = await stockOf({ 'a.csv': written(slots(STOCK)), 'b.csv': written(indices) })
  expect(stock.surveys.map((survey) => [survey.name, survey.biomass, first(survey)])).toEqual([
    ['BTS', false, [5, 6]],
    ['LPUE', true, [7]],
  ])
  expect(first(stock.catch)).toEqual([10, 20])
})

test('a list of FLQuants goes by its names, and is of surveys if they say nothing', async () => {
  const list = (values) => written(Object.entries(values).flatMap(([qname, own]) => quant({ qname }, own)))
  const stock = await stockOf({
    'a.csv': list({ catch: [1, 2], M: [0.2, 0.2], maturity: [0, 1], IBTS: [3, 4], ssb: 9 }),
    'b.csv': list({ West: [5, 6], Heron: [8, 7] }),
  })
  expect(stock.surveys.map(({ name }) => name)).toEqual(['IBTS', 'West', 'Heron'])
  expect([stock.catch, stock.mortality, stock.biology.maturity].map(first)).toEqual([
    [1, 2],
    [0.2, 0.2],
    [0, 1],
  ])
})

test('without a total catch, the landings and discards are added', async () => {
  const stock = await stockOf({
    'a.csv': written(slots({ ...STOCK, 'catch.n': [null, null], 'discards.n': [2, null] })),
  })
  expect(first(stock.catch)).toEqual([11, 18])
})

test('the catch is summed over units, seasons and areas, and mortality over seasons', async () => {
  const levels = ['F', 'M'].flatMap((unit) => [1, 2].map((season) => ({ unit, season })))
  const rows = levels.flatMap((own) => slots({ 'catch.n': [1, 2], m: [0.25, 0.125], mat: [0, 1] }, {}, own))
  const stock = await stockOf({ 'a.csv': written(rows) })
  expect([stock.catch, stock.mortality, stock.biology.maturity].map(first)).toEqual([
    [4, 8],
    [0.5, 0.25],
    [0, 1],
  ])
})

test('what cannot be joined is named, and never averaged unsaid', async () => {
  const sexes = ['F', 'M'].flatMap((unit, at) =>
    slots({ 'catch.n': [1, 2], m: [0.2, at], mat: [at, 1] }, {}, { unit }),
  )
  const outcome = await load({ 'a.csv': written(sexes) })
  expect(warningsOf(outcome)).toEqual(['mortality-not-read', 'table-unreadable'])
  expect(outcome.stock.mortality).toBeNull()
  const iterations = (change) =>
    written([1, 2].flatMap((iter) => slots({ 'catch.n': [1, 2 + change * iter] }, {}, { iter })))
  expect(first((await stockOf({ 'a.csv': iterations(0) })).catch)).toEqual([1, 2])
  expect(await faultsOf({ 'a.csv': iterations(1) })).toEqual([['several-levels', 6, 9]])
})

test('of several stocks, the user chooses one', async () => {
  const files = {
    'a.csv': written(
      ['cod', 'ple'].flatMap((cname, at) => slots({ 'catch.n': [1, at], m: [1, at] }, { cname })),
    ),
  }
  expect((await load(files)).problems[0].question.answers.map(({ value }) => value)).toEqual(['cod', 'ple'])
  expect(first((await stockOf(files, { parts: { 'a.csv': { valueColumn: 'ple' } } })).mortality)).toEqual([
    1, 1,
  ])
})

test('given as the catch, it brings its mortality unless another is given', async () => {
  const files = { 'a.csv': written(slots(STOCK)), 'm.csv': 'm\n0.7\n' }
  const choose = (parts) =>
    stockOf(files, { onlyChosen: true, parts: { 'a.csv': { role: 'catch' }, ...parts } })
  expect(first((await choose({})).mortality)).toEqual([0.3, 0.2])
  expect((await choose({ 'm.csv': { role: 'mortality' } })).mortality).toBe(0.7)
})

test('a bad value is reported at its cell', async () => {
  expect(await faultsOf({ 'a.csv': written(slots(STOCK)).replace(',20\n', ',2O\n') })).toEqual([
    ['not-a-number', 5, 9],
  ])
})

test.each([
  ['Catch.n', 'survey-spellings', [10, 20]],
  ['cach.n', 'rows-skipped', [20]],
])('a slot typed once as %s is not lost unsaid', async (slot, code, values) => {
  const outcome = await load({ 'a.csv': written(slots(STOCK)).replace('catch.n', slot) })
  expect([warningsOf(outcome), first(outcome.stock.catch)]).toEqual([[code], values])
})
