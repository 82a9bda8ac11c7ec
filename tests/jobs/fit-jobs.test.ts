import { FitJobs } from '@main/jobs/fit-jobs'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import workerPath from './scripted-worker?modulePath'

const quick = (tau) => ({ settings: { innerTolerance: tau } })
const endless = { settings: { outer: 'gss-curvature' } }
const crashing = { settings: { inner: 'bfgs' } }

let jobs
beforeEach(() => {
  jobs = new FitJobs(workerPath)
})
afterEach(() => {
  vi.useRealTimers()
  return jobs.close()
})

test('a burst of refits runs only the last, on the warm thread', async () => {
  const { threadId } = await jobs.refit(1, quick(0))
  const results = await Promise.all([1, 2, 3, 4].map((tau) => jobs.refit(1, quick(tau))))
  expect(results).toMatchObject([null, null, null, { tau: 4, threadId, fits: 2 }])
})

test('a quick refit that is superseded once begun keeps its thread', async () => {
  const { threadId } = await jobs.refit(1, quick(0))
  // With the clock stopped, the period of grace cannot run out on a slow machine.
  vi.useFakeTimers({ toFake: ['setTimeout'] })
  const first = jobs.refit(1, quick(1))
  await new Promise(process.nextTick)
  expect(await jobs.refit(1, quick(2))).toMatchObject({ tau: 2, threadId, fits: 3 })
  expect(await first).toBeNull()
})

test('a refit that would never end is aborted by the next', async () => {
  await jobs.refit(1, quick(0))
  const stuck = jobs.refit(1, endless)
  await sleep(20)
  expect(await jobs.refit(1, quick(1))).toMatchObject({ tau: 1 })
  expect(await stuck).toBeNull()
})

test("one stock's refit neither supersedes nor holds up another's", async () => {
  const settled = vi.fn()
  const stuck = jobs.refit(1, endless).finally(settled)
  expect(await jobs.refit(2, quick(1))).toMatchObject({ tau: 1 })
  expect(settled).not.toHaveBeenCalled()
  jobs.cancel(1)
  expect(await stuck).toBeNull()
})

test('a crash fails its own fit and no other', async () => {
  await expect(jobs.refit(1, crashing)).rejects.toThrow('exited')
  expect(await jobs.refit(1, quick(1))).toMatchObject({ tau: 1 })
})
