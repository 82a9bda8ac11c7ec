import { describe, expect, test } from 'vitest'
import {
  ownValue,
  sameDraft,
  withCorrections,
  withEdits,
  withFiles,
  withoutFile,
  withPart,
  withSurveyRenamed,
  withTiming,
} from '../../src-renderer/screens/data/draft'
import { parseRange, pastedEntries, rangeText } from '../../src-renderer/screens/data/grid/sheet'
import { readTypedValue } from '../../src-renderer/screens/data/panes/typed-value'
import { editsFrom, valueSheet } from '../../src-renderer/screens/data/panes/value-sheet'

describe('a typed value', () => {
  test.each([
    ['12', 12],
    ['0', 0],
    ['0,125', 0.125],
    ['1,5', 1.5],
    ['1.234', 1.234],
    ['4e+05', 400000],
    ['1 234,5', 1234.5],
    ['1\u00a0234', 1234],
    ['1,234.5', 1234.5],
    ['1.234,5', 1234.5],
    ['1,234,567', 1234567],
    ['', null],
    ['NA', null],
    ['-1', null],
  ])('%j is %j', (text, value) => expect(readTypedValue(text)).toEqual({ value }))

  test.each([
    ['1,234', 'could be 1234 or 1.234'],
    ['100,000', 'could be 100000 or 100.'],
    ['+100,000', 'could be'],
    ['12O', 'not a number'],
    ['1,234,5', 'not a number'],
    ['1e999', 'not a number'],
    ['0x10', 'not a number'],
    ['-3', 'negative'],
  ])('%j is refused', (text, reason) => expect(readTypedValue(text).fault).toContain(reason))
})

describe('the grid of values', () => {
  const cells = [2000, 2001].flatMap((year) =>
    [1, 2].map((age) => ({ year, age, value: age === 1 ? 0 : null })),
  )
  const sheetOf = (axis, edits = [], notices = []) =>
    valueSheet(
      { key: 'catch', ref: { table: 'catch' }, table: { axis, cells, plusAge: null } },
      edits,
      notices,
    )
  const paste = (text, area = 'A1:A1') => editsFrom(sheetOf('age'), pastedEntries(text, parseRange(area)))
  const edit = (year, age, value) => ({ table: 'catch', year, age, value })

  test('tells zeros from blanks, and marks edited and dropped cells', () => {
    const dropped = { code: 'plus-group', severity: 'info', message: '', cells: [edit(2001, 2)] }
    const { cellAt } = sheetOf('age', [edit(2001, 1, 7)], [dropped])
    expect(cellAt({ row: 0, column: 0 })).toMatchObject({ shown: '0', marks: { zero: true, blank: false } })
    expect(cellAt({ row: 0, column: 1 })).toMatchObject({
      shown: '–',
      marks: { blank: true, dropped: false },
    })
    expect(cellAt({ row: 1, column: 0 })).toMatchObject({ text: '7', marks: { edited: true } })
    expect(cellAt({ row: 1, column: 1 }).marks.dropped).toBe(true)
  })

  test('lays a cohort table out by cohort', () => {
    const sheet = sheetOf('cohort')
    expect(sheet.columns.map(({ title }) => title)).toEqual(['Cohort 1998', 'Cohort 1999', 'Cohort 2000'])
    expect(sheet.refAt({ row: 1, column: 1 })).toEqual({ table: 'catch', year: 2001, age: 2 })
  })

  test('takes from a paste only what it changes', () => {
    expect(paste('0,0\t5\r\n\tNA\r\n').edits).toEqual([edit(2000, 2, 5), edit(2001, 1, null)])
    expect(paste('3', 'B1:B2').edits).toEqual([edit(2000, 2, 3), edit(2001, 2, 3)])
  })

  test('refuses a whole paste for one bad value, or for running off the edge', () => {
    expect(paste('1\tx')).toEqual({ fault: expect.stringContaining('2000, age 2: “x” is not a number') })
    expect(paste('1\t2\t3')).toEqual({ fault: expect.stringContaining('past the edge') })
  })
})

describe('a draft', () => {
  const file = { name: 'a.xlsx', base64: '' }
  const start = { files: [file], choices: {} }
  const correction = { file: 'a.xlsx', line: 1, column: 1, text: 'Year' }
  const edit = { table: 'survey', survey: 'a', year: 2000, age: 1, value: 1 }

  test('is unchanged once a change is taken back', () => {
    const edited = withEdits(start, [edit], [edit])
    expect([sameDraft(edited, start), sameDraft(withEdits(edited, [edit], []), start)]).toEqual([false, true])
  })

  test('forgets what was said of a file that is replaced or removed', () => {
    const draft = withPart(withCorrections(start, [], [correction]), 'a.xlsx#Catch', { role: 'catch' })
    expect(withFiles(draft, [file])).toEqual({ files: [file], choices: { parts: draft.choices.parts } })
    expect(withoutFile(draft, 'a.xlsx')).toEqual({ files: [], choices: {} })
  })

  test('carries timing and edits over to any new survey name', () => {
    const draft = withTiming(withEdits(start, [], [edit]), 'a', 0.5)
    const { timing, edits } = withSurveyRenamed(draft, 'a', '__proto__').choices
    expect([JSON.stringify(timing), edits[0].survey]).toEqual(['{"__proto__":0.5}', '__proto__'])
    expect(ownValue(timing, 'constructor')).toBeUndefined()
  })
})

test('a range is read however it is written', () => {
  expect(rangeText(parseRange('$ab$30 : c2'))).toBe('C2:AB30')
  expect(parseRange('A0:B2')).toBeUndefined()
})
