import { snapshotOf } from '@main/engine/models/model'
import { checkStudy } from '@main/engine/study/check'
import { runReplicates } from '@main/engine/study/replicates'
import { simulatorOf } from '@main/engine/study/simulate'
import { writeLowestoft } from '@main/formats'
import { decodePlan, encodePlan } from '@main/jobs/cluster/plan-file'
import { range } from '@shared/numbers'
import { parseWith } from '@shared/parse'
import { runView } from '@shared/runs'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { studyDesignSchema } from '@shared/settings/study'
import { estimatorsOf, nullKey, seriesOf } from '@shared/settings/study-work'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test } from 'vitest'
import { AUTUMN, EGGS, fit, simulated, SPRING } from '../engine/state-space/support'
import { decoded, encoded, runStudy, testService } from '../support/service'
import { wordsOf } from '../views/support'
import { computeStudy, SMALL_FISHED } from './support'

const family = 'state-space'
const PLAIN = { family, preset: 'assessment', deviations: 'proportional' }
const { stock } = simulated(12)
const assessment = { family, preset: 'assessment', leaveOut: [{ survey: SPRING, year: 2020 }] }
const result = fit(stock, assessment)
const basis = JSON.parse(
  JSON.stringify(snapshotOf({ data: { stock }, settings: { model: assessment }, result })),
)

const stockAt = (truth, replicate = 0) =>
  simulatorOf(
    { truth: { kind: 'fit', run: 1, tau: 0, ...truth }, isNull: false },
    1,
    basis,
  )(replicate).toStock('', 'age')
const cellsOf = (one, name) => (one.surveys.find((survey) => survey.name === name) ?? one.catch).cells
const logRatios = (one, other, name) =>
  cellsOf(one, name).flatMap(({ value }, at) =>
    value ? Math.log(value / cellsOf(other, name)[at].value) : [],
  )

test('a fit’s stocks scatter about its fitted values, and keep its gaps', () => {
  const stocks = range(60).map((replicate) => stockAt({}, replicate))
  // The recruits are kept, so their indices have the fit's own mean and σ.
  const residuals = result.fitted
    .filter(({ survey, age }) => survey === AUTUMN && age === 1)
    .flatMap(({ year, fitted }) =>
      stocks.map((one) =>
        Math.log(cellsOf(one, AUTUMN).find((cell) => cell.year === year && cell.age === 1).value / fitted),
      ),
    )
  const sigma = result.sigma[AUTUMN]
  expect(Math.abs(mean(residuals))).toBeLessThan((4 * sigma) / Math.sqrt(residuals.length))
  expect(standardDeviation(residuals) / sigma).toBeCloseTo(1, 0.7)
  const count = (one) =>
    [one.catch, ...one.surveys].flatMap(({ cells }) => cells).filter(({ value }) => value > 0).length
  expect(count(stocks[0])).toBe(result.observations)
  expect(cellsOf(stocks[0], SPRING).filter(({ year, value }) => year === 2020 && value)).toEqual([])
})

test('τ, σ, ω and the faults go over a fit that has no deviations or year effects', () => {
  const exact = stockAt({ sigma: 1e-6 })
  const noisy = stockAt({ sigma: 0.5 })
  expect(standardDeviation(logRatios(noisy, exact, AUTUMN))).toBeCloseTo(0.5, 0.6)
  expect(standardDeviation(logRatios(noisy, exact, EGGS))).toBeGreaterThan(0.2)
  expect(noisy.catch).toEqual(exact.catch)

  const effects = logRatios(stockAt({ sigma: 1e-6, omega: 0.3 }), exact, AUTUMN)
  expect(effects[1]).toBeCloseTo(effects[0], 4)
  expect(standardDeviation(effects)).toBeGreaterThan(0.12)

  const spreadAt = (tau) => standardDeviation(logRatios(stockAt({ tau }), stockAt({}), 'catch'))
  expect(spreadAt(0.002) / spreadAt(0.001)).toBeCloseTo(2, 1)
  const unreported = logRatios(stockAt({ underReporting: 0.5 }), stockAt({}), 'catch')
  expect([unreported[0], unreported.at(-1)]).toEqual([0, Math.log(0.5)])
})

test('a study of a state-space fit compares the families, the same on any thread, and its replicates open', async () => {
  const service = testService()
  const text = writeSamConfiguration({ ...result.model.structure, fCorrelation: 'none' }, stock)
  const files = writeLowestoft({ ...stock, configurations: [{ file: 'model.cfg', text }] })
  const { id: stockId } = await service.call('stocks.create', {
    files: files.map(({ name, bytes }) => encoded(`cod/${name}`, bytes)),
    choices: { name: 'Cod' },
  })
  const run = await service.call('fits.run', { stockId, settings: { model: assessment }, profile: false })
  const design = {
    generator: { kind: 'fit', run: run.id, tau: 0.2, sigma: 0.05 },
    estimators: [{ model: { catchDrift: false } }, { model: { family: 'cohort' } }],
    measure: ['coverage'],
    replicates: 2,
  }
  const study = await runStudy(service, design)
  expect(study).toMatchObject({ status: 'done', design: { model: PLAIN } })
  const [own, cohort] = study.scenarios[0].estimators.map(({ fits }) => fits)
  expect([own[1].tau, cohort[1].tau].every((tau) => tau > 0.01)).toBe(true)
  expect(own[1].tau).not.toBe(cohort[1].tau)
  expect(wordsOf(runView(study))).toContain('F, recruits, first year and gaps')

  // As a cluster's task would compute it: from the plan file, by itself.
  const written = JSON.stringify(encodePlan(service.cluster.plan(studyDesignSchema.parse(design))))
  const plan = decodePlan(JSON.parse(written), 'plan.json')
  const alone = runReplicates(plan, seriesOf(plan.design)[0], 1, 1)
  expect(alone.map(([{ tau }]) => tau)).toEqual([own[1].tau, cohort[1].tau])

  for (const [position, fits] of [own, cohort].entries()) {
    const opened = await service.call('studies.openReplicate', {
      id: study.id,
      scenario: 1,
      estimator: position + 1,
      replicate: 2,
    })
    expect(opened.result.tau).toBeCloseTo(fits[1].tau, 8)
    if (position === 0)
      expect(opened.result).toMatchObject({
        model: { structure: { fCorrelation: 'none' } },
        ssb: expect.any(Array),
      })
  }
  const report = decoded(await service.call('reports.render', { id: study.id, format: 'html' })).toString()
  for (const words of ['Nielsen and Berg', 'The cohort model']) expect(report).toContain(words)
})

test('messy stocks span their scenarios, each with its own τ, and are tested against clean ones', () => {
  const generator = { kind: 'messy', scenario: ['misreported', 'varying-m'], years: 20 }
  const { design, scenarios } = computeStudy({
    generator,
    measure: ['power'],
    replicates: 5,
    nullReplicates: 19,
  })
  expect(scenarios.map(({ truth }) => [truth.scenario, truth.tau])).toEqual([
    ['misreported', 0],
    ['varying-m', 0.12],
  ])
  const nulls = seriesOf(design).filter(({ isNull }) => isNull)
  expect(nulls.map(({ truth }) => truth)).toEqual([{ kind: 'messy', scenario: 'clean', years: 20, tau: 0 }])
  for (const { truth, critical } of scenarios)
    expect([nullKey(truth), critical.replicates]).toEqual([nullKey(nulls[0].truth), 19])
  const given = studyDesignSchema.parse({ generator: { ...generator, tau: 0.3 } })
  expect(seriesOf(given).map(({ truth }) => truth.tau)).toEqual([0.3, 0.3])
})

test('both families find a large τ in the same fished stock', () => {
  const generator = { ...SMALL_FISHED, tau: 0.15, sigma: 0.05, catchError: 0.05 }
  const [[[own], [cohort]]] = computeStudy({
    generator,
    estimators: [{ model: PLAIN }, {}],
    replicates: 1,
  }).fits
  for (const { tau } of [own, cohort]) expect(tau).toBeGreaterThan(0.05)
})

test('an estimator keeps the family that it goes over, unless it names another', () => {
  const structure = { fCorrelation: 'none' }
  const models = [{ drift: false }, { preset: 'assessment' }, { family: 'cohort' }, { preset: 'paper' }]
  const design = studyDesignSchema.parse({
    generator: { kind: 'messy' },
    model: { family, ar1: true, structure },
    estimators: models.map((model) => ({ model })),
  })
  expect(estimatorsOf(design).map(({ model }) => model)).toEqual([
    { family, ar1: true, structure, drift: false },
    { family, structure, preset: 'assessment' },
    ...models.slice(2),
  ])
})

test.each([
  [{ kind: 'paper', tau: 0.1 }, { family }, 'the paper’s design has none'],
  [{ kind: 'fished', tau: 0.1, M: [0, 0.2] }, { family }, 'a scenario has M = 0'],
  [{ kind: 'fished', tau: 0.1, F: 0 }, { family }, 'a scenario has F = 0'],
  [{ kind: 'messy' }, { family, preset: 'assessment' }, 'no yearly deviations'],
  [{ kind: 'messy' }, { family, drift: ['winter'] }, 'no survey'],
  [{ kind: 'messy' }, { drift: false }, '"model.drift" is not a known key'],
  [{ kind: 'messy' }, { deviations: 'many' }, '"model.deviations" must be'],
  [{ kind: 'messy' }, null, '"model" must be an object'],
  [{ kind: 'messy', scenario: 'dirty' }, {}, '"generator.scenario" must be "clean"'],
])('%j with the model %j is refused before any fit', (generator, model, cause) => {
  expect(() => checkStudy({ design: parseWith(studyDesignSchema, { generator, model }) })).toThrow(cause)
})
