import { describeProblem, InputError, summariseProblems } from '@shared/stock/messages'
import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { CATCH, CATCH_VALUES, catchOf, load, matrix, stockOf } from './support'

const ole = (stream) =>
  Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(600), Buffer.from(stream, 'utf16le')])
const ods = zipSync({
  'content.xml': strToU8('<a/>'),
  mimetype: strToU8('application/vnd.oasis.opendocument.spreadsheet'),
})
const NUMBERS = '0 120.5 33\n0 140 41.5\n0 98 27\n0 77 30\n'

test.each([
  [ole('Workbook'), /97-2003 workbook \(\.xls\).*save it as/],
  [ole('EncryptedPackage'), /password/],
  [ods, /OpenDocument spreadsheet \(\.ods\).*save it as/],
  ['#V3.30.21\n1971 #_StartYr\n2001 #_EndYr\n1 #_Nseas\n12\n2\n1\n', /Stock Synthesis data file.*SS_readdat/],
  [
    '#C growth\n0\n1 #_N_Growth_Patterns\n1 #_N_platoons_Within_GrowthPattern\n',
    /Stock Synthesis control file/,
  ],
  ['data.ss\ncontrol.ss\n0\n1\n', /Stock Synthesis starter file/],
  ['#V3.30\nData_File: a.dat\nControl_File: a.ctl\nYr 1 2\n1990 4 5\n1991 4 6\n', /Stock Synthesis report/],
  [`# Sandeel\n# year 1983, season 1\n${NUMBERS}-999 # check\n`, /SMS model.*canum\.in/],
  [`# 1983\n${NUMBERS}`, /as the SMS model keeps them.*CSV/],
  ['# sms.dat option file\n# option test.output\n0\n1983\n1\n2\n3\n4\n', /options for the SMS model/],
])('a foreign file is named by its content, whatever it is called: %#', async (content, words) => {
  for (const name of ['catch.csv', 'file.in']) {
    const { problems } = await load({ [name]: content })
    expect(problems.map(describeProblem).join('\n')).toMatch(words)
  }
})

test('a folder of such files says what they are, and beside a stock they do no harm', async () => {
  const sms = { 'canum.in': NUMBERS, 'weca.in': NUMBERS, 'natmor.in': NUMBERS }
  expect((await load(sms)).problems.map(describeProblem)).toEqual([
    expect.stringMatching(/SMS.*save each as CSV/),
  ])
  expect((await stockOf({ ...sms, 'catch.csv': CATCH })).catch.source.file).toBe('catch.csv')
})

test('tables that only mention those programs, or have comments, are read', async () => {
  const spaced = CATCH.replaceAll(',', ' ').replace('NA', '-1')
  expect(await catchOf(`# From Stock Synthesis, via Report.sso and SMS\n${CATCH}`)).toEqual(CATCH_VALUES)
  expect(await catchOf(`# species: cod\n# ${spaced}`)).toHaveLength(9)
  expect(await catchOf(matrix('# SMS catch, season 1', 2))).toEqual(CATCH_VALUES)
})

test('many faults of one kind are one message, and each keeps its place', async () => {
  const rows = Array.from({ length: 25 }, (_, at) => `${1990 + at},x${at},?`)
  const { problems } = await load({ 'catch.csv': `year,1,2\n${rows.join('\n')}\n20I5,1,2\n` })
  expect(problems.filter(({ code }) => code === 'not-a-number')).toHaveLength(20)
  expect(summariseProblems(problems).map(({ code }) => code)).toEqual(['bad-label', 'not-a-number'])
  expect(new InputError(problems).message.split('\n')[1]).toBe(
    'catch.csv, line 2, column 2: "x0" is not a number. The file has 50 faults of this kind; the next are at line 2, column 3; line 3, column 2; line 3, column 3. Correct it, or write NA if the value is missing.',
  )
})
