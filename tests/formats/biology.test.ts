import { loadStock, readPaths } from '@main/formats'
import { isOptional } from '@shared/stock/loading'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import {
  asap,
  CATCH,
  CATCH_VALUES,
  load,
  matrix,
  rolesOf,
  stockOf,
  TUNING,
  valuesOf,
  warningsOf,
  workbook,
} from './support'

const ROWS = '0.1 0.5 0.9\n0.2 0.6 1\n0.3 0.7 1\n'
const VALUES = [0.1, 0.5, 0.9, 0.2, 0.6, 1, 0.3, 0.7, 1]
const WIDE = 'year,1,2,3\n1990,0.1,0.5,0.9\n1991,0.2,0.6,1\n1992,0.3,0.7,1\n'
const OTHER = WIDE.replace('0.5', '0.4')
const CONFIGURATION = '# Saved\n$minAge\n1\n$maxAge\n3\n'
const CN = matrix('Cod', 2)
const ALL = ['stockWeight', 'catchWeight', 'maturity', 'fBeforeSpawning', 'mBeforeSpawning']

const numbersOf = (table) => table.cells.map(({ value }) => value)
const filesOf = ({ biology = {} }) =>
  Object.fromEntries(Object.entries(biology).map(([name, { source }]) => [name, source.sheet ?? source.file]))
const withCatch = (files, choices) => load({ 'catch.csv': CATCH, ...files }, choices)
const long = (headings, rowOf) =>
  [
    `year,age,${headings}`,
    ...CATCH_VALUES.map(([year, age], at) => `${year},${age},${rowOf(VALUES[at], at)}`),
  ].join('\n')

describe('what a table holds', () => {
  it.each([
    [
      'stockWeight',
      'sw west COD_sw stock_weights StockWt wstock stock.wt waa_ssb sw2024 mean_weight_in_stock',
    ],
    ['catchWeight', 'cw weca catch_weights catch.wt wcatch CatchWeightAtAge catch_waa'],
    ['maturity', 'mo mat matprop maturity prop_mature ogive propMat'],
    ['fBeforeSpawning', 'pf fprop propF prop.f harvest.spwn f_before_spawning'],
    ['mBeforeSpawning', 'pm mprop propM m.spwn m_before_spawning'],
    [undefined, 'lw dw lf wela wedi landing_weights discard_wt survey_weights maturity_at_length sw_cv'],
  ])('is %s by these names', async (table, names) => {
    for (const name of names.split(' ')) {
      for (const [file, text] of [
        [`${name}.csv`, WIDE],
        [`${name}.dat`, matrix('Cod', 2, ROWS)],
      ]) {
        const { stock } = await withCatch({ [file]: text })
        expect(filesOf(stock), file).toEqual(table ? { [table]: file } : {})
        if (table) expect(numbersOf(stock.biology[table])).toEqual(VALUES)
      }
    }
  })

  it('goes by the name where the title and code were copied, and warns if both disagree', async () => {
    const copied = matrix('Mean Weight in Catch', 3, ROWS)
    const outcome = await load({
      'codcn.dat': CN,
      'codcw.dat': copied,
      'codlw.dat': copied,
      'codsw.dat': copied,
    })
    expect(filesOf(outcome.stock)).toEqual({ stockWeight: 'codsw.dat', catchWeight: 'codcw.dat' })
    expect(warningsOf(outcome)).toEqual(['role-doubted'])
  })

  it('goes by its place in an index, whose files outrank others', async () => {
    const table = matrix('Cod', 0, ROWS)
    const listed = {
      'b.dat': CN,
      'x.dat': table,
      'd.dat': table,
      'y.dat': table,
      'g.dat': table,
      'h.dat': table,
    }
    const index = 'Cod\n1\n****\nb.dat\nx.dat\nd.dat\n****\ny.dat\ng.dat\nh.dat\n'
    const stock = await stockOf({ 'index.txt': index, ...listed, 'sw.csv': OTHER })
    expect(ALL.map((name) => filesOf(stock)[name])).toEqual(['d.dat', 'x.dat', 'y.dat', 'g.dat', 'h.dat'])
  })

  it('is only guessed for plain weights, which give way to stock weights', async () => {
    const guessed = await withCatch({ 'weights.csv': WIDE })
    expect(filesOf(guessed.stock)).toEqual({ stockWeight: 'weights.csv' })
    expect(warningsOf(guessed)).toEqual(['role-guessed'])
    const named = await withCatch({ 'weights.csv': WIDE, 'sw.csv': OTHER })
    expect(rolesOf(named)).toMatchObject({ 'weights.csv': 'ignore', 'sw.csv': 'stock-weights' })
    expect(warningsOf(named)).toEqual([])
  })

  it('is what the user says', async () => {
    const parts = { 'a.csv': { role: 'maturity' }, 'sw.csv': { role: 'ignore' } }
    const { stock } = await withCatch({ 'a.csv': WIDE, 'mo.csv': OTHER, 'sw.csv': WIDE }, { parts })
    expect(filesOf(stock)).toEqual({ maturity: 'a.csv' })
  })

  it('leaves a stock with none without the keys', async () => {
    const stock = await stockOf({ 'cn.dat': CN, 'caton.dat': matrix('Catch weight', 3, '1\n2\n3\n', 5) })
    expect(['biology', 'unreadable', 'configurations'].filter((key) => key in stock)).toEqual([])
  })
})

describe('the shapes of a table', () => {
  const BY_AGE = [0, 0.5, 1, 0, 0.5, 1, 0, 0.5, 1]
  it.each([
    ['mat.csv', '1,2,3\n0,0.5,1\n', 'maturity', BY_AGE],
    ['mat.csv', 'age,value\n1,0\n2,0.5\n3,1\n', 'maturity', BY_AGE],
    ['mat.csv', 'age,value,\n(years),(share),\n1,0,\n2,0.5,\n3,1,\n', 'maturity', BY_AGE],
    ['mat.csv', 'age,proportion\n1,0\n2,0.5\n3,1\n', 'maturity', BY_AGE],
    ['mat.csv', long('value', String), 'maturity', VALUES],
    ['sw.csv', long('weight', String), 'stockWeight', VALUES],
    ['data.csv', long('stock_wt', String), 'stockWeight', VALUES],
    ['sw.csv', 'age,1990,1991,1992\n1,0.1,0.2,0.3\n2,0.5,0.6,0.7\n3,0.9,1,1\n', 'stockWeight', VALUES],
    ['mo.dat', matrix('Cod', 6, '0 0.5 1\n', 2), 'maturity', BY_AGE],
    ['pf.dat', matrix('Cod', 7, '0.25\n', 3), 'fBeforeSpawning', Array(9).fill(0.25)],
    ['pf.csv', '0.25\n', 'fBeforeSpawning', Array(9).fill(0.25)],
    ['pm.dat', matrix('Cod', 8, '0\n0.5\n1\n', 5), 'mBeforeSpawning', [0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1]],
    [
      'pm.csv',
      'year,value\n1990,0\n1991,0.5\n1992,1\n',
      'mBeforeSpawning',
      [0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1],
    ],
  ])('reads %s, case %#', async (file, text, table, values) => {
    const outcome = await withCatch({ [file]: text })
    expect(valuesOf(outcome.stock.biology[table])).toEqual(
      CATCH_VALUES.map(([year, age], at) => [year, age, values[at]]),
    )
    expect(warningsOf(outcome)).toEqual([])
  })

  it('reads a column for each table, alone or beside the catch', async () => {
    const columns = [
      'stock_weight,catch_weight,maturity,propF,propM',
      (value) => `${10 * value},${20 * value},${value},0.1,0.2`,
    ]
    const alone = await withCatch({ 'biology.csv': long(...columns) })
    const beside = await load({
      'cod.csv': long(`catch,${columns[0]}`, (value, at) => `${100 + at},${columns[1](value)}`),
    })
    expect(rolesOf(alone)['biology.csv']).toBe('biology')
    expect(beside.stock.catch.cells[8].value).toBe(108)
    for (const outcome of [alone, beside]) {
      expect(ALL.map((name) => outcome.stock.biology[name].cells[1].value)).toEqual([5, 10, 0.5, 0.1, 0.2])
      expect(warningsOf(outcome)).toEqual([])
    }
  })

  it('reads mortality, weights and maturity from one table by age', async () => {
    const { stock } = await withCatch({ 'bio.csv': 'age,M,weight,mat\n1,0.4,1,0\n2,0.3,2,0.5\n3,0.2,4,1\n' })
    expect(
      [stock.mortality, stock.biology.stockWeight, stock.biology.maturity].map(({ cells }) => cells[4].value),
    ).toEqual([0.3, 2, 0.5])
  })

  it('reads the sheets that are named for them', async () => {
    const rows = (text) =>
      text
        .trim()
        .split('\n')
        .map((line) => line.split(',').map((field) => Number(field) || field))
    const sheets = {
      Catch: rows(CATCH),
      'Stock weights': rows(WIDE),
      'Catch weights': rows(OTHER),
      Maturity: rows(WIDE),
    }
    const stock = await stockOf({ 'cod.xlsx': await workbook(sheets) })
    expect(filesOf(stock)).toEqual({
      stockWeight: 'Stock weights',
      catchWeight: 'Catch weights',
      maturity: 'Maturity',
    })
    expect(stock.biology.catchWeight.cells[1]).toEqual({ year: 1990, age: 2, value: 0.4, line: 2, column: 3 })
  })
})

describe('a faulty table', () => {
  it.each([
    ['a word', { 'sw.csv': WIDE.replace('0.6', 'O.6') }, '"O.6" is not a number', { line: 3, column: 3 }],
    ['a short row', { 'sw.dat': matrix('Cod', 4, ROWS.replace(' 0.6', '')) }, 'needs 3', { line: 7 }],
    ['no content', { 'sw.dat': '' }, 'empty', {}],
    ['no table', { 'sw.csv': 'To come' }, 'No table', {}],
    ['no values', { 'sw.csv': 'year,1,2\n1990,NA,NA\n' }, 'no values', {}],
    ['an open decimal mark', { 'sw.csv': 'year;1;2\n1990;1,250;2,500\n' }, 'ambiguous', { line: 2 }],
    ['a rival', { 'sw.csv': WIDE, 'west.csv': OTHER }, 'sw.csv, west.csv', {}],
  ])('with %s is kept as unreadable, and refuses nothing', async (_, files, cause, position) => {
    const outcome = await withCatch({ ...files, 'mo.csv': WIDE })
    expect(outcome.stock.unreadable).toMatchObject([
      {
        table: 'stockWeight',
        cause: expect.stringContaining(cause),
        place: { file: Object.keys(files)[0], ...position },
      },
    ])
    expect(filesOf(outcome.stock)).toEqual({ maturity: 'mo.csv' })
    expect(warningsOf(outcome)).toEqual(['table-unreadable'])
  })

  it('has no rival in a copy, or in another folder', async () => {
    const outcome = await withCatch({ 'old/sw.csv': OTHER, 'sw.csv': WIDE, 'west.csv': WIDE })
    expect(filesOf(outcome.stock)).toEqual({ stockWeight: 'sw.csv' })
    expect(outcome.notices.find(({ code }) => code === 'rival-set-aside').message).toContain(
      'and not west.csv',
    )
  })

  it('gets a warning for percentages', async () => {
    expect(warningsOf(await withCatch({ 'mo.csv': '1,2,3\n0,50,100\n' }))).toEqual(['share-above-one'])
  })
})

describe('a SAM configuration', () => {
  const inFolder = (files, choices) =>
    load(
      Object.fromEntries(
        Object.entries({ 'cn.dat': CN, ...files }).map(([name, text]) => [`cod/${name}`, text]),
      ),
      choices,
    )

  it.each(['model.cfg', 'settings', 'survey.txt', 'cony.dat'])(
    'is found as %s, but not in a subfolder',
    async (name) => {
      const { stock } = await inFolder({
        [name]: CONFIGURATION.replaceAll('\n', '\r\n'),
        'run2/model.cfg': '$corFlag\n0',
      })
      expect(stock.configurations).toEqual([{ file: `cod/${name}`, text: CONFIGURATION }])
    },
  )

  it('is kept with its rivals until the user chooses', async () => {
    const files = {
      'a.cfg': CONFIGURATION,
      'b.cfg': '$corFlag\n0',
      'copy.cfg': CONFIGURATION,
      'run/c.cfg': '$initState\n0',
    }
    const outcome = await inFolder(files)
    expect(outcome.stock.configurations.map(({ file }) => file)).toEqual(['cod/a.cfg', 'cod/b.cfg'])
    expect(warningsOf(outcome)).toEqual(['several-configurations'])
    const { stock } = await inFolder(files, { parts: { 'cod/run/c.cfg': { role: 'configuration' } } })
    expect(stock.configurations).toEqual([{ file: 'cod/run/c.cfg', text: '$initState\n0' }])
  })

  it.each([CONFIGURATION.replace('3', '9'), '', 'Not saved yet'])(
    'gets a warning if it is faulty, case %#',
    async (text) => {
      const outcome = await inFolder({ 'model.cfg': text })
      expect(outcome.stock.configurations).toEqual([{ file: 'cod/model.cfg', text }])
      expect(warningsOf(outcome)).toEqual(['configuration-unreadable'])
    },
  )
})

describe('ASAP3', () => {
  const rows = [
    [60, 1, 2, 3],
    [30, 5, 5, 0],
  ]
  const TWO_FLEETS = {
    catches: ['10 20 0 50\n10 20 0 50', '30 0 0 90\n10 20 0 130'],
    weights: ['1 2 4\n1 2 4', '3 5 6\n3 5 6', '7 8 9\n7 8 10'],
    pointers: [1, 1, 2, 2, 1, 1, 3, 2],
    indices: [{ name: 'Spring', rows }],
  }

  it('gives maturity, the spawning weights and time, and catch weights averaged by catch', async () => {
    const { biology } = await stockOf({ 'a.dat': asap(TWO_FLEETS) })
    expect(ALL.map((name) => numbersOf(biology[name]))).toEqual([
      [7, 8, 9, 7, 8, 10],
      [2.5, 2, 5, 2, 3.5, 5],
      [0, 1, 1, 0, 1, 1],
      Array(6).fill(0.5),
      Array(6).fill(0.5),
    ])
  })

  it('gives way to a table of its own', async () => {
    const { biology } = await stockOf({ 'a.dat': asap(TWO_FLEETS), 'mat.csv': '1,2,3\n0,0.5,1\n' })
    expect(numbersOf(biology.maturity)).toEqual([0, 0.5, 1, 0, 0.5, 1])
  })

  it('loads despite a bad pointer or time, and does not take fecundity for maturity', async () => {
    const stock = await stockOf({
      'a.dat': asap({ ...TWO_FLEETS, spawning: '1\nMay', pointers: [1, 1, 2, 2, 1, 1, 4, 2] }),
    })
    expect(stock.unreadable.map(({ table }) => table)).toEqual([
      'stockWeight',
      'fBeforeSpawning',
      'mBeforeSpawning',
    ])
    expect(Object.keys(stock.biology)).toEqual(['catchWeight'])
  })

  it('reads a total in biomass without ages as an index of biomass', async () => {
    const indices = [{ name: 'Eggs', rows, totalUnits: 1, useAges: 0, month: 7 }]
    const { surveys } = await stockOf({ 'a.dat': asap({ ...TWO_FLEETS, indices }) })
    expect(surveys).toMatchObject([{ biomass: true, timing: 0.5 }])
    expect(surveys[0].leftOut).toBeUndefined()
    expect(valuesOf(surveys[0])).toEqual([
      [2001, -1, 60],
      [2002, -1, 30],
    ])
  })
})

it('lets an index of biomass be left out, like any survey', async () => {
  const files = { 'cn.dat': CN, 'survey.dat': `${TUNING}Eggs\n1990 1991\n1 1 0.1 0.3\n-1 -1\n1 500\n2 800\n` }
  const eggs = (await stockOf(files)).surveys[2]
  expect([eggs.timing, numbersOf(eggs), isOptional(eggs)]).toEqual([0.2, [500, 400], true])
  expect((await stockOf(files, { leaveOut: ['Eggs'] })).surveys[2].leftOut).toBeDefined()
})

it('reads all five tables of each published assessment, without a warning', async (context) => {
  needRealData(context)
  for (const name of readdirSync(join(realDataFolder, 'assessments'))) {
    const outcome = await loadStock(await readPaths([join(realDataFolder, 'assessments', name)]), {})
    expect(
      ALL.map((table) => filesOf(outcome.stock)[table].slice(-6, -4)),
      name,
    ).toEqual(['sw', 'cw', 'mo', 'pf', 'pm'])
    expect(warningsOf(outcome), name).toEqual([])
  }
})
