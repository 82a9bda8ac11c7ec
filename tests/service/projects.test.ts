import { readPaths } from '@main/service'
import { sha256 } from '@main/store/hash'
import { filesToRead } from '@shared/stock/folder-files'
import { LIMITS, PROJECT_LIMITS } from '@shared/stock/limits'
import fc from 'fast-check'
import { unzipSync, zipSync } from 'fflate'
import { randomBytes } from 'node:crypto'
import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { createStock, decoded, encoded, fitPaperModel, problemOf, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const fixture = readFileSync(new URL('../fixtures/stores/format-1.taufit', import.meta.url))
const asFile = (bytes) => ({ file: encoded('shared.taufit', bytes) })
const revise = (service, id, mortality) =>
  service.call('stocks.revise', { id, files: [], choices: { mortality } })

async function share(from, to, stockId = 1) {
  return to.call('projects.import', { file: await from.call('projects.export', { stockId }) })
}

async function allRuns(service) {
  return Promise.all(
    (await service.call('runs.list', {})).runs.map(({ id }) => service.call('runs.get', { id })),
  )
}

/** The fixture with one entry changed, and its checksum made to match. */
function altered(entry, change) {
  const entries = unzipSync(fixture)
  const rewrite = (name, edit) => {
    const value = JSON.parse(Buffer.from(entries[name]).toString())
    edit(value)
    entries[name] = Buffer.from(JSON.stringify(value))
  }
  rewrite(entry, change)
  rewrite('manifest.json', (manifest) => (manifest.sha256[entry] = sha256(entries[entry])))
  return zipSync(entries)
}

test('a colleague gets every version and run, once however often it is imported', async () => {
  const [mine, theirs] = [testService(), testService()]
  const { id } = await createStock(mine, 'Blåkveite')
  await mine.call('runs.update', { id: (await fitPaperModel(mine, id)).id, notes: 'Før endringen' })
  await share(mine, theirs)
  await revise(mine, id, 0.1)
  await mine.call('fits.run', { stockId: id, settings: {}, profile: true })
  await share(mine, theirs)
  await share(mine, theirs)
  await share(theirs, mine)
  expect(await theirs.call('stocks.list', {})).toEqual(await mine.call('stocks.list', {}))
  expect(await allRuns(theirs)).toHaveLength(2)
  expect(await allRuns(theirs)).toEqual(await allRuns(mine))
  expect((await revise(theirs, id, 0.2)).version).toBe(3)
})

test('copies that were edited apart are kept side by side', async () => {
  const [mine, theirs] = [testService(), testService()]
  await createStock(mine)
  await share(mine, theirs)
  await Promise.all([revise(mine, 1, 0.1), revise(theirs, 1, 0.2)])
  await share(mine, theirs)
  await share(mine, theirs)
  expect((await theirs.call('stocks.list', {})).map(({ name }) => name)).toEqual([
    'Herring (imported)',
    'Herring',
  ])
  for (const [id, mortality] of [
    [1, 0.2],
    [2, 0.1],
  ]) {
    expect((await theirs.call('stocks.get', { id })).stock.mortality).toBe(mortality)
  }
})

test('importing brings back a deleted copy', async () => {
  const service = testService()
  const stock = await service.call('projects.import', asFile(fixture))
  await service.call('stocks.delete', { id: stock.id })
  expect(await service.call('projects.import', asFile(fixture))).toEqual(stock)
})

function declaringTooMuch() {
  const zip = Buffer.from(zipSync({ vast: randomBytes(1_100_000) }))
  zip.writeUInt32LE(PROJECT_LIMITS.unpackedBytes + 1, zip.lastIndexOf('PK\x01\x02') + 24)
  return zip
}

test.each([
  ['an empty file', () => '', 'cannot be unpacked'],
  ['half a file', () => fixture.subarray(0, fixture.length / 2), 'cannot be unpacked'],
  ['another zip', () => zipSync({ 'a.csv': Buffer.from('1') }), 'manifest.json is missing'],
  [
    'a newer format',
    () => altered('manifest.json', (manifest) => (manifest.formatVersion = 2)),
    'newer version',
  ],
  ['a vast entry', declaringTooMuch, 'at most'],
  ['a swapped entry', () => zipSync({ ...unzipSync(fixture), 'runs/1.json': Buffer.from('{}') }), 'checksum'],
  ['a missing run', () => altered('stock.json', (stock) => stock.runs++), 'runs/3.json is missing'],
  [
    'a bad result',
    () => altered('runs/2.json', (run) => (run.result.numbers = 3)),
    '"result.numbers" must be a list',
  ],
  [
    'a run of no version',
    () => altered('runs/1.json', (run) => (run.version = 9)),
    'version that is missing',
  ],
  ['changed data', () => altered('versions/1.json', ({ stock }) => stock.catch.cells[0].value++), 'its hash'],
  [
    'endless years',
    () => altered('versions/1.json', ({ stock }) => (stock.catch.cells[0].year = 1e9)),
    'may span',
  ],
])('%s is refused, and nothing is stored', async (_, make, cause) => {
  const service = testService()
  expect(await problemOf(service, 'projects.import', asFile(make()))).toMatchObject({
    place: { file: 'shared.taufit' },
    cause: expect.stringContaining(cause),
  })
  expect(await service.call('stocks.list', {})).toEqual([])
})

test('a changed byte is either harmless or explained', async () => {
  const service = testService()
  const stock = await service.call('projects.import', asFile(fixture))
  const before = await service.call('projects.export', { stockId: stock.id })
  await fc.assert(
    fc.asyncProperty(fc.nat(fixture.length - 1), fc.integer({ min: 1, max: 255 }), async (position, mask) => {
      const bytes = Buffer.from(fixture)
      bytes[position] ^= mask
      const reply = await service.reply('projects.import', asFile(bytes))
      if (reply.ok) expect(reply.value).toEqual(stock)
      else expect(reply.problems[0].code).toMatch(/^project-/)
    }),
    { seed: 1, numRuns: 60 },
  )
  const after = await service.call('projects.export', { stockId: stock.id })
  const manifestOf = (file) => Buffer.from(unzipSync(decoded(file))['manifest.json']).toString()
  expect(manifestOf(after)).toBe(manifestOf(before))
})

test('the page and the desktop open a project up to its own limit, which is above a data file’s', async () => {
  const path = join(dirname(temporaryStore()), 'large.taufit')
  writeFileSync(path, '')
  const size = LIMITS.fileBytes + 1
  truncateSync(path, size)
  expect((await readPaths([path]))[0].bytes.length).toBe(size)
  expect(filesToRead([{ name: 'large.taufit', size }]).size).toBe(1)
  expect(() => filesToRead([{ name: 'large.csv', size }])).toThrow('the limit is 20 MB')
  expect(() => filesToRead([{ name: 'vast.taufit', size: PROJECT_LIMITS.bytes + 1 }])).toThrow('fewer runs')
})
