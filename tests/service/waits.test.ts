import { expect, test } from 'vitest'
import workerPath from '../jobs/scripted-worker?modulePath'
import { createStock, encoded, nextEvent, referenceFiles, testService } from '../support/service'

/** The scripted worker never ends a fit by this optimiser. */
const ENDLESS = { outer: 'gss-curvature' }

test.each([
  ['fits.run', { profile: false }],
  ['fits.refit', {}],
])('a slow %s tells its stage, and saves nothing once it is cancelled', async (name, more) => {
  const service = testService(undefined, workerPath)
  const { id: stockId } = await createStock(service)
  const told = nextEvent(service, ({ wait }) => wait?.doing === 'Spinning')
  const reply = service.reply(name, { stockId, settings: ENDLESS, waitId: 'mine', ...more })
  expect((await told).wait).toMatchObject({ waitId: 'mine', share: 0.5, hasEnded: false })

  await service.call('waits.cancel', { id: 'another' })
  expect((await nextEvent(service, ({ wait }) => wait)).wait.hasEnded).toBe(false)

  const ended = nextEvent(service, ({ wait }) => wait?.hasEnded)
  await service.call('waits.cancel', { id: 'mine' })
  expect(await reply).toMatchObject({ ok: false, problems: [{ code: 'cancelled' }] })
  expect((await ended).wait.waitId).toBe('mine')
  expect((await service.call('runs.list', {})).total).toBe(0)
  expect(await service.call('fits.draft', { stockId })).toBeNull()
})

test('large files are read on a thread that can be cancelled, and give the same stock', async () => {
  const service = testService()
  const small = referenceFiles()
  const files = [...small, encoded('scan.pdf', Buffer.alloc(400_000))]
  const reply = service.reply('stocks.create', { files, choices: {}, waitId: 'reading' })
  await service.call('waits.cancel', { id: 'reading' })
  expect(await reply).toMatchObject({ problems: [{ code: 'cancelled' }] })
  expect(await service.call('stocks.list', {})).toEqual([])

  const [large, plain] = await Promise.all(
    [files, small].map((given) => service.call('files.preview', { files: given, choices: {} })),
  )
  expect(large.observations).toBeGreaterThan(0)
  expect(large.stock).toEqual(plain.stock)
})
