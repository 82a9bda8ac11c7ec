import { Store } from '@main/store'
import { runView } from '@shared/runs'
import { expect, test } from 'vitest'
import {
  createStock,
  decoded,
  fitPaperModel,
  nextEvent,
  problemOf,
  runStudy,
  testService,
} from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const settings = { model: { preset: 'paper' } }
const idsOf = async (service, query = {}) => (await service.call('runs.list', query)).runs.map(({ id }) => id)

test('a draft outlasts a restart, and is kept once', async () => {
  const path = temporaryStore()
  const before = testService(path)
  const stockId = (await createStock(before)).id
  expect((await problemOf(before, 'fits.keep', { stockId })).code).toBe('no-draft')
  const [superseded, draft] = await Promise.all(
    [{}, settings].map((settings) => before.call('fits.refit', { stockId, settings })),
  )
  expect(superseded).toBeNull()
  expect(draft.result.profile95).toHaveLength(2)
  await before.close()

  const service = testService(path)
  expect(await service.call('fits.draft', { stockId })).toEqual(draft)
  expect(decoded(await service.call('reports.preview', { stockId })).toString()).toContain('Herring')
  expect(await idsOf(service)).toEqual([])
  const run = await service.call('fits.keep', { stockId })
  expect(run).toMatchObject({ name: "Paper's model", status: 'done', result: draft.result, data: draft.data })
  expect((await service.call('fits.refit', { stockId, settings })).keptAs).toBe(run.id)
  const other = { model: { preset: 'paper', catchTiming: 0.25 } }
  expect((await service.call('fits.refit', { stockId, settings: other })).keptAs).toBeNull()
  expect((await service.call('fits.refit', { stockId, settings })).keptAs).toBe(run.id)
  expect(await service.call('fits.keep', { stockId, name: 'Base' })).toMatchObject({
    id: run.id,
    name: 'Base',
  })

  await service.call('runs.delete', { id: run.id })
  expect(await service.call('stocks.list', {})).toMatchObject([
    { draft: { keptAs: null, estimate: run.estimate } },
  ])
  expect((await service.call('fits.keep', { stockId })).id).toBe(run.id + 1)
})

test('a run stays as it was when its stock is edited, and is marked', async () => {
  const service = testService()
  const { id } = await createStock(service)
  const run = await fitPaperModel(service, id)
  await service.call('stocks.revise', { id, files: [], choices: { mortality: 0.1 } })
  expect(run.outdated).toBe(false)
  expect(await service.call('runs.get', { id: run.id })).toEqual({
    ...run,
    outdated: true,
    data: { ...run.data, latestVersion: 2 },
  })
  expect(await service.call('fits.draft', { stockId: id })).toBeNull()
})

test('restoring a stock brings back the runs that went with it, and no others', async () => {
  const service = testService()
  const { id } = await createStock(service)
  const [first, second] = [await fitPaperModel(service, id), await fitPaperModel(service, id)]
  await service.call('runs.delete', { id: first.id })
  await service.call('stocks.delete', { id })
  expect([await service.call('stocks.list', {}), await idsOf(service)]).toEqual([[], []])
  expect((await problemOf(service, 'runs.update', { id: second.id, name: 'x' })).code).toBe('not-found')
  await service.call('stocks.restore', { id })
  expect(await idsOf(service)).toEqual([second.id])
  await service.call('runs.restore', { id: first.id })
  expect(await service.call('runs.get', { id: first.id })).toEqual(first)
  expect(await service.call('runs.get', { id: second.id })).toEqual(second)
})

test('search takes text as text, in any case', async () => {
  const service = testService()
  const { id } = await createStock(service, 'BLÅKVEITE')
  for (const change of [{ name: '50% kept' }, { name: 'a_b' }, { notes: "Spør ærlig'; DROP TABLE runs" }]) {
    await service.call('runs.update', { id: (await fitPaperModel(service, id)).id, ...change })
  }
  const found = {
    '%': [1],
    _: [2],
    'SPØR ÆRLIG': [3],
    "'; drop": [3],
    blåkveite: [3, 2, 1],
    'bla\u030a': [3, 2, 1],
    cod: [],
  }
  for (const [search, ids] of Object.entries(found))
    expect(await idsOf(service, { search }), search).toEqual(ids)
  expect(await idsOf(service, { stockId: null })).toEqual([])
})

test('ten thousand runs list by the page, without their results', async () => {
  const path = temporaryStore()
  const service = testService(path)
  const stockId = (await createStock(service)).id
  const changed = nextEvent(service, ({ type }) => type === 'library-changed')
  const store = new Store(path)
  const row = { kind: 'fit', status: 'done', stockId, stockVersion: 1, estimate: null }
  store.write(() =>
    Array.from({ length: 10_000 }, (_, n) => store.runs.add({ ...row, name: `Run ${n + 1}` })),
  )
  store.close()
  await changed
  expect(await service.call('runs.list', { offset: 10, limit: 2 })).toMatchObject({
    runs: [{ id: 9990 }, { id: 9989 }],
    total: 10_000,
  })
  expect(await service.call('runs.list', { search: 'run 999', limit: 1 })).toMatchObject({
    runs: [{ id: 9999 }],
    total: 11,
  })
})

test('a study gives the very same numbers with one worker or three', async () => {
  const service = testService()
  const design = {
    generator: { kind: 'paper', tau: [0.05, 0.2], available: 0.5 },
    ...settings,
    replicates: 60,
  }
  const [one, three] = [await runStudy(service, design, 1), await runStudy(service, design, 3)]
  expect(one).toMatchObject({ status: 'done', finished: 120, name: 'Study of 2 scenarios' })
  expect(one.scenarios[1].mean).toBeGreaterThan(0.15)
  expect(three.scenarios).toEqual(one.scenarios)
})

test('a report holds the sections that were asked for', async () => {
  const service = testService()
  const run = await fitPaperModel(service, (await createStock(service)).id)
  await service.call('runs.update', { id: run.id, notes: 'For the working group' })
  const render = (sections) => service.call('reports.render', { id: run.id, format: 'html', sections })
  expect(decoded(await render(['notes'])).toString()).toContain('For the working group')
  const report = await render([runView(run).sections[0].id])
  expect(report.name).toBe('Herring-Papers-model.html')
  expect(decoded(report).toString()).not.toContain('For the working group')
  await expect(render(['nets'])).rejects.toThrow('no section "nets"')
})

test('deleted runs and stocks are listed until they are restored', async () => {
  const service = testService()
  const stock = await createStock(service)
  const [gone] = [await fitPaperModel(service, stock.id), await fitPaperModel(service, stock.id)]
  const deleted = async () =>
    (await service.call('runs.deleted', {})).map(({ kind, id, stock }) => [kind, id, stock]).sort()
  await service.call('runs.delete', { id: gone.id })
  await service.call('stocks.delete', { id: stock.id })
  expect(await deleted()).toEqual([
    ['fit', gone.id, 'Herring'],
    ['stock', stock.id, null],
  ])
  await service.call('runs.restore', { id: gone.id })
  expect(await deleted()).toEqual([])
})
