import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { expect, test } from 'vitest'
import { tableOf } from '../support/simulated'

/** Rows are years from 2000, columns ages from 1; lines and columns are as in a file with headings. */
const grid = (rows) =>
  rows.flatMap((row, t) =>
    row.map((value, a) => ({ year: 2000 + t, age: a + 1, value, line: t + 2, column: a + 2 })),
  )
const survey = (rows, extra = {}) => tableOf(grid(rows), { name: 'S', timing: 0.5, biomass: false, ...extra })
const ones = (years, ages) => Array.from({ length: years }, () => new Array(ages).fill(1))

const ruled = (changes) =>
  applyDataRules({
    catch: tableOf(grid(ones(2, 3))),
    surveys: [survey(ones(2, 3))],
    mortality: null,
    covariates: null,
    plusGroup: 'oldest',
    ...changes,
  })
const kept = ({ data }) =>
  data.indices.map(({ year, cohort }) => `${year}:${year - data.cohorts[cohort].label}`)
const cellsOf = ({ notices }, code) =>
  notices.find((notice) => notice.code === code).cells.map(({ year, age }) => `${year}:${age}`)

test('the oldest catch age is dropped as a plus group, from surveys too, unless there is none', () => {
  const result = ruled({})
  expect(kept(result)).toEqual(['2000:1', '2000:2', '2001:1', '2001:2'])
  expect(cellsOf(result, 'plus-group')).toEqual(['2000:3', '2001:3'])
  expect(kept(ruled({ plusGroup: 'none' }))).toHaveLength(6)
  expect(kept(ruled({ plusGroup: 'none', surveys: [survey(ones(2, 3), { plusAge: 2 })] }))).toEqual([
    '2000:1',
    '2001:1',
  ])
})

test('missing, absent and negative catches count as 0, each with a notice', () => {
  const cells = grid([
    [null, 5, 1],
    [-1, 7, 1],
  ]).filter(({ value }) => value !== 5)
  const result = ruled({ catch: tableOf(cells) })
  expect(result.data.cohorts.map(({ label, catches }) => [label, catches])).toEqual([
    [1998, [0]],
    [1999, [0, 7]],
    [2000, [0]],
  ])
  expect(cellsOf(result, 'catch-missing')).toEqual(['2000:2', '2000:1'])
  expect(cellsOf(result, 'catch-negative')).toEqual(['2001:1'])
})

test('zero, missing and negative indices are dropped and told apart; so is biomass', () => {
  const rows = [
    [0, null],
    [-1, 3],
  ]
  const result = ruled({ surveys: [survey(rows), survey([[1]], { name: 'B', biomass: true })] })
  expect(kept(result)).toEqual(['2001:2'])
  expect(['zero', 'missing', 'negative'].map((kind) => cellsOf(result, `index-${kind}`))).toEqual([
    ['2000:1'],
    ['2000:2'],
    ['2001:1'],
  ])
  expect(result.data.surveys).toEqual(['S'])
  expect(result.data.cohorts.map(({ label }) => label)).toEqual([1999])
  expect(result.notices.find(({ code }) => code === 'index-zero').cells[0].place).toEqual({
    file: 'test.csv',
    line: 2,
    column: 2,
  })
})

test('only a survey at the start of the year sees the survivors of the last catch', () => {
  const withTiming = (timing) => ruled({ plusGroup: 'none', surveys: [survey(ones(3, 4), { timing })] })
  expect(kept(withTiming(0.1))).toHaveLength(6)
  expect(kept(withTiming(0)).filter((cell) => /^2002|:4/.test(cell))).toEqual([
    '2001:4',
    '2002:2',
    '2002:3',
    '2002:4',
  ])
  expect(kept(withTiming(null))).toEqual(kept(withTiming(0)))
  expect(withTiming(null).notices.map(({ code }) => code)).toContain('timing-unknown')
})

test.for([
  [
    'duplicate-cell',
    { surveys: [tableOf([...grid([[1]]), ...grid([[2]])], { name: 'S', timing: 0 })] },
    /given twice for 2000, age 1/,
  ],
  ['mortality-missing', { mortality: tableOf(grid([[0.2, 0.2], [0.2]])) }, /1 cell \(year 2001; age 2\)/],
  ['timing-out-of-range', { surveys: [survey(ones(2, 2), { timing: 5 })] }, /timing of 5/],
  ['no-overlap', { surveys: [survey([...ones(5, 0), [1]])] }, /years 2000-2001.*year 2005/],
  ['only-plus-group', { catch: tableOf(grid(ones(2, 1))) }, /leaves no cohort/],
  ['too-many-years', { catch: tableOf([...grid(ones(2, 3)), { year: 20001, age: 1, value: 1 }]) }, /20001/],
  [
    'covariate-missing',
    {
      covariates: {
        source: { file: 'test.csv' },
        series: [{ name: 'x', values: [{ year: 2000, value: 1 }] }],
      },
    },
    /2001/,
  ],
])('%s is refused, with its place and cause', ([code, changes, cause]) => {
  const { data, problems } = ruled(changes)
  expect(data).toBeNull()
  expect(problems).toMatchObject([{ code, cause: expect.stringMatching(cause), place: { file: 'test.csv' } }])
})
