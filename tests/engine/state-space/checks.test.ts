import { retrospectiveOf } from '@main/engine/inference/checks'
import { judgeRestarts } from '@main/engine/inference/checks/restarts'
import { checkProcessResiduals } from '@main/engine/inference/checks/state-space/residuals'
import { checkRecovery } from '@main/engine/inference/checks/state-space/self-test'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { simulateMessyStock } from '@main/engine/models/state-space/simulate/messy'
import { RandomStream } from '@main/engine/numerics/random'
import { ALONE } from '@main/engine/team'
import { loadStock, readPaths } from '@main/formats'
import { range } from '@shared/numbers'
import { composeReport } from '@shared/report/document'
import { checksSchema } from '@shared/results/checks'
import { runManuscript, runView } from '@shared/runs'
import { mean, standardDeviation } from '@shared/statistics'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { storeStock } from '../../options/support'
import { needRealData, realDataFolder } from '../../support/real-data'
import { testService } from '../../support/service'
import { stateSpaceModel } from './support'

const ASSESSMENT = { family: 'state-space', preset: 'assessment' } as const
const sound = (years, tau = 0) =>
  simulateMessyStock({ scenario: 'clean', tau, years }, new RandomStream(1, 0))
const bestOf = (model) => model.withFit(DEFAULT_OPTIMISERS, (_, { best }) => best)
const residualsOf = (model, point, stream = 0) =>
  model.withLikelihood((likelihood) => likelihood.residualsAt(point, new RandomStream(2, stream)))
const caution = (words) => ({ status: 'caution', reading: expect.stringMatching(words) })

function correlation(xs, ys) {
  const [x, y] = [mean(xs), mean(ys)]
  const covariance = mean(xs.map((value, k) => (value - x) * (ys[k] - y)))
  return covariance / standardDeviation(xs) / standardDeviation(ys)
}

describe('a fit with large process errors', () => {
  const fix = { tau: 0.08, eta: 0.1, omega: 0.3, sdN: [{ age: 2, value: 0.15 }] }
  const model = stateSpaceModel(sound(16), { estimateM: false, fix })
  const best = bestOf(model)
  const simulations = range(30).map((stream) => {
    const { model: simulated, truth } = model.simulated(best.values, new RandomStream(3, stream))
    const mode = simulated.withLikelihood((likelihood) => {
      likelihood.values.set(truth)
      likelihood.kernel.findMode(1e-10, 0, 100)
      return likelihood.values.slice()
    })
    return residualsOf(simulated, mode, stream)
  })

  test('has independent one-step-ahead residuals of SD 1 in its own data', () => {
    const values = simulations.flatMap(({ oneStep }) =>
      oneStep.filter(({ isPredicted }) => isPredicted).map(({ residual }) => residual),
    )
    expect(Math.abs(mean(values))).toBeLessThan(0.04)
    expect(Math.abs(standardDeviation(values) - 1)).toBeLessThan(0.04)
    // The next age, and the same age a year later.
    for (const lag of [1, 8])
      expect(Math.abs(correlation(values.slice(lag), values.slice(0, -lag)))).toBeLessThan(0.04)
  })

  test('spends one observation on each state that has a flat prior', () => {
    // Eight ages, and seven groups of F.
    expect(simulations[0].oneStep.filter(({ isPredicted }) => !isPredicted)).toHaveLength(15)
  })

  test.each(['survival', 'mortality', 'drift'])('has unshrunk process residuals of %s', (kind) => {
    const own = simulations.flatMap(({ process }) => process.filter((one) => one.process === kind))
    expect(Math.abs(standardDeviation(own.map(({ residual }) => residual)) - 1)).toBeLessThan(0.1)
  })

  test('names a jump among its process residuals', () => {
    const [real, ...others] = simulations
    const twice = [...others, ...others]
    const isPlanted = ({ fleet, year }) => fleet === 'spring' && year === 2012
    const process = real.process.map((one) => (isPlanted(one) ? { ...one, residual: 6 } : one))
    expect(checkProcessResiduals({ ...real, process }, twice)).toMatchObject(
      caution(/jump of 6\.0 SD in the drift of "spring" in 2012/),
    )
  })

  const inContext = (use, changes = {}) =>
    model.withLikelihood((likelihood) =>
      use({ model, likelihood, best, atBound: best, seed: 1, team: ALONE, onProgress() {}, ...changes }),
    )

  test('is told of a higher peak by its restarts', () => {
    const restart = (context) => judgeRestarts(context, 2, [best.values], (k) => new RandomStream(4, k))
    expect(inContext(restart).reading).toMatch(/^2 of 2 restarts came back/)
    const lower = { best: { ...best, logLik: best.logLik - 1 } }
    expect(inContext(restart, lower)).toMatchObject({
      ...caution(/higher peak.* by 1\.00/),
      foundHigher: true,
    })
  })

  test('fails its self-test only if the bias outweighs the scatter', () => {
    const withScatter = (size) => {
      const refits = range(99).map((k) => {
        const errors = model.years.map(() => 0.3 + size * (k / 49 - 1))
        return { values: best.values, errors: { ssb: errors, meanF: errors, recruits: errors } }
      })
      return inContext((context) => checkRecovery(context, refits))
    }
    expect(withScatter(0.1)).toMatchObject(caution(/^In the median refit, SSB in 2020 is 30% too high/))
    expect(withScatter(0.9).status).toBe('pass')
  })

  test('keeps a survey out when its settings change', () => {
    const changed = model.withoutSurvey('spring').withSettings({ family: 'state-space', ar1: true })
    expect(changed.fleets.map(({ number }) => number)).toEqual([1, 3])
  })
})

test("a fit does not leave the steps in F to the catch's drift", () => {
  const stock = simulateMessyStock({ scenario: 'clean', tau: 0, years: 12 }, new RandomStream(7, 2))
  const [free, without] = [true, false].map(
    (catchDrift) => bestOf(stateSpaceModel(stock, { catchDrift })).logLik,
  )
  expect(free).toBeGreaterThan(without - 0.01)
})

test('a survey that goes astray draws cautions, which are stored and reach the report', async () => {
  const stock = sound(14)
  for (const cell of stock.surveys[1].cells) cell.value *= Math.exp(0.35 * Math.max(cell.year - 2014, 0))
  stock.surveys[0].cells.find(({ year, age }) => year === 2011 && age === 3).value *= 30
  const service = testService()
  const { id: stockId } = await storeStock(service, stock)
  const settings = { model: ASSESSMENT, peels: 3 }
  const { id } = await service.call('fits.run', { stockId, settings, profile: false })
  await service.call('fits.check', { target: { runId: id } })
  const run = await service.call('runs.get', { id })

  expect(checksSchema.parse(run.checks)).toEqual(run.checks)
  expect(run.checks).toMatchObject({
    residualsByYear: caution(/years on end/),
    quantiles: caution(/outliers.*at age 3 in "spring" in 2011/),
    // Without the sound survey, only the faulty one is left.
    stockWithoutSurvey: caution(/^Without "spring"/),
    retrospective: {
      ...caution(/over 3 peels/),
      peels: [2019, 2018, 2017].map((lastYear) => ({ lastYear })),
    },
    withoutSurvey: { status: 'skipped' },
  })
  expect(JSON.stringify(runView(run))).not.toMatch(/NaN|undefined|Infinity|"[xy]":null/)
  const { sections } = composeReport(runManuscript(run))
  expect(JSON.stringify(sections.find(({ id }) => id === 'cautions'))).toContain(
    'The stock without each survey',
  )
  expect(JSON.stringify(sections.find(({ id }) => id === 'reproduce'))).toContain('--peels 3')
})

describe('agreement with SAM', () => {
  const extras = () =>
    JSON.parse(readFileSync(join(realDataFolder, '../reference/state-space-extras.json'), 'utf8'))
  const stockOf = async (name) =>
    (await loadStock(await readPaths([join(realDataFolder, 'assessments', name)]), {})).stock

  test.for(['gulf-of-maine-cod', 'pollock', 'yellowtail-south'])("Mohn's ρ of %s", async (name, context) => {
    needRealData(context)
    const { peels, ...expected } = extras()[name].mohnsRho
    const { mohnsRho } = retrospectiveOf(await stockOf(name), ASSESSMENT, peels)
    for (const trend of ['ssb', 'meanF', 'recruits'])
      expect(Math.abs(mohnsRho[trend] - expected[trend])).toBeLessThan(0.01)
  })

  test('one-step-ahead residuals', async (context) => {
    needRealData(context)
    const sam = extras()['gulf-of-maine-cod'].oneStepResiduals
    const expected = new Map(
      sam.residual.map((value, k) => [`${sam.fleet[k]} ${sam.year[k]} ${sam.age[k]}`, value]),
    )
    const model = stateSpaceModel(await stockOf('gulf-of-maine-cod'), ASSESSMENT)
    const { oneStep } = residualsOf(model, bestOf(model).values)
    const pairs = model
      .observations()
      .map(({ survey, year, age }, o) => ({
        year,
        own: oneStep[o].residual,
        sam: expected.get(`${survey + 1} ${year} ${age}`),
      }))
      .filter(({ year }) => year >= model.years[3])
    expect(
      correlation(
        pairs.map(({ own }) => own),
        pairs.map((pair) => pair.sam),
      ),
    ).toBeGreaterThan(0.95)
  })
})
