import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import writeExcelFile from 'write-excel-file/node'
import { A, B, cn } from '../formats/folder-support'
import { example, workspace } from './support'

const rows = (scale) => [
  ['Year', 1, 2, 3],
  ...[2001, 2002, 2003].map((year) => [year, 30 * scale, 20 * scale, 10 * scale]),
]
const csv = (scale) => rows(scale).join('\n')
const RANGES = { firstYear: 2001, lastYear: 2003, firstAge: 1, lastAge: 3, positive: 9 }

test('a folder is read whole, and nothing is stored', async () => {
  const { json, path } = workspace()
  const read = await json('inspect', example('noisy-surveys'))
  expect(read.catch).toMatchObject({
    firstYear: 1981,
    lastYear: 2020,
    firstAge: 1,
    lastAge: 9,
    positive: 360,
  })
  expect(read.surveys.map(({ name }) => name)).toEqual(['Spring trawl', 'Autumn acoustic'])
  expect(read.observations).toBe(640)
  expect(existsSync(path('store.db'))).toBe(false)
})

test('flags overrule file names, which may repeat or hold # and =', async () => {
  const { json, write } = workspace()
  const read = await json(
    'inspect',
    ...[
      '--catch',
      write('a/survey.csv', csv(1)),
      '--survey',
      write('b/survey.csv', csv(2)),
      '--survey',
      write('c/survey.csv', csv(3)),
    ],
    ...[
      '--survey',
      write('net#2=deep.csv', csv(4)),
      '--timing',
      'net#2=deep=0,5',
      '--layout',
      'net#2=deep.csv=years-down',
      '--mortality',
      '0,2',
    ],
  )
  expect(read).toMatchObject({ catch: { ...RANGES, sum: 180 }, mortality: 0.2 })
  expect(read.surveys).toMatchObject([
    { sum: 360 },
    { sum: 540 },
    { name: 'net#2=deep', timing: 0.5, sum: 720 },
  ])
})

test('one workbook serves several roles, and its other sheets are left alone', async () => {
  const { json, path } = workspace()
  const sideBySide = rows(1).map((row, index) => [...row, null, ...rows(2)[index]])
  const sheets = [
    { sheet: 'Data #1', data: sideBySide },
    { sheet: 'Old survey', data: rows(5) },
  ]
  await writeExcelFile(sheets).toFile(path('book.xlsx'))
  const read = await json(
    'inspect',
    '--catch',
    'book.xlsx#Data #1!F1:I4',
    '--survey',
    'book.xlsx#Data #1!A1:D4',
  )
  expect(read).toMatchObject({ catch: { ...RANGES, sum: 360 }, surveys: [{ ...RANGES, sum: 180 }] })
  expect(await json('inspect', '--catch', 'book.xlsx#Old survey')).toMatchObject({
    catch: { sum: 900 },
    surveys: [],
  })
})

test.for([
  ['Year;1;2\n2001;1,234;2,345\n2002;3,456;4,567', '--decimal', 'comma', 11.602],
  [
    'year,age,north,south\n2001,1,1,10\n2001,2,2,20\n2002,1,3,30\n2002,2,4,40',
    '--value-column',
    'data.csv=south',
    100,
  ],
])('an ambiguous file names the flag that settles it (%#)', async ([content, flag, answer, sum]) => {
  const { run, json, write } = workspace()
  const data = ['inspect', '--catch', write('data.csv', content)]
  expect(await run(...data)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(flag) })
  expect((await json(...data, flag, answer)).catch.sum).toBeCloseTo(sum, 9)
})

test('--out writes long tables, but never over an input', async () => {
  const { run, json, write, path } = workspace()
  const data = ['inspect', '--catch', write('catch.csv', csv(1)), '--survey', write('trawl.csv', csv(2))]
  const { observations } = await json(...data, '--out', 'long')
  expect(readFileSync(path('long/survey.csv'), 'utf8').trim().split('\n')).toHaveLength(observations + 1)
  expect(await run(...data, '--out', '.')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('an input file'),
  })
  expect(readFileSync(path('catch.csv'), 'utf8')).toBe(csv(1))
  expect(existsSync(path('survey.csv'))).toBe(false)
})

test('--leave-out drops a survey from the fit, and refuses a name that none has', async () => {
  const { json, run, write } = workspace()
  const data = ['--catch', write('catch.csv', csv(1)), '--plus-group', 'none']
  for (const name of ['spring', 'autumn']) data.push('--survey', write(`${name}.csv`, csv(2)))
  expect((await json('inspect', ...data, '--leave-out', 'spring')).observations).toBe(9)
  const { code, stderr } = await run('inspect', ...data, '--leave-out', 'sprung')
  expect([code, stderr]).toEqual([2, expect.stringContaining('"autumn"')])
})

test('a choice between files prints what to type, and typing it sums the fleets', async () => {
  const { run, json, write } = workspace()
  write('cod/cn_A.dat', cn(A))
  write('cod/cn_B.dat', cn(B))
  const { code, stderr } = await run('inspect', 'cod')
  const flags = /Sum them, as.*\n +(.*)/.exec(stderr)[1].replaceAll("'", '').split(' ')
  expect([code, flags.filter((word) => word === '--catch').length]).toEqual([2, 2])
  expect((await json('inspect', 'cod', ...flags)).catch.sum).toBe(4045)
})
