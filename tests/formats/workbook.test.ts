import { readRawSheets } from '@main/formats'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { CATCH_VALUES, faultsOf, load, rolesOf, stockOf, valuesOf, warningsOf, workbook } from './support'

const TABLE = [
  ['Year', 1, 2, 3],
  [1990, 1200.5, 340, 56.25],
  [1991, 1500, 0, 70],
  [1992, 900.75, 410, null],
]
const OTHER = [
  ['Year', 1, 2, 3],
  [1990, 1.234, 34, 5],
  [1991, 15, 7, 2],
  [1992, 9, 4, 1],
]
const beside = (left, right) => left.map((row, at) => [...row, null, ...right[at]])

async function tampered(change) {
  const files = unzipSync(await workbook({ catch: TABLE }))
  const path = 'xl/worksheets/sheet1.xml'
  return zipSync({ ...files, [path]: strToU8(change(strFromU8(files[path]))) })
}

describe('a workbook', () => {
  it('has its blocks found, side by side and stacked, and named by their titles', async () => {
    const rows = [
      ['Catch numbers', null, null, null, null, 'Spring survey'],
      ...beside(TABLE, OTHER),
      [],
      ['Weights (kg)'],
      ...OTHER,
    ]
    const outcome = await load({ 'a.xlsx': await workbook({ Notes: [['Read me']], Data: rows }) })
    expect(rolesOf(outcome)).toEqual({
      'a.xlsx#Notes': 'ignore',
      'a.xlsx#Data!A2:D5': 'catch',
      'a.xlsx#Data!F2:I5': 'survey',
      'a.xlsx#Data!A8:D11': 'stock-weights',
    })
    expect(valuesOf(outcome.stock.catch)).toEqual(CATCH_VALUES)
    expect(outcome.stock.surveys[0].name).toBe('Spring survey')
    expect(outcome.stock.surveys[0].cells[0]).toEqual({
      year: 1990,
      age: 1,
      value: 1.234,
      line: 3,
      column: 7,
    })
  })

  it('asks which block is meant, and takes a sheet or any range', async () => {
    const files = { 'a.xlsx': await workbook({ One: beside(TABLE, OTHER), 'Two more': TABLE }) }
    const asCatch = (id) => ({ parts: { [id]: { role: 'catch' } }, onlyChosen: true })
    const { problems } = await load(files, asCatch('a.xlsx'))
    expect(problems).toHaveLength(1)
    expect(problems[0].cause).toContain('a.xlsx#One!A1:D4, a.xlsx#One!F1:I4, a.xlsx#Two more!A1:D4')
    for (const id of ['a.xlsx#Two more', 'a.xlsx#One!A1:D4', "a.xlsx#'Two more'!$A$1:$XFD$1048576"]) {
      const stock = await stockOf(files, asCatch(id))
      expect([valuesOf(stock.catch), stock.surveys]).toEqual([CATCH_VALUES, []])
    }
    expect(valuesOf((await stockOf(files, asCatch('a.xlsx#One!A1:C2'))).catch)).toEqual(
      CATCH_VALUES.slice(0, 2),
    )
    expect(await faultsOf(files, asCatch('a.xlsx#Three!A1:D4'))).toEqual([['unknown-part']])
  })

  it('has a flagged cell corrected at the place that the raw sheet shows', async () => {
    const bytes = await workbook({
      catch: [[], ...TABLE.map((row) => [null, ...row.map((cell) => (cell === 340 ? '34O' : cell))])],
    })
    const [{ place }] = (await load({ 'a.xlsx': bytes })).problems
    const [raw] = await readRawSheets({ name: 'a.xlsx', bytes })
    expect([place, raw.rows[2][3]]).toEqual([{ file: 'a.xlsx', sheet: 'catch', line: 3, column: 4 }, '34O'])
    const stock = await stockOf({ 'a.xlsx': bytes }, { corrections: [{ ...place, text: '340' }] })
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
  })

  it.each(['<c r="C2" t="e"><v>#DIV/0!</v></c>', '<c r="C2"><f>A1*2</f></c>'])(
    'does not take %s for a blank',
    async (cell) => {
      const bytes = await tampered((xml) => xml.replace(/<c r="C2".*?<\/c>/, cell))
      expect(await faultsOf({ 'a.xlsx': bytes })).toEqual([['not-a-number', 2, 3]])
    },
  )

  it('is refused for a far value, but not for a far format', async () => {
    const far = (cell) =>
      tampered((xml) => xml.replace('</sheetData>', `<row r="1048576">${cell}</row></sheetData>`))
    expect(await faultsOf({ 'a.xlsx': await far('<c r="XFD1048576"><v>1</v></c>') })).toEqual([
      ['workbook-too-large'],
    ])
    expect(valuesOf((await stockOf({ 'a.xlsx': await far('<c r="XFD1048576" s="0"/>') })).catch)).toEqual(
      CATCH_VALUES,
    )
  })

  it('is refused if it would unpack past the limit, or past the size that it states', async () => {
    const stating = (size) => {
      const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(2 ** 20) }, { level: 0 }))
      bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24)
      return { 'a.xlsx': bytes }
    }
    expect(await faultsOf(stating(2 ** 30))).toEqual([['workbook-too-large']])
    expect(await faultsOf(stating(100))).toEqual([['damaged-workbook']])
  })
})

it('passes over no unheaded column or doubtful sheet in silence, and asks about "1.200" as text', async () => {
  const rows = [
    [1990, 5, 4, 3],
    [1991, 6, 2, 1],
  ]
  const sheets = { Fangst: [['År', 1, 2], ...rows], 'Tokt SE': [['År', 1, 2, 3], ...rows] }
  expect(warningsOf(await load({ 'a.xlsx': await workbook(sheets) }))).toEqual([
    'table-set-aside',
    'columns-skipped',
  ])
  const text = await workbook({ Fangst: [['År', 1, 2, 3], [1989, '1.200', 4, 3], ...rows] })
  expect((await load({ 'a.xlsx': text })).problems.map(({ code }) => code)).toEqual(['ambiguous-decimal'])
})

describe('a row below a gap at the foot of a table', () => {
  const withFoot = async (row) => load({ 'a.xlsx': await workbook({ catch: [...TABLE, [], row] }) })
  const skipped = ({ notices }) => notices.filter(({ code }) => code === 'rows-skipped')

  it.for(['199O', '1993x'])('is pointed out if its label, %s, may be a mistyped year', async (label) => {
    const outcome = await withFoot([label, 800, 300, 40])
    expect(valuesOf(outcome.stock.catch)).toEqual(CATCH_VALUES)
    expect(skipped(outcome)).toMatchObject([{ place: { sheet: 'catch', line: 6, column: 1 } }])
  })

  it('is refused if its label is a far-off year', async () => {
    const { problems } = await withFoot([19933, 800, 300, 40])
    expect(problems).toMatchObject([{ code: 'too-many-years', place: { line: 6 } }])
  })

  it.for([[['Mean 1990-1992', 1200, 250, 63]], [[null, 3601, 750, 126]], [['Revised in 2019', 3]]])(
    'is passed over in silence if it is a sum or a note: %j',
    async ([row]) => expect(skipped(await withFoot(row))).toEqual([]),
  )
})
