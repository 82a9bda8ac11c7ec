import { describe, expect, test } from 'vitest'
import workerPath from '../jobs/scripted-worker?modulePath'
import { createStock, fitPaperModel, nextEvent, problemOf, testService } from '../support/service'

// The scripted worker finishes an analysis after as many milliseconds as its seed.
const NEVER = 1e9

async function drafted() {
  const service = testService(undefined, workerPath)
  const { id: stockId } = await createStock(service)
  const refit = (innerTolerance) => service.call('fits.refit', { stockId, settings: { innerTolerance } })
  await refit(0.1)
  const calibrate = (seed?, target: object = { stockId }) =>
    service.call('fits.calibrate', { target, seed } as never)
  return { service, stockId, refit, calibrate, draft: () => service.call('fits.draft', { stockId }) }
}

describe('additions to a fit', () => {
  test('one is stored with the draft, goes with it into a run, and is never replaced', async () => {
    const { service, stockId, refit, calibrate, draft } = await drafted()
    const [first, joined] = await Promise.all([calibrate(3), calibrate()])
    expect([first.seed, joined, await calibrate(), (await draft()).calibration]).toEqual([
      3,
      first,
      first,
      first,
    ])
    expect((await problemOf(service, 'fits.calibrate', { target: { stockId }, seed: 4 })).code).toBe(
      'other-seed',
    )
    const { id } = await service.call('fits.keep', { stockId })
    await refit(0.2)
    expect((await draft()).calibration).toBeUndefined()
    expect(await service.call('runs.get', { id })).toMatchObject({ calibration: first })
    expect(await refit(0.1)).toMatchObject({ keptAs: id, calibration: first })
  })

  test('one that ends after its draft was kept and replaced goes to the run alone', async () => {
    const { service, stockId, refit, calibrate, draft } = await drafted()
    const pending = calibrate(400)
    const { id } = await service.call('fits.keep', { stockId })
    await refit(0.2)
    await pending
    expect(await service.call('runs.get', { id })).toMatchObject({ calibration: { seed: 400 } })
    expect((await draft()).calibration).toBeUndefined()
  })

  test('it tells its progress, and a refit or a cancel stops it', async () => {
    const { service, stockId, refit, calibrate, draft } = await drafted()
    const superseded = calibrate(NEVER)
    const progress = await nextEvent(service, ({ type }) => type === 'addition-progress')
    expect(progress).toMatchObject({ name: 'calibration', stockId, runId: null, fraction: 0.5 })
    expect(progress.earlyAnswer).toEqual({ pValue: 0.025, replicates: 39 })
    await refit(0.2)
    const cancelled = calibrate(NEVER)
    await service.call('fits.cancelAddition', { target: { stockId }, name: 'calibration' })
    expect([await superseded, await cancelled, (await draft()).calibration]).toEqual([null, null, undefined])
  })
})

test('a project file carries the calibration and the checks, also to a copy that lacks them', async () => {
  const [service, colleague] = [testService(), testService()]
  const { id: stockId } = await createStock(service)
  const send = async () =>
    colleague.call('projects.import', { file: await service.call('projects.export', { stockId }) })
  const target = { runId: (await fitPaperModel(service, stockId)).id }
  await send()
  const calibration = await service.call('fits.calibrate', { target, seed: 5 })
  const checks = await service.call('fits.check', { target, seed: 5 })
  expect([calibration.seed, checks.seed]).toEqual([5, 5])
  await send()
  const { runs } = await colleague.call('runs.list', {})
  expect(runs).toHaveLength(1)
  expect(await colleague.call('runs.get', { id: runs[0].id })).toMatchObject({ calibration, checks })
})
