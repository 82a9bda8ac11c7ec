import { expect, test } from 'vitest'
import { workspace } from '../cli/support'
import { createStock, decoded, nextEvent, problemOf, testService } from '../support/service'

const raceEnd = (service) =>
  nextEvent(service, ({ race }) => race && race.status !== 'running').then(({ race }) => race)

test("a benchmark on a likelihood is stored with its stock, reported, and travels in the stock's project", async () => {
  const [service, other] = [testService(), testService()]
  const { id: stockId } = await createStock(service)
  const ended = raceEnd(service)
  const settings = { methods: ['bfgs', 'lbfgs'], trials: 1 }
  await service.call('races.start', { on: { stockId, model: { preset: 'paper' } }, settings, workers: 1 })
  const run = await service.call('runs.get', { id: (await ended).runId })
  expect(run).toMatchObject({ kind: 'race', status: 'done', stockId, stockVersion: 1 })
  expect((await service.call('runs.list', { exceptKind: 'race' })).total).toBe(0)
  const report = decoded(await service.call('reports.render', { id: run.id, format: 'html' })).toString()
  expect(report).toContain('Performance profile')

  const { id } = await other.call('projects.import', {
    file: await service.call('projects.export', { stockId }),
  })
  const [copy] = (await other.call('runs.list', { stockId: id })).runs
  const { source, result } = run
  expect(await other.call('runs.get', { id: copy.id })).toMatchObject({
    source,
    settings: run.settings,
    result,
  })
})

test('a cancelled benchmark stores nothing', async () => {
  const service = testService()
  const ended = raceEnd(service)
  const on = { problems: ['dixmaanl'] }
  const { job } = await service.call('races.start', {
    on,
    settings: { methods: ['nelder-mead'] },
    workers: 1,
  })
  await service.call('races.cancel', { job })
  expect(await ended).toMatchObject({ job, status: 'cancelled' })
  expect((await service.call('runs.list', {})).total).toBe(0)
})

test.for([
  [{ problems: ['constructor'] }, ['bfgs'], 'There is no test problem "constructor"'],
  [{ problems: ['sparse'], n: 6 }, ['bfgs'], '"extended-powell" cannot have 6 variables'],
  [{ problems: ['wood'] }, ['bfgs', 'bfgs'], 'a method is named twice'],
])('%j is refused before any work', async ([on, methods, cause]) => {
  expect((await problemOf(testService(), 'races.start', { on, settings: { methods } })).cause).toContain(
    cause,
  )
})

test('the command line compares methods over a set of problems, and keeps the run', async () => {
  const { json, run } = workspace()
  const args = ['optimise', '--method', 'gss-sparse,lbfgs', '--problem', 'sparse', '--n', '4']
  const printed = await json(...args, '--trials', '2', '--workers', '1')
  const solved = printed.courses.map(({ n, entries }) => [
    n,
    ...entries.map(({ trials }) => trials[1].solved),
  ])
  expect(solved).toEqual(Array(5).fill([4, true, true]))
  const [again, mixed] = await Promise.all([json('runs', String(printed.id)), run(...args, '--target', '1')])
  expect(again).toEqual(printed)
  expect(mixed).toMatchObject({ code: 2, stderr: expect.stringContaining('--target is for a single run') })
})
