import { narrowText } from '@main/hosts/cli/narrow-text'
import { batchView } from '@shared/runs/batch/view'
import { compareView } from '@shared/runs/compare'
import { allNodes } from '@shared/views/nodes'
import { expect, test } from 'vitest'
import workerPath from '../jobs/scripted-worker?modulePath'
import { createStock, decoded, nextEvent, problemOf, testService } from '../support/service'

const PAPER = { model: { preset: 'paper' } }
const nodeOf = (view, id) => allNodes(view.sections).find((node) => node.id === id)
const batchEnd = (service) =>
  nextEvent(service, ({ batch }) => batch && batch.status !== 'running').then(({ batch }) => batch)

async function runBatch(service, request) {
  const ended = batchEnd(service)
  await service.call('batches.start', { workers: 1, ...request })
  return ended
}

test('a batch makes ordinary runs, goes on past failures, and follows its runs afterwards', async () => {
  const service = testService()
  const herring = (await createStock(service, 'Herring')).id
  const cod = (await createStock(service, 'Cod', 'paper-with-catch')).id
  const { status, members } = await runBatch(service, {
    stocks: [
      { stockId: 99 },
      { stockId: herring },
      { stockId: cod, model: { preset: 'paper', leaveOut: [{ survey: 'none such' }] } },
      { stockId: cod, model: { preset: 'paper', fix: { tau: 0.1 } } },
    ],
    settings: PAPER,
    analyses: [{ name: 'rivals' }],
  })
  expect(status).toBe('done')
  expect(members).toMatchObject([
    { isDone: true, problems: [{ code: 'not-found' }] },
    { isDone: true, runId: 1, gaps: [{ name: 'rivals' }] },
    { isDone: true, problems: [{ cause: expect.stringContaining('none such') }] },
    { isDone: true, runId: 2 },
  ])
  const own = await service.call('runs.get', { id: 1 })
  const alone = await service.call('fits.run', { stockId: herring, settings: PAPER, profile: true })
  expect([own.name, own.settings, own.verdict]).toEqual([alone.name, alone.settings, alone.verdict])

  const batch = { ids: [1, 2], failures: [{ stock: 'Sprat', reason: 'It has no survey.' }] }
  const rows = () => service.call('batches.rows', batch)
  expect(await rows()).toMatchObject([
    { verdict: own.verdict, interval: { limits: alone.result.profile95, source: 'profile' } },
    { verdict: { finding: 'not-tested' }, interval: null },
  ])
  const { chart } = nodeOf(await service.call('batches.view', batch), 'forest')
  expect(chart.y.names).toEqual(['Sprat', 'Cod', 'Herring'])
  expect(chart.series[0].points).toMatchObject([{ x: own.verdict.tau, y: 2 }])
  expect(chart.rules).toMatchObject([
    { value: 0, label: 'Not fitted' },
    { value: 1, label: 'Not tested, τ fixed at 0.1' },
  ])

  const calibration = await service.call('fits.calibrate', { target: { runId: 1 }, replicates: 39 })
  await service.call('stocks.delete', { id: cod })
  expect(await rows()).toMatchObject([
    { verdict: { tau: calibration.tau }, interval: { limits: calibration.interval95, source: 'calibrated' } },
  ])
  const html = decoded(await service.call('reports.batch', { batch })).toString()
  for (const words of ['95% calibrated', 'It has no survey.', 'This run has been deleted'])
    expect(html).toContain(words)
  expect(await problemOf(service, 'batches.view', { ids: [77] })).toMatchObject({ code: 'not-found' })

  // A void fit shows no number, and a long list goes on in a second plot with the same scale.
  const unsound = { ...own, result: { ...own.result, converged: false } }
  const view = batchView({ runs: [unsound, ...Array(13).fill(own)], failures: [] })
  expect(nodeOf(view, 'stocks').rows[0]).toEqual([
    'Herring',
    1,
    'No finding: the fit did not converge',
    '',
    '',
  ])
  const plots = ['forest', 'forest-2'].map((id) => nodeOf(view, id).chart)
  expect(plots.map(({ series }) => series[0].points.length)).toEqual([6, 7])
  expect(plots[0].x).toEqual(plots[1].x)
})

test('a thread that dies costs only its own stock, and cancelling ends one that hangs', async () => {
  const service = testService(undefined, workerPath)
  const stocks = [{ stockId: (await createStock(service)).id }, { stockId: 1 }]
  const crashed = await runBatch(service, { stocks, settings: { inner: 'bfgs' } })
  expect(crashed).toMatchObject({
    status: 'done',
    members: Array(2).fill({ problems: [{ code: 'internal' }] }),
  })

  const ended = batchEnd(service)
  const { job } = await service.call('batches.start', { stocks, settings: { outer: 'gss-curvature' } })
  await service.call('batches.cancel', { job })
  expect(await ended).toMatchObject({ status: 'cancelled' })
  expect((await ended).members).toEqual(Array(2).fill({ stockId: 1, isDone: false, gaps: [] }))
  expect(service.ownWork().records).toEqual([])
})

test('a comparison of 16 fits of both families fits 80 columns, and loses no run', async () => {
  const service = testService()
  const { id: stockId } = await service.call('examples.open', { id: 'assessed-stock' })
  const fits = []
  for (const model of [{ family: 'state-space', preset: 'assessment' }, { yearEffects: false }])
    fits.push(await service.call('fits.run', { stockId, settings: { model }, profile: false }))
  const runs = Array.from({ length: 16 }, (_, at) => ({
    ...fits[at % 2],
    id: 1001 + at,
    name: at === 0 ? 'x'.repeat(200) : fits[at % 2].name,
  }))
  const view = compareView(runs)
  for (const shown of [view, batchView({ runs, failures: [] })])
    expect(
      narrowText(shown, 80)
        .split('\n')
        .filter(({ length }) => length > 80),
    ).toEqual([])

  // The tables are split between their columns: no line is merely cut.
  const lines = narrowText(view, 80).split('\n')
  const headings = lines.filter((line) => /^ {2}Parameter {2}/.test(line)).join(' ')
  expect(headings.match(/Run \d+/g)).toEqual(runs.map(({ id }) => `Run ${id}`))
  expect(lines.filter((line) => line.includes(fits[0].result.logLik.toFixed(2)))).toHaveLength(8)
})
