/** The fixtures were written by release 0.1.0, which set aside the weights, maturity and configuration of a simulated stock. */
import { loadStock } from '@main/formats'
import { cohortHash, dataHash } from '@main/store/hash'
import { unzipSync } from 'fflate'
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { asap, CATCH, toFiles } from '../formats/support'
import { scratchFolder } from '../hosts/scratch'
import { decoded, encoded, problemOf, testService } from '../support/service'

const FIXTURES = join(import.meta.dirname, '../fixtures/before-biology')
const PROJECT = readFileSync(join(FIXTURES, 'project.taufit'))
const entries = unzipSync(PROJECT)
const OLD = JSON.parse(Buffer.from(entries['versions/1.json']).toString())
const OLD_RUN = JSON.parse(Buffer.from(entries['runs/1.json']).toString())
const STATE_SPACE = { model: { family: 'state-space', preset: 'assessment' } }

/** The stock's folder, with any of its files changed. */
const folder = (changes = {}) =>
  OLD.files.map(({ name, sha256 }) => {
    const text = Buffer.from(entries[`files/${sha256}`]).toString()
    return encoded(name, changes[name]?.(text) ?? text)
  })
const create = (service, changes, choices = {}) =>
  service.call('stocks.create', { files: folder(changes), choices })
const fit = (service, stockId, settings = {}) =>
  service.call('fits.run', { stockId, settings, profile: false })

function oldStore() {
  const store = join(scratchFolder(), 'store.sqlite')
  cpSync(join(FIXTURES, 'store.sqlite'), store)
  return testService(store)
}

test('a folder that a release stored becomes a new version, whose cohort fit has the old hash and result', async () => {
  const service = oldStore()
  const added = await create(service)
  expect(added).toMatchObject({ id: 1, version: 2 })
  expect(added.hash).not.toBe(OLD.hash)
  expect(await create(service)).toMatchObject({ id: 1, version: 2 })
  expect(await service.call('stocks.get', { id: 1, version: 1 })).toMatchObject({
    hash: OLD.hash,
    stock: OLD.stock,
  })
  expect(dataHash(OLD.stock)).toBe(OLD.hash)

  const [again, repeated] = [await fit(service, 1), await service.call('fits.rerun', { id: 1 })]
  expect([again, repeated].map(({ data }) => [data.version, data.hash])).toEqual([
    [2, OLD.hash],
    [1, OLD.hash],
  ])
  for (const { result } of [again, repeated]) expect(result.logLik).toBeCloseTo(OLD_RUN.result.logLik, 5)
})

test('it does so after a renaming too, but not under a name that the user gives', async () => {
  const service = oldStore()
  await service.call('stocks.rename', { id: 1, name: 'Torsk' })
  expect(await create(service, {}, { name: 'Other' })).toMatchObject({ id: 2 })
  await service.call('stocks.delete', { id: 2 })
  expect(await create(service)).toMatchObject({ id: 1, version: 2, stock: { name: 'Torsk' } })
  expect(await create(service)).toMatchObject({ id: 1, version: 2 })
})

test('an old project gains the tables from its own files, and they travel in a new one', async () => {
  const service = testService()
  await service.call('projects.import', { file: encoded('old.taufit', PROJECT) })
  expect(await service.call('stocks.gains', { id: 1 })).toEqual(
    expect.arrayContaining(['stock weights', 'maturity', 'a SAM configuration']),
  )
  const gained = await service.call('stocks.reread', { id: 1 })
  expect(gained.version).toBe(2)
  expect(await service.call('stocks.gains', { id: 1 })).toEqual([])
  expect((await service.call('stocks.reread', { id: 1 })).version).toBe(2)

  const other = testService()
  const project = decoded(await service.call('projects.export', { stockId: 1 }))
  await other.call('projects.import', { file: encoded('new.taufit', project) })
  expect(await other.call('stocks.get', { id: 1 })).toMatchObject({
    version: 2,
    hash: gained.hash,
    stock: gained.stock,
  })
})

test('each change to a weight or a setting is a version with a hash of its own, and a comment is not', async () => {
  const service = testService()
  const hashes = []
  for (const changes of [
    {},
    { 'cod/model.cfg': (text) => `# A remark\n${text}` },
    { 'cod/model.cfg': (text) => text.replace(/(\$corFlag[^]*?\n *)\d/, '$11') },
    { 'cod/sw.dat': (text) => `${text.trimEnd()}1\n` },
  ]) {
    const { id, hash } = await create(service, changes)
    expect(id).toBe(1)
    hashes.push(hash)
  }
  expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual([0, 0, 2, 3])
})

test.each([
  ['cod/mo.dat', (text) => `${text.trimEnd()}x\n`, 'is not a number'],
  ['cod/model.cfg', (text) => `${text}\n$minAge\n1\n`, '$minAge'],
])('a faulty %s refuses only a state-space fit', async (file, change, cause) => {
  const service = testService()
  const { id } = await create(service, { [file]: change })
  expect((await fit(service, id)).data.hash).toBe(OLD.hash)
  const problem = await problemOf(service, 'fits.run', { stockId: id, settings: STATE_SPACE, profile: false })
  expect(problem).toMatchObject({
    place: { file, line: expect.any(Number) },
    cause: expect.stringContaining(cause),
  })
})

test('a stock whose only survey is of biomass loads', async () => {
  const survey = 'year,age,index\n1990,-1,50\n1991,-1,60\n'
  const files = [encoded('catch.csv', CATCH), encoded('survey.csv', survey)]
  const { observations, notices } = await testService().call('stocks.create', { files, choices: {} })
  expect(observations).toBe(2)
  expect(notices.map(({ code }) => code)).toContain('only-biomass')
})

test('an ASAP3 file with an index of biomass keeps the hash that it had when that was left out', async () => {
  const rows = [
    [60, 1, 2, 3],
    [30, 5, 5, 0],
  ]
  const indices = [
    { name: 'Spring', rows },
    { name: 'Eggs', rows, totalUnits: 1, useAges: 0 },
  ]
  const text = asap({ catches: ['10 20 30 170\n11 21 31 177'], indices })
  const { stock } = await loadStock(toFiles({ 'a.dat': text }), {})
  expect(stock.surveys[1].biomass).toBe(true)
  expect(cohortHash(stock)).toBe('336d1f4099f72c32e8df2d6fb271278b8624a5f8bdc04064762e07dd74a34f2e')
})
