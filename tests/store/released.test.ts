import { Store } from '@main/store'
import { dataHash } from '@main/store/hash'
import { MIGRATIONS } from '@main/store/schema'
import { runView } from '@shared/runs'
import Database from 'better-sqlite3'
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { encoded, fitPaperModel, problemOf, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const FOLDER = join(import.meta.dirname, '../fixtures/stores')
const fixtures = (extension) => readdirSync(FOLDER).filter((name) => name.endsWith(extension))

function copyOf(name) {
  const path = temporaryStore()
  copyFileSync(join(FOLDER, name), path)
  return path
}

/** Every fixture holds this stock, which is simulated. */
async function expectStock(service) {
  expect(await service.call('stocks.list', {})).toMatchObject([{ id: 1, name: 'Prøvebestand', version: 2 }])
  const { runs } = await service.call('runs.list', { stockId: 1 })
  const [edited, original] = await Promise.all(runs.map(({ id }) => service.call('runs.get', { id })))
  expect(original).toMatchObject({
    name: 'Første',
    notes: 'Før endringen',
    outdated: true,
    result: { tau: 0.001, logLik: 60.32155732010662 },
  })
  expect(edited).toMatchObject({
    outdated: false,
    data: { stock: { mortality: 0.1 } },
    result: { tau: 0.07700698590241727 },
  })
  for (const run of [original, edited]) {
    expect(dataHash(run.data.stock)).toBe(run.data.hash)
    expect(runView(run).sections.length).toBeGreaterThan(1)
  }
  expect(await service.call('stocks.revise', { id: 1, files: [], choices: {} })).toMatchObject({
    version: 3,
    hash: original.data.hash,
  })
  expect((await fitPaperModel(service, 1)).result.logLik).toBeCloseTo(original.result.logLik, 3)
}

test.each(fixtures('.sqlite'))('the released store %s opens whole', async (name) => {
  const path = copyOf(name)
  const service = testService(path)
  expect(await service.call('fits.draft', { stockId: 1 })).toMatchObject({
    keptAs: 2,
    result: { tau: 0.07700698590241727 },
  })
  const study = await service.call('runs.get', { id: 4 })
  expect(study).toMatchObject({
    status: 'done',
    finished: 40,
    scenarios: [{ mean: 0.023001857099099007 }, { replicates: 20 }],
  })
  await expectStock(service)
  await service.call('runs.restore', { id: 3 })
  expect((await service.call('runs.get', { id: 3 })).name).toBe('Deleted')

  const store = new Store(path)
  const replicates = store.studies.replicates.list({ id: 4, series: 0, estimator: 0 })
  store.close()
  expect(replicates.reduce((sum, { tau }) => sum + tau, 0) / 20).toBeCloseTo(study.scenarios[0].mean, 14)
})

test.each(fixtures('.sqlite'))('the released store %s ends with the schema of a new one', (name) => {
  const [upgraded, fresh] = [copyOf(name), temporaryStore()].map((path) => {
    new Store(path).close()
    const database = new Database(path)
    const schema = database.prepare('SELECT sql FROM sqlite_schema ORDER BY name').pluck().all()
    database.close()
    return schema
  })
  expect(upgraded).toEqual(fresh)
})

test('every schema has a released store', () => {
  expect(fixtures('.sqlite')).toEqual(
    expect.arrayContaining(MIGRATIONS.map((_, at) => `schema-${at + 1}.sqlite`)),
  )
})

test.each(['schema-3.sqlite', 'schema-4-all-kinds.sqlite'])(
  '%s keeps the calibration of a deleted run',
  async (name) => {
    const service = testService(copyOf(name))
    expect((await problemOf(service, 'runs.get', { id: 5 })).cause).toBe('Run 5 has been deleted.')
    await service.call('runs.restore', { id: 5 })
    const run = await service.call('runs.get', { id: 5 })
    expect(run.calibration).toMatchObject({ pValue: 0.4275, replicates: 399 })
    expect(runView(run).sections.length).toBeGreaterThan(1)
  },
)

test('schema-4-all-kinds.sqlite keeps a comparison of optimisers, a study and a plan', async () => {
  const service = testService(copyOf('schema-4-all-kinds.sqlite'))
  const runs = await Promise.all([6, 7, 8].map((id) => service.call('runs.get', { id })))
  expect(runs).toMatchObject([{ kind: 'race' }, { finished: 5, engineVersion: 2 }, { kind: 'plan' }])
  for (const run of runs) expect(runView(run).sections.length).toBeGreaterThan(0)
})

test.each(fixtures('.taufit'))('the released project %s opens whole', async (name) => {
  const service = testService()
  await service.call('projects.import', { file: encoded(name, readFileSync(join(FOLDER, name))) })
  await expectStock(service)
})

test('one changed bit in a stored result is reported, and the other runs still open', async () => {
  const path = copyOf('schema-1.sqlite')
  const database = new Database(path)
  const content = database.prepare('SELECT content FROM fits WHERE run_id = 1').pluck().get()
  database.close()
  const bytes = readFileSync(path)
  bytes[bytes.indexOf(content.subarray(-40, -10))] ^= 1
  writeFileSync(path, bytes)
  const service = testService(path)
  expect((await problemOf(service, 'runs.get', { id: 1 })).code).toBe('store-damaged')
  expect((await service.call('runs.get', { id: 2 })).status).toBe('done')
})
