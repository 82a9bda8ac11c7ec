import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { renderReport } from '@main/export'
import { latexText } from '@main/export/tables/latex-text'
import { expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { runProgram } from '../support/programs'
import { KINDS, storeOfEveryKind } from './every-kind'

/** Compiles `main.tex`, which must lack no character, and gives its log and the text of its pages. */
function compile(context, files) {
  const folder = scratchFolder(files)
  runProgram(context, 'pdflatex', ['-halt-on-error', '-interaction=nonstopmode', 'main.tex'], folder)
  const log = readFileSync(join(folder, 'main.log'), 'latin1')
  expect(log).not.toContain('Missing character')
  return { log, text: runProgram(context, 'pdftotext', ['main.pdf', '-'], folder).replace(/\s+/g, ' ') }
}

/** A report that has each of these texts as a cell, and the first wherever else text can stand. */
function reportOf(texts) {
  const [text] = texts
  const table = {
    ...{ kind: 'table', id: text, number: '1', title: text, caption: text, caveat: text },
    columns: [{ title: text, group: text }],
    rows: texts.map((one) => [one]),
  }
  const facts = { kind: 'facts', style: 'list', items: [{ label: text, value: text }] }
  return { title: text, sections: [{ id: 'all', title: text, blocks: [facts, table] }] }
}

test.for(Object.keys(KINDS))('the report of %s compiles, and stays on its pages', async (kind, context) => {
  const { content } = await storeOfEveryKind().report(KINDS[kind], 'tex')
  const { log, text } = compile(context, { 'main.tex': content })
  expect(text).toContain('Table 1:')
  // Taufit's own symbols all have a form in LaTeX.
  expect(text.match(/\[U\+\w+\]/g)).toBeNull()
  expect(log.match(/Overfull \\hbox \(\d{2,}.*/g)).toBeNull()
})

test('every character compiles', async (context) => {
  // All of the alphabets and symbols, and a sample of the ideographs and higher planes, which take one path.
  const isDense = (code) =>
    code < 0x3400 || (code >= 0xfb00 && code <= 0xffff) || code >> 10 === 0x1d400 >> 10
  const codes = [...Array(0x110000).keys()].filter((code) => isDense(code) || code % 499 === 0)
  const lines = Object.values(Object.groupBy(codes, (_, at) => at >> 5))
  const texts = lines.map((line) => line.map((code) => String.fromCodePoint(code)).join(' '))
  compile(context, { 'main.tex': await renderReport(reportOf(['[●] 年 ạ 🐟 \\end{x} %', ...texts]), 'tex') })
})

test('a table for \\input brings what it needs, and shows where a letter is lacking', async (context) => {
  const main = String.raw`\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,array,booktabs,longtable}
    \begin{document}\listoftables\input{table}\input{table}\end{document}`
  const table = await renderReport(reportOf(['Blåkveite 鱈']), 'tex', true)
  expect(table).toContain('鱈')
  expect(compile(context, { 'main.tex': main, 'table.tex': table }).text).toContain('Blåkveite [U+9C48]')
})

test.for([
  ['● 10⁻³', String.raw`$\bullet$ 10$^-$$^3$`],
  ['Łódź, Ísland', 'Łódź, Ísland'],
  ['Ẓạ', String.raw`\d{Z}\d{a}`],
  ['２０ ﬁsk ％', String.raw`20 fisk \%`],
  ['a\u200bb', 'ab'],
])('%s is written as %s', ([text, latex]) => {
  expect(latexText(text)).toBe(latex)
})
