import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createStock, encoded, referenceFiles, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

/** Taufit 0.1.0 wrote these: the simulated `paper-sparse` as "Sild", without one survey, and one fit of it. */
const RELEASED = join(import.meta.dirname, '../fixtures/left-out')
const RELEASED_HASH = '312e414ab900eb8e19df5ae689232ab4f494cbd49041f1006cd4eec0fc9d96a4'
const project = encoded('released.taufit', readFileSync(join(RELEASED, 'released.taufit')))

const leaveOut = ['S1']
const create = (service, choices) =>
  service.call('stocks.create', { files: referenceFiles(), choices: { name: 'Sild', ...choices } })
const leftOutOf = ({ stock }) => stock.surveys.filter(({ leftOut }) => leftOut).map(({ name }) => name)

function releasedStore() {
  const path = temporaryStore()
  copyFileSync(join(RELEASED, 'released.sqlite'), path)
  return testService(path)
}

test('leaving a survey out makes a version, and restoring brings it back', async () => {
  const service = testService()
  const { id, hash, observations } = await createStock(service, 'Sild')
  const revised = await service.call('stocks.revise', { id, files: [], choices: { leaveOut } })
  expect([revised.version, leftOutOf(revised)]).toEqual([2, leaveOut])
  expect(revised.hash).not.toBe(hash)
  expect(await service.call('stocks.revert', { id, version: 1 })).toMatchObject({
    version: 3,
    hash,
    observations,
  })
})

test('the same files with and without a survey are two stocks', async () => {
  const service = testService()
  const ids = []
  for (const choices of [{}, { leaveOut }, {}, { leaveOut }]) ids.push((await create(service, choices)).id)
  expect(ids).toEqual([1, 2, 1, 2])
})

test('a report gives the command that leaves the survey out', async () => {
  const service = testService()
  const { id } = await create(service, { leaveOut: ['S1', 'Gone'], keep: ['Lost'] })
  await service.call('fits.refit', { stockId: id, settings: { model: { preset: 'paper' } } })
  const { base64 } = await service.call('reports.preview', { stockId: id, format: 'csv' })
  expect(Buffer.from(base64, 'base64').toString()).toMatch(/taufit fit \S+ --leave-out S1 --model/)
})

test('a released store keeps its hash, and is matched by what it fits', async () => {
  const service = releasedStore()
  expect(await create(service, { leaveOut })).toMatchObject({ id: 1, version: 1, hash: RELEASED_HASH })
  const whole = await create(service, {})
  expect([whole.id, whole.hash, leftOutOf(whole)]).toEqual([2, RELEASED_HASH, []])
  const revised = await service.call('stocks.revise', { id: 1, files: [], choices: {} })
  expect([revised.version, leftOutOf(revised)]).toEqual([2, []])
})

test('a released project keeps its hash, and joins its own stock', async () => {
  const service = testService()
  const { id } = await service.call('projects.import', { file: project })
  const imported = await service.call('stocks.get', { id })
  expect([imported.hash, leftOutOf(imported)]).toEqual([RELEASED_HASH, leaveOut])

  const original = releasedStore()
  await original.call('projects.import', { file: await service.call('projects.export', { stockId: id }) })
  expect(await original.call('stocks.list', {})).toMatchObject([{ id: 1, version: 1 }])
})

test('a project that leaves out other surveys than its copy does is a stock of its own', async () => {
  const [ours, theirs] = [releasedStore(), releasedStore()]
  await ours.call('stocks.revise', { id: 1, files: [], choices: { mortality: 0.1, leaveOut } })
  await theirs.call('stocks.revise', { id: 1, files: [], choices: { mortality: 0.1 } })
  const file = await theirs.call('projects.export', { stockId: 1 })
  expect(await ours.call('projects.import', { file })).toMatchObject({ id: 2, name: 'Sild (imported)' })
})
