import { percent } from '@shared/numbers'
import { figureToCsv, formatCell, tableToCsv, tableToTsv } from '@shared/views/table-text'
import Papa from 'papaparse'
import { expect, test } from 'vitest'

const table = (rows) => ({ columns: [{ title: 'Name' }, { title: 'Mean', group: 'τ', decimals: 1 }], rows })

test.for([
  [0.06349, { significant: 3 }, '0.0635'],
  [0.99996, { significant: 3 }, '1.00'],
  [999.96, { significant: 3 }, '1,000'],
  [1234567, { significant: 4 }, '1,235,000'],
  [1.234e-7, { significant: 3 }, '1.23e-7'],
  [-0.00001, { decimals: 3 }, '0.000'],
  [2017, {}, '2017'],
  [null, { decimals: 2 }, '–'],
])('%s with %o is shown as %s', ([value, column, text]) => {
  expect(formatCell(value, column)).toBe(text)
})

test('a share is never rounded to none or all', () => {
  expect([0, 0.0004, 0.146, 0.9996, 1, 1.004].map(percent)).toEqual([
    '0%',
    '0.04%',
    '15%',
    '99.96%',
    '100%',
    '100%',
  ])
})

test('copies keep full precision, signs, gaps and awkward text', () => {
  const rows = [
    ['a,"b"\tc\nd', -0.123456789012],
    ['gap', null],
  ]
  for (const write of [tableToCsv, tableToTsv]) {
    const { data } = Papa.parse(write(table(rows)), { dynamicTyping: true, skipEmptyLines: true })
    expect(data).toEqual([['Name', 'τ: Mean'], ...rows])
  }
})

test.for(['=1+1', '+1', '-1+1', '@SUM(A1)', ' =1', '\t=1', '=1\n+2'])(
  '%j cannot run as a formula',
  (name) => {
    const chart = {
      x: { label: 'x' },
      y: { label: 'y' },
      series: [{ label: name, points: [{ x: 1, y: 2 }] }],
    }
    for (const text of [tableToCsv(table([[name, 1]])), figureToCsv({ chart })]) {
      expect(Papa.parse(text, { delimiter: ',' }).data[1][0]).toBe(`'${name}`)
    }
  },
)
