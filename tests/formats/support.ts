import { loadStock } from '@main/formats'
import { describeProblem } from '@shared/stock/messages'
import { expect } from 'vitest'
import writeXlsxFile from 'write-excel-file/node'

export const CATCH = 'year,1,2,3\n1990,1200.5,340,56.25\n1991,1500,0,70\n1992,900.75,410,NA\n'
export const CATCH_VALUES = [
  [1990, 1, 1200.5],
  [1990, 2, 340],
  [1990, 3, 56.25],
  [1991, 1, 1500],
  [1991, 2, 0],
  [1991, 3, 70],
  [1992, 1, 900.75],
  [1992, 2, 410],
  [1992, 3, null],
]
export const CATCH_ROWS = '1200.5 340 56.25\n1500 0 70\n900.75 410 NA\n'
export const SURVEY = 'year,1,2\n1990,12.5,3\n1991,14,4.5\n'
export const TUNING =
  'Tuning\n102\nSpring\n1990 1991\n1 1 0.2 0.3\n1 2\n10 125 30\n10 140 45\nAutumn survey\n1991 1992\n1 1 0.75 0.75\n2 2\n1 7\n1 8\n'

export const matrix = (title, code, rows = CATCH_ROWS, format = 1) =>
  `${title}\n1 ${code}\n1990 1992\n1 3\n${format}\n${rows}`

export const toFiles = (contents) =>
  Object.entries(contents).map(([name, content]) => ({
    name,
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
  }))

export const load = (contents, choices = {}) => loadStock(toFiles(contents), choices)

export async function stockOf(contents, choices = {}) {
  const { stock, problems } = await load(contents, choices)
  expect(problems.map(describeProblem)).toEqual([])
  return stock
}

export const valuesOf = (table) => table.cells.map(({ year, age, value }) => [year, age, value])

export const catchOf = async (content, choices = {}) =>
  valuesOf((await stockOf({ 'catch.csv': content }, choices)).catch)

/** Each problem as [code, line, column]. */
export async function faultsOf(contents, choices = {}) {
  const { stock, problems } = await load(contents, choices)
  expect(stock).toBeNull()
  return problems.map(({ code, place }) => [code, place?.line, place?.column].filter(Boolean))
}

export const warningsOf = ({ notices }) =>
  notices.filter(({ severity }) => severity === 'warning').map(({ code }) => code)

export const rolesOf = ({ parts }) => Object.fromEntries(parts.map(({ id, role }) => [id, role]))

/** A stock without its name and the places of its values. */
export const contentOf = (stock) =>
  JSON.parse(
    JSON.stringify({ ...stock, name: '' }, (key, value) =>
      ['source', 'line', 'column', 'written', 'unusedAges'].includes(key) ? undefined : value,
    ),
  )

export async function workbook(sheets) {
  const data = Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows }))
  return new Uint8Array(await writeXlsxFile(data).toBuffer())
}

/** An ASAP3 file of two years and three ages. An index gives its rows as [total, ...ages]. */
export function asap({
  catches,
  discards = catches.map(() => '0 0 0 0\n0 0 0 0'),
  indices,
  spawning = '0\n0.5',
  weights = ['1 2 4\n1 2 4'],
  pointers,
}) {
  const repeat = (text, count) => Array(count).fill(text).join('\n')
  const option = (key, otherwise) => indices.map((index) => index[key] ?? otherwise).join(' ')
  const fleets = catches.length
  return [
    '# ASAP VERSION 3.0',
    ...[2, 2001, 3, fleets, 1, indices.length],
    `# M\n0.4 0.3 0.2\n0.4 0.3 0.25\n${spawning}\n# Maturity\n0 1 1\n0 1 1`,
    `# Weights\n${weights.length}`,
    ...weights,
    pointers?.join('\n') ?? repeat('1', 2 * fleets + 4),
    repeat('1', 2 * fleets + 1),
    repeat('1 1 0 1', 9),
    repeat('1', 3 * fleets + 4),
    '# Catch',
    ...catches,
    '# Discards',
    ...discards,
    repeat('0 0 0', 2 * fleets),
    '# Indices',
    ...[option('totalUnits', 2), option('ageUnits', 2), option('weights', 1), option('month', 4)],
    ...[option('fleet', -1), option('selectivity', 1), option('first', 1), option('last', 3)],
    ...[option('useAges', 1), option('use', 1)],
    repeat('1 1 0 1', 9 * indices.length),
    ...indices.flatMap(({ rows }) =>
      rows.map(([total, ...ages], at) => `${2001 + at} ${total} 0.2 ${ages.join(' ')} 50`),
    ),
    '# Test value\n-23456\n# Fleet Names',
    ...catches.map((_, at) => `#$Fleet ${at}`),
    '# Survey Names',
    ...indices.map(({ name }) => `#$${name}`),
    '#\n',
  ].join('\n')
}

export const ASAP = asap({
  catches: ['10 20 30 170\n11 21 31 177'],
  indices: [
    {
      name: 'Spring',
      rows: [
        [60, 1, 2, 3],
        [30, 5, 5, 0],
      ],
    },
  ],
})
