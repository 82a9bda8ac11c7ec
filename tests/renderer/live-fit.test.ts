import { fitSettingsSchema } from '@shared/settings/fit'
import { createPinia, setActivePinia } from 'pinia'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { LiveFit } from '../../src-renderer/screens/fit/live-fit'
import { useStoredItems } from '../../src-renderer/stores/stored-items'

const { call } = vi.hoisted(() => ({ call: vi.fn() }))
vi.mock('../../src-renderer/client', () => ({ api: { call, subscribe: () => undefined } }))

const timing = (catchTiming) => fitSettingsSchema.parse({ model: { catchTiming } })
const draftOf = (settings, version) => ({ settings, data: { version }, result: { tau: 0.1 }, keptAs: null })
const settle = () => vi.runAllTimersAsync()
let version, stored, refits, fit

// A service whose fits finish only when the test says so.
beforeEach(async () => {
  vi.useFakeTimers()
  setActivePinia(createPinia())
  version = 1
  stored = draftOf(timing(0.3), 1)
  refits = []
  const answers = {
    'stocks.list': () => [{ id: 1, version, draft: { estimate: stored.result, keptAs: null } }],
    'stocks.get': () => ({ version, stock: { mortality: null } }),
    'fits.draft': () => stored,
    'fits.cancel': () => null,
    'fits.keep': () => ({ id: 7, name: 'Fit' }),
    'fits.refit': ({ settings }) =>
      new Promise((resolve, fail) =>
        refits.push({ settings, fail, finish: () => resolve(draftOf(settings, version)) }),
      ),
  }
  call.mockReset().mockImplementation(async (name, input) => answers[name](input))
  await useStoredItems().refresh()
  fit = new LiveFit(1)
  await fit.open()
})
afterEach(() => vi.useRealTimers())

async function change(catchTiming) {
  fit.change(timing(catchTiming))
  await settle()
}

test('a stored draft comes back with its settings, without a fit', async () => {
  await settle()
  expect([fit.state, fit.settings, refits]).toEqual(['ready', timing(0.3), []])
})

test('a new data version is fitted with the same settings', async () => {
  version = 2
  await useStoredItems().refresh()
  await fit.open()
  await settle()
  expect(refits.map(({ settings }) => settings)).toEqual([timing(0.3)])
})

test('a change is fitted at once, and those that follow quickly make one more fit', async () => {
  fit.change(timing(0.1))
  expect(refits).toHaveLength(1)
  fit.change(timing(0.12))
  await change(0.125)
  expect(refits.map(({ settings }) => settings)).toEqual([timing(0.1), timing(0.125)])
})

test('a reply that was overtaken is ignored, be it a result or a failure', async () => {
  for (const value of [0.1, 0.2, 0.4]) await change(value)
  refits[2].finish()
  await settle()
  refits[0].finish()
  refits[1].fail(new Error('too late'))
  await settle()
  expect([fit.state, fit.draft.settings]).toEqual(['ready', timing(0.4)])
})

test('a fit is shown without waiting for the list of stocks', async () => {
  await change(0.1)
  call.mockImplementation(() => new Promise(() => undefined))
  refits[0].finish()
  await settle()
  expect(call).toHaveBeenLastCalledWith('stocks.list', {})
  expect([fit.state, fit.draft.settings]).toEqual(['ready', timing(0.1)])
})

test('keeping waits for the fit under way', async () => {
  await change(0.1)
  const kept = fit.keep()
  await settle()
  expect(call).not.toHaveBeenCalledWith('fits.keep', expect.anything())
  refits[0].finish()
  await kept
  expect(fit.draft).toMatchObject({ settings: timing(0.1), keptAs: 7 })
})

test('a cancelled fit leaves the last results, which cannot be kept as if they were new', async () => {
  await change(0.1)
  await fit.cancel()
  expect([fit.state, fit.draft.settings]).toEqual(['cancelled', timing(0.3)])
  await expect(fit.keep()).rejects.toThrow('no finished fit')
})

test('a fit that ended before its Cancel arrived is shown, since it is what the store holds', async () => {
  await change(0.1)
  await fit.cancel()
  refits[0].finish()
  await settle()
  expect([fit.state, fit.draft.settings]).toEqual(['ready', timing(0.1)])
})
