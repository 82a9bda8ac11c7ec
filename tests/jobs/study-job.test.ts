import { BatchScheduler } from '@main/jobs/batch-scheduler'
import { Store } from '@main/store'
import Database from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import {
  createStock,
  nextEvent,
  problemOf,
  runStudy,
  studyEnd,
  studyProgress,
  testService,
} from '../support/service'
import { temporaryStore } from '../support/temporary-store'
import workerPath from './scripted-worker?modulePath'

const designOf = (years, replicates = 1000) => ({
  generator: { kind: 'paper', tau: [0.1, 0.2], years },
  replicates,
})
const [HEALTHY, CRASHES, HANGS] = [20, 13, 14]

function setUp() {
  const path = temporaryStore()
  const store = new Store(path)
  const database = new Database(path)
  onTestFinished(() => [store, database].forEach((connection) => connection.close()))
  const storedCount = (id) =>
    [0, 1].flatMap((series) => store.studies.replicates.list({ id, series, estimator: 0 })).length
  return { path, store, database, storedCount, service: testService(path, workerPath) }
}

async function startHanging(service) {
  const progress = studyProgress(service)
  await service.call('studies.start', { design: designOf(HANGS), workers: 1 })
  return progress
}

test('the plan deals every replicate once, keeping the scenarios abreast', () => {
  const plan = new BatchScheduler(
    [0, 1, 2].map(() => [{ first: 0, count: 1000 }]),
    2,
  )
  const dealt = [0, 0, 0]
  for (let batch = plan.next(); batch; batch = plan.next()) {
    expect(batch.first).toBe(dealt[batch.series])
    dealt[batch.series] += batch.count
    plan.record(batch, batch.count * (batch.series + 1))
    expect(Math.max(...dealt) - Math.min(...dealt)).toBeLessThanOrEqual(100)
  }
  expect(dealt).toEqual([1000, 1000, 1000])
})

test('a short series, as for a critical value, does not wait for the long ones', () => {
  const plan = new BatchScheduler([[{ first: 0, count: 1000 }], [], [{ first: 0, count: 19 }]], 1)
  expect(Array.from({ length: 4 }, () => plan.next().series)).toEqual([0, 2, 0, 2])
})

test('every replicate is stored, failures with their reasons, in few rows', async () => {
  const { service, store, database } = setUp()
  const study = await runStudy(service, designOf(HEALTHY, 20_000), 2)
  expect(study).toMatchObject({ status: 'done', finished: 40_000, total: 40_000 })
  expect(study.scenarios[1].failures).toEqual([{ reason: 'No luck.', count: 2000 }])
  const replicates = store.studies.replicates.list({ id: study.id, series: 1, estimator: 0 })
  expect(replicates.findIndex(({ replicate }, position) => replicate !== position)).toBe(-1)
  expect(replicates.slice(8, 10)).toEqual([
    { replicate: 8, tau: 0.001 + 1 / 30 },
    { replicate: 9, tau: null, failure: 'No luck.' },
  ])
  expect(database.prepare('SELECT count(*) FROM replicate_batches').pluck().get()).toBeLessThan(200)

  database.exec('DELETE FROM replicate_batches')
  expect(await service.call('runs.get', { id: study.id })).toEqual(study)
})

test('cancelling stops a busy worker and keeps what was done', async () => {
  const { service, storedCount } = setUp()
  const { id, finished } = await startHanging(service)
  const ended = studyEnd(service)
  const study = await service.call('studies.cancel', { id })
  expect(study).toMatchObject({ status: 'cancelled', finished: storedCount(id) })
  expect(study.finished).toBeGreaterThanOrEqual(finished)
  expect(await ended).toEqual(study)
  expect(await service.call('studies.cancel', { id })).toEqual(study)
})

test('a crashed worker fails the study, with the reason and the true count', async () => {
  const { service, storedCount } = setUp()
  const study = await runStudy(service, designOf(CRASHES))
  expect(study).toMatchObject({ status: 'failed', finished: storedCount(study.id) })
  expect(study.finished).toBeGreaterThan(50)
  expect(study.error).toMatch(/^A worker stopped: .*exited/)
})

test.each([
  ['its replicates', ['INSERT ON replicate_batches']],
  ['even its ending', ['INSERT ON replicate_batches', 'UPDATE ON runs']],
])('a study fails if the store will not take %s', async (_, events) => {
  const { service, database } = setUp()
  events.forEach((event, n) =>
    database.exec(`CREATE TRIGGER t${n} BEFORE ${event} BEGIN SELECT RAISE(FAIL, 'no room'); END`),
  )
  const study = await runStudy(service, designOf(HEALTHY))
  expect(study).toMatchObject({
    status: 'failed',
    finished: 0,
    error: 'The results could not be saved: no room',
  })
  expect((await service.call('runs.list', {})).runs).toMatchObject([{ status: 'failed' }])
})

test('a second service on the store follows a study and can cancel it', async () => {
  const { service, path } = setUp()
  const other = testService(path, workerPath)
  await other.call('runs.list', {})
  const seen = Promise.all([studyProgress(other), nextEvent(other, ({ type }) => type === 'library-changed')])
  const { id } = await startHanging(service)
  expect((await seen)[0]).toMatchObject({ id, status: 'running' })
  const ended = studyEnd(service)
  expect(await other.call('studies.cancel', { id })).toMatchObject({ status: 'cancelled' })
  expect(await ended).toMatchObject({ status: 'cancelled' })
})

test('whoever runs a study hears of its end when another service deletes it', async () => {
  const { service, path, database } = setUp()
  const { id } = await startHanging(service)
  // Deletes it in the instant that it ends, before its owner can look.
  database.exec(
    `CREATE TRIGGER t AFTER UPDATE OF status ON runs BEGIN UPDATE runs SET deleted_at = 'now'; END`,
  )
  const ended = studyEnd(service)
  await testService(path, workerPath).reply('runs.delete', { id })
  expect(await ended).toMatchObject({ id, status: 'cancelled' })
})

test('a fit gets through while a study holds its workers', async () => {
  const { service } = setUp()
  const { id } = await startHanging(service)
  const stock = await createStock(service)
  expect(await service.call('fits.refit', { stockId: stock.id, settings: {} })).not.toBeNull()
  expect(await service.call('runs.get', { id })).toMatchObject({ status: 'running' })
})

test('deleting a running study, or closing, cancels it', async () => {
  const { service, store } = setUp()
  const deleted = await startHanging(service)
  await service.call('runs.delete', { id: deleted.id })
  await service.call('runs.restore', { id: deleted.id })
  await startHanging(service)
  await service.close()
  expect(store.runs.list({}).runs.map(({ status }) => status)).toEqual(['cancelled', 'cancelled'])
})

test('a design past the limits is refused, and nothing is stored', async () => {
  const { service } = setUp()
  const many = Array.from({ length: 1000 }, (_, n) => (n + 1) / 1000)
  const vast = { generator: { kind: 'paper', tau: many, sigma: many, M: many } }
  expect((await problemOf(service, 'studies.start', { design: vast })).cause).toContain(
    '1,000,000,000 scenarios',
  )
  expect((await problemOf(service, 'studies.start', { design: designOf(20, 5_000_001) })).cause).toContain(
    '10,000,002 fits',
  )
  const wide = { generator: { kind: 'paper', tau: 0.1, years: [20, 1000], cohorts: 200, surveys: 100 } }
  expect((await problemOf(service, 'studies.start', { design: wide })).cause).toContain('20,000,000 indices')
  expect((await service.call('runs.list', {})).total).toBe(0)
})

test('a fit whose worker crashes is an internal problem, and one that did not converge says so', async () => {
  const { service } = setUp()
  const fit = { stockId: (await createStock(service)).id, profile: false }
  expect((await problemOf(service, 'fits.run', { ...fit, settings: { inner: 'bfgs' } })).code).toBe(
    'internal',
  )
  expect(await service.call('fits.run', { ...fit, settings: {} })).toMatchObject({
    id: 1,
    status: 'not-converged',
  })
})
