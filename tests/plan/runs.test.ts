import { verdictOf } from '@shared/results/verdict'
import { runView } from '@shared/runs'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workspace } from '../cli/support'
import { SMALL_DESIGN } from '../support/plans'
import { createStock, fitPaperModel, nextEvent, problemOf, testService } from '../support/service'
import { nodesOf, wordsOf } from '../views/support'

const FEW = { tau: 0.05, years: [10], surveys: [1], cv: [0.5], replicates: 100 }
const planEnd = (service) =>
  nextEvent(service, ({ plan }) => plan && plan.status !== 'running').then(({ plan }) => plan)

async function runPlan(service, input) {
  const ended = planEnd(service)
  await service.call('plans.start', input)
  return service.call('runs.get', { id: (await ended).runId })
}

test('taufit plan gives the same plan on any number of workers, and keeps it for runs and report', async () => {
  const { json, run, path } = workspace()
  const flags = Object.entries(FEW).flatMap(([key, value]) => [`--${key}`, String(value)])
  const plan = (...more) => json('plan', '--design', JSON.stringify(SMALL_DESIGN), ...flags, ...more)
  const [one, three] = [await plan('--workers', '1'), await plan('--workers', '3')]
  expect(one.years.points.map(({ value }) => value)).toEqual([0, 10])
  for (const key of ['today', 'tau', 'years', 'surveys', 'cv']) expect(three[key]).toEqual(one[key])
  expect(await json('runs', String(one.id))).toEqual(one)
  await json('report', String(one.id), '--out', 'plan.html')
  expect(readFileSync(path('plan.html'), 'utf8')).toContain('would detect τ = 0.05')
  expect(await run('plan', String(one.id))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is a plan'),
  })
})

test('a fit’s plan is stored with its stock, travels in a project file, and says what it found', async () => {
  const service = testService()
  const stock = await createStock(service)
  const fit = await fitPaperModel(service, stock.id)
  const plan = await runPlan(service, { from: fit.id, settings: FEW, workers: 1 })
  expect(plan).toMatchObject({ kind: 'plan', status: 'done', stockId: stock.id })

  const colleague = testService()
  await colleague.call('projects.import', {
    file: await service.call('projects.export', { stockId: stock.id }),
  })
  const { runs } = await colleague.call('runs.list', { kind: 'plan' })
  expect((await colleague.call('runs.get', { id: runs[0].id })).result).toEqual(plan.result)

  expect(plan.source.fit).toMatchObject({ verdict: verdictOf(fit), fittedTau: fit.result.tau })
  expect(wordsOf(runView(plan))).toMatch(
    /The fitted τ is .* at τ = .*, corrected for bias by a calibration of its own/,
  )
  expect(nodesOf(runView(plan), 'figure')).toHaveLength(4)
  const unsound = runView({ ...plan, source: { fit: { ...plan.source.fit, identified: false } } })
  expect(wordsOf(unsound)).toMatch(/not identified: do not rely/)
  expect(nodesOf(unsound, 'figure').every(({ caveat }) => caveat)).toBe(true)
})

test('a cancelled plan stores nothing, and one that is too large is refused at once', async () => {
  const service = testService()
  const progress = nextEvent(service, ({ plan }) => plan?.share > 0)
  const { job } = await service.call('plans.start', {
    from: SMALL_DESIGN,
    settings: { replicates: 20_000 },
    workers: 1,
  })
  await progress
  const ended = planEnd(service)
  await service.call('plans.cancel', { job })
  expect((await ended).status).toBe('cancelled')
  expect((await service.call('runs.list', {})).total).toBe(0)

  const huge = { generator: { kind: 'fished', years: 400, ages: 30, surveys: 10 } }
  expect((await problemOf(service, 'plans.start', { from: huge, settings: {} })).code).toBe('plan-too-large')
})

test('a design’s model may not name a survey that it lacks', async () => {
  const service = testService()
  const ended = planEnd(service)
  const from = { ...SMALL_DESIGN, model: { fix: { sigma: { Trawl: 0.2 } } } }
  await service.call('plans.start', { from, settings: FEW, workers: 1 })
  expect((await ended).problems[0].cause).toContain('no survey "Trawl"')
})
