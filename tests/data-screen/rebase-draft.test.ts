import { expect, test } from 'vitest'
import { rebaseDraft } from '../../src-renderer/screens/data/rebase-draft'

const ROWS = ['year 1', '1990 10', '1991 11', '1992 12']
const version = (choices, rows = ROWS) => ({
  choices,
  sheetsOf: async (file) => [{ file, rows: rows.map((row) => row.split(' ')) }],
})
const correction = (line, text = '7') => ({ file: 'catch.csv', line, column: 2, text })
const edit = (year, value) => ({ table: 'catch', year, age: 1, value })
const carry = (choices, base, newest, files = []) => rebaseDraft({ files, choices }, base, newest)

test("both windows' changes are kept, and this one's win", async () => {
  const base = { edits: [edit(1990, 1), edit(1991, 1)], timing: { a: 0.1 }, mortality: 0.2 }
  const theirs = { edits: [...base.edits, edit(1992, 2)], timing: { a: 0.2, b: 0.2 }, leaveOut: ['b'] }
  const mine = { ...base, edits: [edit(1990, 3)], timing: { a: 0.3 }, plusGroup: 'none' }
  expect((await carry(mine, version(base), version(theirs))).draft.choices).toEqual({
    edits: [edit(1990, 3), edit(1992, 2)],
    timing: { a: 0.3, b: 0.2 },
    leaveOut: ['b'],
    plusGroup: 'none',
  })
})

test('a correction follows its line, and is reported if the line has changed', async () => {
  const newest = version({}, ['year 1', '1989 9', '1990 10', '1991 99', '1992 12'])
  const base = version({ corrections: [correction(4)] })
  const { draft, lost } = await carry(
    { corrections: [correction(4), correction(2), correction(3)] },
    base,
    newest,
  )
  expect([draft.choices.corrections, lost]).toEqual([[correction(3)], [correction(3)]])
})

test('of two like lines in a changed file, neither is guessed at', async () => {
  const rows = ['0 0', '0 0']
  const mine = { corrections: [correction(1)] }
  expect((await carry(mine, version({}, rows), version({}, rows))).lost).toEqual([])
  expect((await carry(mine, version({}, rows), version({}, ['1 1', ...rows]))).lost).toHaveLength(1)
})

test('a file added here takes only the corrections made here', async () => {
  const newest = version({ corrections: [correction(3)] }, ['other'])
  const { draft } = await carry({ corrections: [correction(2)] }, version({}), newest, [
    { name: 'catch.csv' },
  ])
  expect(draft.choices.corrections).toEqual([correction(2)])
})
