/** The formats that hold only tables still say how the numbers were made. */
import { latexText } from '@main/export/tables/latex-text'
import Papa from 'papaparse'
import readExcelFile from 'read-excel-file/node'
import { expect, test } from 'vitest'
import { KINDS, storeOfEveryKind } from './every-kind'

const SETTINGS = {
  'a checked fit': [
    ['Likelihood', 'Restricted (REML)'],
    ['Outer optimiser', 'Bounded quasi-Newton'],
  ],
  'a study': [['Catchability (q)', 'By survey']],
  'a plan': [['Catchability (q)', 'By survey']],
  'a comparison of optimisers': [['Catchability (q)', 'By survey']],
  'a comparison of runs': [['Catchability (q)', 'By survey']],
}

test.for(Object.keys(SETTINGS))('%s has its settings in CSV, Excel and LaTeX', async (kind) => {
  const { report } = storeOfEveryKind()
  const write = async (format) => (await report(KINDS[kind], format)).content
  const csv = Papa.parse(String(await write('csv'))).data.map((row) => row.slice(0, 2))
  const [summary] = await readExcelFile(await write('xlsx'))
  const latex = String(await write('tex'))
  for (const [label, value] of SETTINGS[kind]) {
    expect(csv).toContainEqual([label, value])
    expect(summary.data).toContainEqual([label, value])
    expect(latex).toContain(`\\item[${latexText(label)}] ${latexText(value)}\n`)
  }
})
