import Database from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { workspace } from '../cli/support'
import { createStock, problemOf, runStudy, studyEnd, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'
import { computeStudy } from './support'

const DESIGN = {
  generator: { kind: 'paper', tau: [0.05, 0.2], available: 0.5 },
  model: { preset: 'paper' },
  measure: ['coverage', 'power'],
  replicates: 30,
  nullReplicates: 19,
}

test('a study killed part-way resumes to the identical result, on another number of workers', async () => {
  const { start, json, write, path } = workspace()
  const design = { ...DESIGN, replicates: 700 }
  const service = testService(path('store.db'))
  await service.call('runs.list', {})
  const { child, ended } = start('study', write('design.json', JSON.stringify(design)), '--workers', '1')
  const finished = async () => (await service.reply('runs.get', { id: 1 })).value?.finished ?? 0
  await expect.poll(finished, { timeout: 50_000, interval: 10 }).toBeGreaterThan(0)
  child.kill('SIGKILL')
  await ended

  const killed = await service.call('runs.get', { id: 1 })
  expect(killed.status).toBe('interrupted')
  expect(killed.finished).toBeLessThan(killed.total)
  const resumed = await json('study', '--resume', '1', '--workers', '2')
  expect(resumed).toMatchObject({ id: 1, status: 'done', finished: killed.total })
  const unbroken = computeStudy(design)
  expect(resumed.scenarios).toEqual(unbroken.scenarios)
  const stored = await service.call('studies.replicates', { id: 1, scenario: 2, limit: 700 })
  expect(stored.map(({ tau }) => tau)).toEqual(unbroken.fits[1][0].map(({ tau }) => tau))
})

test('a study that ran out of room resumes, but only as it was and on its own engine', async () => {
  const path = temporaryStore()
  const service = testService(path)
  await service.call('runs.list', {})
  const database = new Database(path)
  onTestFinished(() => void database.close())
  database.exec(`CREATE TRIGGER full BEFORE INSERT ON replicate_batches WHEN NEW.first > 20
    BEGIN SELECT RAISE(FAIL, 'no room'); END`)
  const { id, status, finished } = await runStudy(service, DESIGN)
  expect(status).toBe('failed')
  expect(finished).toBe(database.prepare('SELECT total(count) FROM replicate_batches').pluck().get())
  database.exec('DROP TRIGGER full')

  const changed = { ...DESIGN, seed: 2, generator: { ...DESIGN.generator, years: 21 } }
  expect((await problemOf(service, 'studies.resume', { id, design: changed })).cause).toContain(
    '"generator.years" was 20 and is now 21; "seed" was 1 and is now 2',
  )
  database.exec('UPDATE studies SET engine_version = -engine_version')
  expect((await problemOf(service, 'studies.resume', { id })).code).toBe('engine-changed')
  database.exec('UPDATE studies SET engine_version = -engine_version')

  const ended = studyEnd(service)
  await service.call('studies.resume', { id, design: DESIGN, workers: 1 })
  expect((await problemOf(service, 'studies.resume', { id })).code).toBe('study-running')
  expect((await ended).scenarios).toEqual(computeStudy(DESIGN).scenarios)
})

test('a study of a fit outlasts that fit, and its replicates open as fits with the same τ', async () => {
  const service = testService()
  const stock = await createStock(service, 'Cod', 'paper-with-catch')
  const settings = { model: { preset: 'paper' } }
  const source = await service.call('fits.run', { stockId: stock.id, settings, profile: false })
  const estimators = [{}, { model: { sigma: 'survey' } }]
  const study = await runStudy(service, {
    generator: { kind: 'fit', run: source.id },
    estimators,
    replicates: 3,
  })
  expect(study.scenarios).toMatchObject([{ truth: { tau: source.result.tau }, replicates: 3, failed: 0 }])
  expect(study.design.model).toEqual(settings.model)
  await service.call('runs.delete', { id: source.id })

  const cell = { id: study.id, scenario: 1, estimator: 2 }
  const [, second] = await service.call('studies.replicates', cell)
  const opened = await service.call('studies.openReplicate', { ...cell, replicate: 2 })
  expect(opened.data.stock.simulated).toBe(true)
  expect(opened.result.model.sigma).toBe('survey')
  expect(second.tau).toBeGreaterThan(0.01)
  expect(opened.result.tau).toBeCloseTo(second.tau, 8)
  expect((await problemOf(service, 'studies.openReplicate', { ...cell, replicate: 4 })).code).toBe(
    'not-found',
  )
  const ofStudy = { design: { generator: { kind: 'fit', run: study.id } } }
  expect((await problemOf(service, 'studies.start', ofStudy)).code).toBe('not-a-source')
})
