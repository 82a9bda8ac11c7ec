import { aicStandings } from '@shared/results/aic'
import { fitSettingsSchema } from '@shared/settings/fit'
import { compareView } from '@shared/runs/compare'
import { describe, expect, test } from 'vitest'
import { nextEvent, testService } from '../support/service'
import { leadOf, makeStudy, nodeById, nodesOf, withResult, wordsOf } from '../views/support'
import { fit, stockWithCovariates, yearOf } from './support'

const STOCK = stockWithCovariates(['A', 'B', 'C'], ['warmth'])

const runOf = (model = {}, stock = STOCK) => ({
  kind: 'fit',
  status: 'done',
  name: 'A fit',
  data: { stock, version: 1, hash: 'abc' },
  settings: fitSettingsSchema.parse({ model }),
  result: fit(stock, model),
  appVersion: '9.9.9',
})
const numbered = (...runs) => runs.map((run, position) => ({ ...run, id: position + 1 }))
const doubled = (table, at) => ({
  ...table,
  cells: table.cells.map((cell, k) => (k === at ? { ...cell, value: 2 * cell.value } : cell)),
})

const plain = runOf()
const reml = runOf({ likelihood: 'reml' })
const noWarmth = { fix: { beta: { warmth: 0 } } }
const otherIndex = { ...STOCK, surveys: [doubled(STOCK.surveys[0], 8), ...STOCK.surveys.slice(1)] }

describe('AIC', () => {
  test('it charges for each free parameter', () => {
    const runs = numbered(plain, runOf(noWarmth), runOf({ tieQFrom: 5 }), runOf({ ar1: true }))
    // τ, β, three σ, three ω, a q for three surveys of six ages, and 25 cohorts.
    const counts = [51, 50, 48, 52]
    const expected = runs.map(({ result }, run) => 2 * counts[run] - 2 * result.logLik)
    aicStandings(runs).forEach(({ aic, deltaAic }, run) => {
      expect(aic).toBeCloseTo(expected[run], 9)
      expect(deltaAic).toBeCloseTo(expected[run] - Math.min(...expected), 9)
    })
  })

  test.for([
    ['its survey indices', () => runOf({ leaveOut: [{ year: yearOf(STOCK, 4) }] })],
    ['its survey indices', () => runOf({}, otherIndex)],
    ['its catches', () => runOf({}, { ...STOCK, catch: doubled(STOCK.catch, 8) })],
    ['its likelihood (ML or REML)', () => reml],
    ['its survey indices and its anchor', () => runOf({ anchor: 'initial', leaveOut: [{ survey: 'B' }] })],
  ])('it is withheld from a fit that differs in %s', ([what, other]) => {
    const [first, , third] = aicStandings(numbered(plain, plain, other()))
    expect(first.deltaAic).toBe(0)
    expect(third).toMatchObject({ aic: null, reason: `It differs from run 1 in ${what}.` })
  })

  test.for([
    [true, { ar1: true, sigma: 'common' }],
    [true, { fix: { tau: 0.1, M: 0.1 } }],
    [false, noWarmth],
    [false, { tieQFrom: 5 }],
    [false, { catchability: 'survey' }],
    [false, { fix: { q: [{ survey: 'A', age: 3, value: 1e-3 }] } }],
  ])('under REML it is given (%s) for %j', ([isGiven, model]) => {
    const [, { reason }] = aicStandings(numbered(reml, runOf({ likelihood: 'reml', ...model })))
    expect(reason).toEqual(isGiven ? null : expect.stringContaining('fixed effects'))
  })

  test('under REML an M held at its bound is no fixed effect', () => {
    const free = withResult(reml, { model: { ...reml.result.model, estimateM: true } })
    const held = withResult(free, { warnings: [{ code: 'm-at-bound' }] })
    expect(aicStandings(numbered(reml, held, free)).map(({ group }) => group)).toEqual([1, 1, null])
  })

  test('each group is ranked by itself', () => {
    const worse = (run, by) => withResult(run, { logLik: run.result.logLik - by })
    expect(leadOf(compareView(numbered(worse(plain, 3), reml, plain, worse(reml, 0.5))))).toContain(
      'Among runs 1 and 3, AIC prefers run 3, by 6.0. Among runs 2 and 4, AIC cannot tell run 2 from run 4.',
    )
  })
})

test('differences in data and settings are marked, and the rest is listed once', () => {
  const view = compareView(numbered(plain, runOf({ ar1: true }), runOf({}, otherIndex)))
  const { year, age } = STOCK.surveys[0].cells[8]
  const { rows } = nodeById(view, 'table', 'differences')
  const survey = rows[0][1]
  expect(rows).toEqual([
    ['Survey "A"', survey, survey, `● ${survey}; unlike run 1 in ${year} age ${age}`],
    ['Yearly deviations (ε)', 'Independent', '● Autocorrelated, AR(1)', 'Independent'],
  ])
  const shared = nodesOf(view, 'facts').flatMap(({ items }) => items.map(({ label }) => label))
  expect(shared).toContain('Survey "B"')
  expect(shared).not.toContain('Survey "A"')
})

test('an unsound fit is not ranked, and is flagged wherever its numbers appear', () => {
  const stuck = withResult(plain, { converged: false, tau: 5, logLik: 1e3 })
  const view = compareView(numbered(plain, stuck))
  expect(leadOf(view)).toMatch(
    /varies in run 1 \(fitted τ = 0\.\d+\)\. There is no finding in run 2\..* AIC cannot rank these fits\.$/,
  )
  expect(nodeById(view, 'table', 'aic').rows[1].at(-1)).toBe('It did not converge.')
  const numbers = [...nodesOf(view, 'table'), ...nodesOf(view, 'figure')]
  expect(numbers.length).toBeGreaterThan(3)
  for (const { caveat } of numbers) expect(caveat).toContain('Run 2 did not converge')
})

test('studies are compared scenario by scenario, beside any fit', () => {
  const study = (sigma, estimates, changes) =>
    makeStudy({ generator: { kind: 'paper', tau: [0.1, 0.2], sigma } }, estimates, changes)
  const view = compareView(
    numbered(study(0.2, [0.1, 0.3]), plain, study(0.4, [0.1, 0.5], { status: 'cancelled' })),
  )
  expect(nodeById(view, 'table', 'study-differences').rows).toEqual([['Survey noise (σ)', '0.2', '● 0.4']])
  const scenarios = nodeById(view, 'table', 'scenarios')
  expect(scenarios.rows.map((row) => row.slice(0, 2))).toEqual([
    ['True τ = 0.1, σ = 0.2', 1],
    ['True τ = 0.2, σ = 0.2', 1],
    ['True τ = 0.1, σ = 0.4', 3],
    ['True τ = 0.2, σ = 0.4', 3],
  ])
  expect(scenarios.rows[2][4]).toBeCloseTo(0.3)
  expect(scenarios.caveat).toContain('Run 3 is unfinished')
  expect(wordsOf(view)).toContain('Run 3: Unfinished')
  expect(nodeById(view, 'table', 'estimates').rows).toHaveLength(1)
})

test('a warning that bears on τ goes with the table of τ', () => {
  const view = compareView(numbered(plain, runOf({ anchor: 'initial' })))
  expect(nodeById(view, 'table', 'estimates').caveat).toBe(
    'Run 2: This anchor hides variation in a fished stock.',
  )
})

test('plans and optimiser runs are told apart by what they ask', async () => {
  const service = testService()
  async function finish(kind, input) {
    const ended = nextEvent(service, (event) => event[kind] && event[kind].status !== 'running')
    await service.call(`${kind}s.start`, { ...input, workers: 1 })
    return (await ended)[kind].runId
  }
  const from = { generator: { kind: 'paper', years: 5, surveys: 1 }, model: { preset: 'paper' } }
  const plan = (tau) =>
    finish('plan', { from, settings: { tau, years: [1], surveys: [1], cv: [0.5], replicates: 100 } })
  const race = (problem) =>
    finish('race', { on: { problems: [problem] }, settings: { methods: ['bfgs'], trials: 1 } })
  const ids = [await plan(0.1), await race('beale'), await plan(0.2), await race('wood')]
  const view = compareView(await service.call('runs.compare', { ids }))
  expect(nodeById(view, 'table', 'plan-differences').rows).toEqual([
    ['Variation to detect (τ)', '0.1', '● 0.2'],
  ])
  expect(nodeById(view, 'table', 'race-differences').rows).toEqual([['Problems', 'beale', '● wood']])
})
