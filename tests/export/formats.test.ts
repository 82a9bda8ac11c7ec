import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { renderFigure, renderReport } from '@main/export'
import { renderBundle } from '@main/export/bundle'
import { TEXT_WIDTH } from '@main/export/pages/page'
import { panelsOf } from '@main/export/pages/panels'
import { renderPdf } from '@main/export/pages/pdf'
import { renderWord } from '@main/export/pages/word'
import { composeReport, figuresOf, headingOf, tablesOf } from '@shared/report/document'
import { draftManuscript } from '@shared/runs/fit/report'
import { fitView } from '@shared/runs/fit/view'
import { columnTitle, formatCell } from '@shared/views/table-text'
import { strFromU8, unzipSync } from 'fflate'
import Papa from 'papaparse'
import readExcelFile from 'read-excel-file/node'
import { afterAll, expect, test } from 'vitest'
import { runProgram } from '../support/programs'
import { makeFit, nodesOf, simulatedStock, withResult } from '../views/support'

const NAME = '=1+1<script>'
const STOCK = 'Ærøskøbing þorskur & 5% \\ål_τ'
const CAVEAT = 'This fit did not converge: do not rely on these numbers.'

const stock = { ...simulatedStock({ years: 8, ages: 3, surveys: 1 }), name: STOCK }
stock.surveys[0].name = NAME
const fit = withResult(makeFit(stock), { converged: false })
const onScreen = nodesOf(fitView(fit), 'table')
const shownRows = ({ rows, columns }) =>
  rows.map((row) => row.map((value, at) => formatCell(value, columns[at])))

// Drawing is the slow part, and one figure shows that it works.
const manuscript = draftManuscript(fit, 'Base')
for (const section of manuscript.sections)
  section.children = section.children.filter(({ kind, id }) => kind !== 'figure' || id === 'mortality')
const report = composeReport(manuscript)
const headings = [...tablesOf(report), ...figuresOf(report)].map(headingOf)
const word = await renderWord(report)

const folder = mkdtempSync(join(tmpdir(), 'taufit-formats-'))
afterAll(() => rmSync(folder, { recursive: true, force: true }))

/** Runs another program on these files. */
function openWith(context, program, args, files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return runProgram(context, program, args, folder)
}

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }
const textOf = (markup) =>
  markup
    .replace(/<[^>]*>/g, '')
    .replace(/&(?:#(\d+)|(\w+));/g, (_all, code, name) => ENTITIES[name] ?? String.fromCharCode(code))
const elements = (markup, tag) => markup.match(new RegExp(`<${tag}[ >].*?</${tag}>`, 'gs')) ?? []
const squeezed = (text) => text.replace(/\s+/g, ' ')

function expectWords(text, words = [STOCK, NAME, CAVEAT, fit.data.hash]) {
  for (const one of words) expect(text).toContain(one)
  expect(text).not.toMatch(/undefined|NaN|\[object/)
}

function expectScreenRows(rows) {
  const lines = rows.map((row) => row.join('|')).join('\n')
  for (const table of onScreen)
    expect(lines).toContain(
      shownRows(table)
        .map((row) => row.join('|'))
        .join('\n'),
    )
}

test('the report has every table of the screen, numbered in order', () => {
  expect(
    tablesOf(report)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(onScreen.map(({ id }) => id).sort())
  expect(
    tablesOf(report)
      .map(({ number }) => number)
      .join(),
  ).toMatch(/^1,2,(\d,)*A1,A2,A3,A4,A5$/)
})

test('HTML holds the screen’s numbers', async () => {
  const html = await renderReport(report, 'html')
  expectScreenRows(elements(html, 'tr').map((row) => elements(row, 'td').map(textOf)))
  expectWords(textOf(html), [STOCK, NAME, CAVEAT, ...headings])
  expect(html).not.toContain('<script')
})

test('Word holds them in real tables, with a picture for each figure', () => {
  const files = unzipSync(word)
  const body = strFromU8(files['word/document.xml'])
  expectScreenRows(elements(body, 'w:tr').map((row) => elements(row, 'w:tc').map(textOf)))
  expectWords(textOf(body), [STOCK, NAME, CAVEAT, ...headings])
  expect(textOf(strFromU8(files['word/header1.xml']))).toContain(CAVEAT)
  expect(Object.keys(files).filter((name) => name.endsWith('.png'))).toHaveLength(1)
})

test('a PDF holds them, and warns on every page', async (context) => {
  const text = openWith(context, 'pdftotext', ['-layout', 'a.pdf', '-'], { 'a.pdf': await renderPdf(report) })
  const whole = squeezed(text)
  for (const row of onScreen.filter(({ id }) => id !== 'notices').flatMap(shownRows))
    expect(whole).toContain(row.join(' ').trim())
  // Only letters that the font has can be read back.
  expectWords(whole, [STOCK, NAME, ...headings, 'L*(θ) = L(θ, v*) − ½ log det(−H)', '∼ Normal'])
  const pages = text.split('\f').slice(0, -1)
  expect(pages.length).toBeGreaterThan(2)
  for (const page of pages) expect(page).toContain(CAVEAT)
})

test('Excel holds every digit as a number, and no formula', async () => {
  const bytes = await renderReport(report, 'xlsx')
  const [summary, ...sheets] = await readExcelFile(Buffer.from(bytes))
  expectWords(summary.data.flat().join(' '), [STOCK, CAVEAT, fit.data.hash])
  for (const [at, { id }] of tablesOf(report).entries()) {
    const { rows } = onScreen.find((table) => table.id === id)
    const values = rows.map((row) => row.map((value) => (value === '' ? null : value === 0 ? 0 : value)))
    expect(sheets[at].data.slice(-rows.length)).toEqual(values)
    expect(sheets[at].data[1][0]).toBe(CAVEAT)
  }
  expect(
    Object.values(unzipSync(bytes))
      .map((file) => strFromU8(file))
      .join(),
  ).not.toMatch(/<f[ >]/)
})

test('CSV holds every digit, and a name is never a formula', async () => {
  const read = async (choices) => {
    const text = await renderReport(composeReport(manuscript, choices), 'csv', 'table' in choices)
    expect(text[0]).toBe('\ufeff')
    return Papa.parse(text.trim(), { dynamicTyping: true }).data
  }
  const { rows, columns } = onScreen.find(({ id }) => id === 'fitted')
  const guarded = rows.map(([, ...numbers]) => [`'${NAME}`, ...numbers])
  expect(await read({ table: 'fitted' })).toEqual([[CAVEAT], columns.map(columnTitle), ...guarded])

  const all = await read({})
  expect(new Set(all.map(({ length }) => length)).size).toBe(1)
  const fields = all.flat()
  expect(fields).toEqual(expect.arrayContaining([CAVEAT, fit.result.tau, ...tablesOf(report).map(headingOf)]))
  expect(fields.filter((field) => String(field).startsWith('='))).toEqual([])
})

test('LaTeX holds the screen’s numbers, with names as text', async () => {
  const latex = await renderReport(report, 'tex')
  const rows = latex.replaceAll('$-$', '-').replaceAll('=1+1\\textless{}script\\textgreater{}', NAME)
  for (const row of onScreen.filter(({ detail }) => detail).flatMap(shownRows))
    expect(rows).toContain(`${row.join(' & ')} \\\\`)
  expect(latex).toContain('þorskur \\& 5\\% \\textbackslash{}ål\\_$\\tau$')
  expect(latex.split(`\\textbf{${CAVEAT}}`)).toHaveLength(onScreen.length + 1)
})

test('LibreOffice opens the Word and Excel files', { timeout: 120_000 }, async (context) => {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`
  const files = { 'c.docx': word, 'd.xlsx': await renderReport(report, 'xlsx') }
  openWith(context, 'soffice', [profile, '--headless', '--convert-to', 'html', ...Object.keys(files)], files)
  const tau = fit.result.tau.toFixed(4)
  for (const name of ['c.html', 'd.html'])
    expectWords(squeezed(textOf(readFileSync(join(folder, name), 'utf8'))), [STOCK, NAME, CAVEAT, tau])
})

test('a zip has each table and figure as a file, each with its caveat', async () => {
  const files = unzipSync(await renderBundle(composeReport(manuscript, { sections: ['mortality'] })))
  const [table, figure] = ['tables/table-a1-mortality-by-year', 'figures/figure-1-mortality']
  const texts = ['README.txt', `${table}.csv`, `${table}.tex`, `${figure}.csv`, `${figure}.svg`]
  expect(Object.keys(files)).toEqual([...texts, `${figure}.png`])
  for (const name of texts) expect(strFromU8(files[name])).toContain(CAVEAT)
})

test('a PNG says that it is 300 dpi', async () => {
  const png = Buffer.from(await renderFigure(figuresOf(report)[0], 'png'))
  expect(png.readUInt32BE(png.indexOf('pHYs') + 4)).toBe(11_811)
  expect(png.readUInt32BE(16)).toBeGreaterThan(2000)
})

test('no choice of sections removes the caveat', async () => {
  expect(await renderReport(composeReport(manuscript, { sections: ['references'] }), 'html')).toContain(
    CAVEAT,
  )
})

test('a warning on some numbers stays with them', () => {
  const warned = withResult(fit, {
    converged: true,
    identified: true,
    warnings: [{ code: 'survivors-at-bound', message: 'None left.' }],
  })
  const lesser = composeReport(draftManuscript(warned, 'Base'))
  expect(lesser.caveat).toBeUndefined()
  expect(tablesOf(lesser).find(({ id }) => id === 'numbers-table').caveat).toContain('no survivors')
})

test('a table too wide for a page is split into panels that lose no cell', () => {
  const columns = Array.from({ length: 60 }, (_, at) => ({ title: String(at) }))
  const row = columns.map((_, at) => 123_456 + at)
  const panels = panelsOf({ columns, rows: Array(2001).fill(row) })
  expect(panels.flatMap(({ rows }) => rows[0].slice(1))).toEqual(row.slice(1).map(String))
  for (const panel of panels) {
    expect(panel.rows[0][0]).toBe('123456')
    expect(panel.columns.reduce((sum, { width }) => sum + width, 0)).toBeLessThan(TEXT_WIDTH + 1e-6)
  }
  expect(panels.at(-1).note).toContain('first 2,000 of 2,001 rows')
})
