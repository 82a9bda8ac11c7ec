import { expect } from 'vitest'
import { describeProblem } from '@shared/stock/messages'
import { load, matrix, TUNING } from './support'

const rowsOf = (rows) => rows.map((row) => row.join(' ')).join('\n') + '\n'
export const A = [
  [600, 300, 90],
  [700, 200, 80],
  [500, 400, 60],
]
export const B = [
  [100, 250, 10],
  [400, 50, 50],
  [150, 100, 5],
]
export const scaled = (rows, factor) => rows.map((row) => row.map((value) => value * factor))
export const added = (...tables) =>
  tables.reduce((total, rows) => total.map((row, y) => row.map((value, a) => value + rows[y][a])))

export const cn = (rows = A) => matrix('Catch in numbers', 2, rowsOf(rows))
export const weights = (value) => matrix('Cod', 3, rowsOf(A.map((row) => row.map(() => value))))
export const nm = (value = 0.2) => matrix('Cod', 5, `${value}\n`, 3)
export const tuning = (first = 125) => TUNING.replace('125', String(first))
export const grid = (rows = A) => `year,1,2,3\n${rows.map((row, at) => [1990 + at, ...row]).join('\n')}\n`
export const index = (...names) => `Cod\n1\n${names.join('\n')}\n`

export const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [prefix + name, content]))

/** A Lowestoft set. Each `version` has other values. */
export const set = (prefix = '', version = 1) =>
  under(prefix, { 'cn.dat': cn(scaled(A, version)), 'nm.dat': nm(), 'survey.dat': tuning(124 + version) })

export const inFolder = (files, choices) => load(under('wg/', files), choices)

/** The files that the stock uses, in order, if it is read with no problem. */
export async function usedIn(files, choices) {
  const { parts, problems } = await inFolder(files, choices)
  expect(problems.map(describeProblem)).toEqual([])
  return parts
    .filter(({ role }) => role !== 'ignore')
    .map(({ id }) => id.slice('wg/'.length))
    .sort()
}

export const numbersOf = (table) => table.cells.map(({ value }) => value)
