import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { loadStock, readRawSheets, writeLongCsv, writeLowestoft } from '@main/formats'
import { summariseTable } from '@shared/stock/summary'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  ASAP,
  asap,
  CATCH,
  catchOf,
  contentOf,
  load,
  matrix,
  stockOf,
  SURVEY,
  TUNING,
  valuesOf,
  warningsOf,
  workbook,
} from './support'

const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns })
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length })

const value = fc.oneof(
  fc.constantFrom(null, 0, -1),
  fc.integer({ min: 0, max: 2100 }),
  fc.integer({ min: 1, max: 1e9 }).map((hundredths) => hundredths / 100),
)
const grid = fc
  .record({
    year: fc.integer({ min: 1900, max: 2030 }),
    age: fc.nat(3),
    years: fc.integer({ min: 2, max: 6 }),
    ages: fc.integer({ min: 2, max: 5 }),
  })
  .chain(({ year, age, years, ages }) =>
    listOf(listOf(value, ages), years).map((rows) => {
      // One value that settles the decimal mark.
      rows[0][0] = 0.5
      return {
        header: ['year', ...rows[0].map((_, at) => age + at)],
        rows: rows.map((row, at) => [year + at, ...row]),
        cells: rows.flatMap((row, down) => row.map((cell, across) => [year + down, age + across, cell])),
      }
    }),
  )
const layouts = {
  long: ({ cells }) => [['year', 'age', 'value'], ...cells],
  down: ({ header, rows }) => [header, ...rows],
  across: ({ header, rows }) =>
    header.map((label, at) => [at === 0 ? 'age' : label, ...rows.map((row) => row[at])]),
}
const layout = fc.constantFrom(...Object.keys(layouts))
const shuffled = ([header, ...rows], order) => [
  header,
  ...rows
    .map((row, at) => [order[at % order.length], row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row),
]
const order = listOf(fc.nat(), 30)

describe('any table reads to its values', () => {
  it('as text, in any layout, dialect and row order', () => {
    const dialect = fc.record({
      marks: fc.constantFrom(',.', ';,', ';.', '\t.', '\t,', ' .', ' ,', '|.'),
      missing: fc.constantFrom('', 'NA', '-', '.'),
      end: fc.constantFrom('\n', '\r\n', '\r'),
      title: fc.constantFrom([], ['Cod in area 4, 2024', '']),
      encoding: fc.constantFrom('utf8', 'utf16le'),
    })
    return check(
      300,
      grid,
      layout,
      dialect,
      order,
      async (table, name, { marks: [separator, mark], missing, end, title, encoding }, positions) => {
        const spell = (cell) =>
          cell === null ? missing || (separator === ' ' ? 'NA' : '') : String(cell).replace('.', mark)
        const lines = shuffled(layouts[name](table), positions).map((row) => row.map(spell).join(separator))
        expect(await catchOf(Buffer.from([...title, ...lines].join(end), encoding))).toEqual(table.cells)
      },
    )
  })

  it('in a workbook, anywhere on the sheet', () =>
    check(25, grid, layout, fc.nat(3), async (table, name, offset) => {
      const rows = layouts[name](table).map((row) => [...Array(offset).fill(null), ...row])
      const stock = await stockOf({
        'a.xlsx': await workbook({ catch: [...Array(offset).fill([]), ...rows] }),
      })
      expect(valuesOf(stock.catch)).toEqual(table.cells)
    }))

  it('in ASAP3, summed over fleets', () =>
    check(
      30,
      fc.array(listOf(listOf(fc.integer({ min: 200, max: 1e6 }), 3), 2), { minLength: 1, maxLength: 4 }),
      async (fleets) => {
        const withTotal = ([a, b, c]) => [a, b, c, a + 2 * b + 4 * c].join(' ')
        const catches = fleets.map((rows) => rows.map(withTotal).join('\n'))
        const stock = await stockOf({ 'a.dat': asap({ catches, indices: [] }) })
        const sums = fleets[0].flat().map((_, at) => fleets.reduce((sum, rows) => sum + rows.flat()[at], 0))
        expect(stock.catch.cells.map((cell) => cell.value)).toEqual(sums)
      },
    ))
})

it.each(['-1', '-9', '-999'])('%s gives the model the same data as a blank', async (code) => {
  const read = async (missing) => {
    const stock = await stockOf({
      'catch.csv': CATCH.replace('340', missing),
      'survey.csv': SURVEY.replace('14', missing),
    })
    return [applyDataRules(stock).data, ...[stock.catch, ...stock.surveys].map(summariseTable)]
  }
  expect(await read(code)).toEqual(await read(''))
})

describe('an export', () => {
  const table = fc.tuple(grid, fc.boolean()).map(([{ cells }, isMarked]) => ({
    source: { file: '' },
    axis: 'age',
    cells: cells.map(([year, age, number]) => ({ year, age, value: number })),
    plusAge: isMarked ? cells.at(-1)[1] : null,
  }))
  const stockWith = (names) =>
    fc.record(
      {
        name: fc.constantFrom('Cod', 'Weights [plus group: none] 1 2'),
        simulated: fc.constant(false),
        catch: table,
        surveys: fc.uniqueArray(
          fc
            .tuple(
              table,
              fc.constantFrom(...names),
              fc.constantFrom(null, 0, 0.125, 1 / 3),
              fc.constantFrom(undefined, 'switched off'),
            )
            .map(([own, name, timing, leftOut]) => ({ ...own, name, timing, leftOut, biomass: false })),
          { selector: ({ name }) => name, maxLength: 3 },
        ),
        mortality: fc.oneof(fc.constantFrom(null, 0, 0.2), table),
        covariates: fc.constantFrom(null, {
          series: [{ name: '=t, °C', values: [{ year: 1990, value: -1.234 }] }],
        }),
        plusGroup: fc.constantFrom('oldest', 'none'),
      },
      { noNullPrototype: true },
    )
  const NAMES = ['IBTS Q1', 'Høst; 2 #3', '__proto__', '7', 'NA', 'age 1', 'Total', 'year']

  it.each([
    ['CSV', writeLongCsv, [...NAMES, '=1+1', '"a", b', '# 1', "'=x"]],
    ['Lowestoft', writeLowestoft, NAMES],
  ])('as %s reads back identically', (_, write, names) =>
    check(80, stockWith(names), async (stock) => {
      const outcome = await loadStock(write(stock), {})
      expect(outcome.problems).toEqual([])
      expect(contentOf(outcome.stock)).toEqual(contentOf(stock))
    }),
  )

  it('holds cohorts, changing timings and any name as CSV, and refuses them as Lowestoft', async () => {
    const stock = await stockOf({
      'catch.csv': 'year,cohort,catch\n1990,1,5\n1991,1,4\n',
      'survey.csv': 'survey,year,cohort,timing,index\n=A1,1990,1,0.2,5\n=A1,1991,1,0.3,4\n',
    })
    const files = writeLongCsv(stock)
    expect(new TextDecoder().decode(files[1].bytes)).toContain("\n'=A1,")
    expect(contentOf((await loadStock(files, {})).stock)).toEqual(contentOf(stock))
    stock.surveys[0].name += ';'
    expect(() => writeLowestoft(stock)).toThrow(/by cohort[^]*which varies[^]*survey name/)
  })
})

describe('a damaged file gives a stock or a located problem', () => {
  const pieces = [
    '',
    '\n',
    ' ',
    ',',
    ';',
    '"',
    '#',
    '-',
    '.',
    'x',
    '0',
    '99999999999',
    '1e999',
    '\0',
    'year',
    'age',
    '\n\n1 1\n',
  ]
  const damage = fc.array(
    fc.tuple(fc.nat(5000), fc.constantFrom(0, 1, 1, 3, 20, 9999), fc.constantFrom(...pieces)),
    { minLength: 1, maxLength: 3 },
  )

  it.each([
    ['catch', CATCH],
    ['catch', 'age;1990;1991\n1;2,5;3\n2+;4;5\n'],
    ['survey', 'survey,year,age,timing,index\nA,1990,1,0.5,2\nA,1991,1,0.5,3\nB,1990,2,0,4\n'],
    ['mortality', '1 2 3\n0.4 0.3 0.2\n'],
    ['covariates', 'year,t\n1990,1\n1991,2\n1992,3\n'],
    ['timing', 'a,b\n0,0.5\n0.25,0.75\n'],
    ['catch', matrix('Cod', 2)],
    ['mortality', matrix('Cod', 5, '0.2\n', 3)],
    ['survey', TUNING],
    ['stock', 'Cod\n1\n****\ncatch.csv\ncw.dat\n'],
    ['stock', ASAP],
    ['catch', null],
  ])('%s, case %#', async (role, text) => {
    const original =
      text === null
        ? await workbook({
            catch: [
              ['year', 1, 2],
              [1990, 5, 4],
            ],
          })
        : Buffer.from(text)
    await check(100, damage, fc.boolean(), async (changes, isChosen) => {
      const bytes = changes.reduce((before, [position, length, piece]) => {
        const at = position % (before.length + 1)
        return Buffer.concat([before.subarray(0, at), Buffer.from(piece), before.subarray(at + length)])
      }, original)
      const others = role === 'catch' || text === ASAP ? {} : { 'catch.csv': CATCH }
      const { stock, problems } = await load(
        { 'a.dat': bytes, ...others },
        isChosen ? { parts: { 'a.dat': { role } } } : {},
      )
      expect(stock === null).toBe(problems.length > 0)
      for (const { place, cause, remedy } of problems) {
        expect([place?.file, remedy]).not.toContain(undefined)
        expect(cause).not.toMatch(/undefined|NaN|Infinity/)
      }
      const cells = stock ? [stock.catch, ...stock.surveys].flatMap(valuesOf) : []
      expect(cells.flat().every((number) => number === null || Number.isFinite(number))).toBe(true)
      if (stock) applyDataRules(stock)
      await readRawSheets({ name: 'a.dat', bytes })
    })
  })
})

describe('a letter in any number is refused or warned of, unless it changes nothing', () => {
  it.each([
    ['catch.csv', CATCH],
    ['catch.csv', 'age;1990;1991;1992\n1;2,5;3;4\n2;40;50;60\n3;7;8;9\n'],
    ['catch.csv', 'year 1 2 3\n1990 10 20 30\n1991 40 50 60\n'],
    ['catch.csv', 'year,age,catch\n1990,1,10\n1990,2,20\n1991,1,30\n1991,2,40\n'],
    ['survey.csv', 'survey,year,age,timing,index\nA,1990,1,0.5,2\nA,1991,1,0.5,3\nB,1990,2,0,4\n'],
    ['m.csv', '1,2,3\n0.4,0.3,0.2\n'],
    ['cn.dat', matrix('Cod', 2)],
    ['survey.dat', TUNING],
  ])('%s, case %#', async (name, text) => {
    const others = name.startsWith('c') ? {} : { 'catch.csv': CATCH }
    const clean = contentOf(await stockOf({ [name]: text, ...others }))
    for (const { index } of text.matchAll(/\d/g)) {
      const damaged = `${text.slice(0, index)}O${text.slice(index + 1)}`
      const outcome = await load({ [name]: damaged, ...others })
      if (outcome.stock && warningsOf(outcome).length === 0)
        expect(contentOf(outcome.stock), damaged).toEqual(clean)
    }
  })
})
