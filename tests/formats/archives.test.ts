import { readRawSheets } from '@main/formats'
import { LIMITS } from '@shared/stock/limits'
import { describeProblem } from '@shared/stock/messages'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { rFile } from './r-support'
import { CATCH, CATCH_VALUES, load, stockOf, SURVEY, toFiles, valuesOf, workbook } from './support'

const FILES = { 'catch.csv': CATCH, 'survey.csv': SURVEY }
const CENTRAL_HEADER = 'PK\x01\x02'
const zip = (contents, level = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(toFiles(contents).map(({ name, bytes }) => [name, bytes])), { level }),
  )
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [folder + name, text]))
const refusalOf = async (bytes) => (await load({ 'cod.zip': bytes })).problems.map(describeProblem).join()

function withStatedSizes(archive, size) {
  for (let at = archive.indexOf(CENTRAL_HEADER); at >= 0; at = archive.indexOf(CENTRAL_HEADER, at + 1))
    archive.writeUInt32LE(size, at + 24)
  return archive
}

test('an archive is a folder of its name, without its litter', async () => {
  const bytes = zip({
    ...within('data/', FILES),
    'data/': '',
    '__MACOSX/data/._catch.csv': 'x',
    '.git/catch.csv': 'x',
  })
  const { stock, parts } = await load({ 'Nørre cod.zip': bytes })
  expect(parts.map(({ id }) => id)).toEqual(['Nørre cod.zip/data/catch.csv', 'Nørre cod.zip/data/survey.csv'])
  expect(stock.name).toBe('Nørre cod')
  expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
  const [sheet] = await readRawSheets({ name: 'Nørre cod.zip', bytes }, parts[1].id)
  expect(sheet.rows[1]).toEqual(['1990', '12.5', '3'])
})

test('it may hold workbooks, R files and archives, and have any name', async () => {
  const book = await workbook({
    Catch: [
      ['year', 1, 2],
      [1990, 5, 6],
      [1991, 7, 8],
    ],
  })
  expect((await stockOf({ 'a.zip': zip({ 'cod.xlsx': book }) })).catch.source.file).toBe('a.zip/cod.xlsx')
  for (const bytes of [
    zip({ 'flr.RData': rFile('flr.RData') }),
    zip({ 'b.zip': zip({ 'c.zip': zip(FILES) }) }),
  ])
    expect(valuesOf((await stockOf({ download: bytes })).catch)).toEqual(CATCH_VALUES)
})

test('an entry’s path cannot lead out of it', async () => {
  const { parts } = await load({ 'cod.zip': zip({ '../../catch.csv': CATCH, '/survey.csv': SURVEY }) })
  expect(parts.map(({ id }) => id)).toEqual(['cod.zip/catch.csv', 'cod.zip/survey.csv'])
})

test('a file replaces the entry of its name, and an archive may be given a role', async () => {
  const replaced = await stockOf({ 'cod.zip': zip(FILES), 'cod.zip/catch.csv': CATCH.replace('1500', '16') })
  expect(replaced.catch.cells[3].value).toBe(16)
  const parts = { 'a.zip': { role: 'catch' }, 'b.csv': { role: 'survey' } }
  const stock = await stockOf(
    { 'a.zip': zip({ 'x.csv': CATCH }), 'b.csv': SURVEY },
    { parts, onlyChosen: true },
  )
  expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
})

test('it is refused past its limits, by its stated sizes', async () => {
  const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.csv`, '']))
  expect(await refusalOf(withStatedSizes(zip(many(6)), LIMITS.fileBytes))).toContain('limit of 100 MB')
  const crowded = zip(FILES)
  crowded.writeUInt16LE(LIMITS.folderFiles + 1, crowded.length - 12)
  expect(await refusalOf(crowded)).toContain(`limit of ${LIMITS.folderFiles}`)
  expect(await refusalOf(zip({ 'a.zip': zip({ 'b.zip': zip({ 'c.zip': zip(FILES) }) }) }))).toContain(
    '3 deep',
  )
})

test('false sizes, a changed digit, a cut, a password and a project are named', async () => {
  expect(await refusalOf(withStatedSizes(zip(FILES), 10))).toContain('catch.csv: The zip archive is damaged')
  const changed = zip(FILES, 0)
  changed.write('1600', changed.indexOf('1500'))
  expect(await refusalOf(changed)).toContain('catch.csv: The zip archive is damaged')
  expect(await refusalOf(zip(FILES).subarray(0, 150))).toContain('damaged or cut short')
  const locked = zip(FILES)
  locked[locked.indexOf(CENTRAL_HEADER) + 8] |= 1
  expect(await refusalOf(locked)).toContain('has a password')
  expect(await refusalOf(zip({ 'manifest.json': '{}', 'stock.json': '{}' }))).toContain('a Taufit project')
})

test('an archive beside a stock’s own files changes nothing', async () => {
  const plain = within('cod/', FILES)
  const older = zip({
    'catch.csv': CATCH.replace('1500', '16'),
    'acoustic survey.csv': SURVEY.replace('14', '9'),
  })
  for (const bytes of [older, older.subarray(0, 100)])
    expect(await stockOf({ ...plain, 'cod/sent.zip': bytes })).toEqual(await stockOf(plain))
})

test('no damage gives other values, or makes the reader throw', async () => {
  const original = zip(FILES)
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat(original.length - 1)), fc.nat(255), async (at, byte) => {
      const { stock } = await load({ 'cod.zip': Buffer.from(original).fill(byte, at, at + 1) })
      if (stock?.catch.source.file === 'cod.zip/catch.csv')
        expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
    }),
    { seed: 14, numRuns: 80 },
  )
})

test('the zip of a report is named as one, and gives nothing to a stock beside it', async () => {
  const report = zip({
    'README.txt': 'Report: Cod: Default model\n',
    'tables/table-1-catch.csv': CATCH,
    'figures/Cod-run-1-figure-2-survey.csv': SURVEY,
  })
  expect(await refusalOf(report)).toContain('part of a Taufit report')
  const { stock } = await load({ 'wg/report.zip': report, 'wg/catch.csv': CATCH })
  expect([valuesOf(stock.catch), stock.surveys]).toEqual([CATCH_VALUES, []])
})
