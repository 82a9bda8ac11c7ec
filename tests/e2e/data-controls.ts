import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'

export const EXAMPLE = join(import.meta.dirname, '../../resources/examples/varying-mortality')
export const PATIENCE = { timeout: 15_000 }

/** The first 15 years of a simulated table. */
const rowsOf = (name) =>
  readFileSync(join(EXAMPLE, name), 'utf8')
    .split('\n')
    .slice(0, 16)
    .map((line) => line.split(','))
export const csv = (name, rows) => ({ name, content: rows.map((row) => row.join(',')).join('\n') })
export const catchRows = () => rowsOf('catch.csv')
export const surveyRows = () =>
  rowsOf('spring-survey.csv').map((row) => row.map((text) => text.replace('NA', '900')))

export function controls(page) {
  const pane = (name) => page.getByRole('region', { name, exact: true })
  const cellOf = (name) => (row, column) => pane(name).locator(`[row-index="${row}"] [col-id="${column}"]`)
  return {
    pane,
    value: cellOf('As read'),
    field: cellOf('The file'),
    button: (name) => page.getByRole('button', { name, exact: true }),
    shows: (locator, text) => expect.poll(() => locator.innerText(), PATIENCE).toContain(text),
    async type(text) {
      await page.keyboard.type(text)
      await page.keyboard.press('Enter')
    },
    async paste(text) {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text)
      await page.keyboard.press('ControlOrMeta+v')
    },
  }
}
