import { expect, onTestFinished, test, vi } from 'vitest'
import { adaptiveThrottle } from '../../src-renderer/composables/adaptive-throttle'

test('a burst is drawn once, and a slow drawing earns the page a rest', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  let drawing = 0
  const clock = performance.now.bind(performance)
  vi.spyOn(performance, 'now').mockImplementation(() => clock() + drawing)
  const update = vi.fn(() => (drawing += 300))
  const ask = adaptiveThrottle(update)

  for (let call = 0; call < 50; call++) ask()
  await vi.advanceTimersByTimeAsync(0)
  expect(update).toHaveBeenCalledTimes(1)
  ask()
  await vi.advanceTimersByTimeAsync(599)
  expect(update).toHaveBeenCalledTimes(1)
  await vi.advanceTimersByTimeAsync(1)
  expect(update).toHaveBeenCalledTimes(2)
})
