import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { checkStock } from '@main/engine/inference/checks'
import { checkCorrelations } from '@main/engine/inference/checks/correlations'
import { checkLaplaceError } from '@main/engine/inference/checks/laplace-error'
import { checkMortalityProfile } from '@main/engine/inference/checks/mortality-profile'
import { checkWithoutSurveys, checkWithoutYears } from '@main/engine/inference/checks/omissions'
import { checkResiduals } from '@main/engine/inference/checks/residuals'
import { checkRestarts } from '@main/engine/inference/checks/restarts'
import { checkRetrospective } from '@main/engine/inference/checks/retrospective'
import { checkSelfTest, refitSimulated } from '@main/engine/inference/checks/self-test'
import { peel } from '@main/engine/models/cohort/data/subsets'
import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { RandomStream } from '@main/engine/numerics/random'
import { ALONE } from '@main/engine/team'
import { loadStock, readPaths } from '@main/formats'
import { formatPValue } from '@shared/results/p-value'
import { fitSettingsSchema } from '@shared/settings/fit'
import { checksSections } from '@shared/runs/fit/view/checks'
import { answerSection } from '@shared/runs/fit/view/answer'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { designOf, fishedStock, paperStockWithCatches } from '../support/simulated'
import { makeFit } from '../views/support'
import { modelOf } from '@main/engine/models/model'

const clean = (changes = {}, stream = 0) => fishedStock({ years: 20, omega: 0, ...changes }, stream)

/** Adds `shift(cell, survey's position)` to each log index. */
function planted(shift, stock = clean()) {
  const surveys = stock.surveys.map((survey, position) => ({
    ...survey,
    cells: survey.cells.map((cell) => ({ ...cell, value: cell.value * Math.exp(shift(cell, position)) })),
  }))
  return { ...stock, surveys }
}

function withCatch(stock, share) {
  const cells = stock.catch.cells.map((cell) => ({ ...cell, value: cell.value * share(cell) }))
  return { ...stock, catch: { ...stock.catch, cells } }
}

const first = clean().catch.cells[0].year
const noise = (seed = 1) => {
  const random = new RandomStream(seed, 0)
  return () => random.normal()
}

function run(check, stock, choices = {}) {
  const model = modelOf(stock, choices)
  return model.withFit(DEFAULT_OPTIMISERS, (likelihood, optima) =>
    check({
      ...optima,
      likelihood,
      model,
      seed: 1,
      team: ALONE,
      findsVariation: true,
      onProgress: () => undefined,
    }),
  )
}

const residuals = (context) => checkResiduals(context, refitSimulated(context))
const caution = (words) => ({ status: 'caution', reading: expect.stringMatching(words) })
const checkAll = (stock, model = {}, seed = 1) =>
  checkStock(stock, fitSettingsSchema.parse({ model }), { seed })
const statuses = (checks) =>
  Object.fromEntries(
    Object.entries<{ status: string }>(checks).flatMap(([name, { status }]) =>
      status ? [[name, status]] : [],
    ),
  )

test('every check stays quiet on a clean stock', () => {
  const found = statuses(checkAll(clean()))
  expect(Object.keys(found)).toHaveLength(13)
  expect(Object.entries(found).filter(([, status]) => status !== 'pass')).toEqual([])
})

describe('the residuals catch', () => {
  test('a survey whose catchability drifts, though its year effects absorb that', () => {
    const stock = planted(({ year }, survey) => survey * 0.05 * (year - first))
    expect(run(residuals, stock).residualsByYear).toMatchObject(caution(/years on end/))
  })

  test('a noisy survey under one σ, and an age that one q cannot follow', () => {
    const normal = noise()
    const stock = planted(({ age }, survey) => (survey === 1 ? 0.5 * normal() : 0) + (age === 2 ? 0.6 : 0))
    const found = run(residuals, stock, { sigma: 'common', catchability: 'survey', yearEffects: false })
    expect(found.residualsBySurvey).toMatchObject(caution(/its own σ/))
    expect(found.residualsByAge).toMatchObject(caution(/read high or low, most of all age 2/))
  })

  test('a survey that has grown noisy', () => {
    const normal = noise()
    const stock = planted(({ year }, survey) => (survey === 1 && year >= first + 10 ? 0.6 * normal() : 0))
    const { residualsBySurvey } = run(residuals, stock, { yearEffects: false })
    expect(residualsBySurvey).toMatchObject(caution(`"${stock.surveys[1].name}".*precision may have changed`))
  })

  test('cohorts that one survey sees too many of', () => {
    const stock = planted(({ year, age }, survey) => ((year - age) % 3 === 0 ? 0.6 * survey : 0))
    expect(run(residuals, stock, { yearEffects: false }).residualsByCohort).toMatchObject(caution(/disagree/))
  })

  test('one wild index, and name it', () => {
    const stock = planted(({ year, age }, survey) =>
      survey === 0 && year === first + 9 && age === 3 ? 2 : 0,
    )
    const { quantiles } = run(residuals, stock, { yearEffects: false })
    expect(quantiles).toMatchObject(caution(new RegExp(`outliers.*cohort ${first + 6} .* in ${first + 9}`)))
    expect(quantiles.points.at(-1).residual).toBeGreaterThan(quantiles.points.at(-1).high)
  })
})

describe('the retrospective analysis', () => {
  test('peels as if the later years had never been given', () => {
    const stock = clean()
    const until = (table) => ({ ...table, cells: table.cells.filter(({ year }) => year <= first + 15) })
    const earlier = { ...stock, catch: until(stock.catch), surveys: stock.surveys.map(until) }
    expect(peel(designOf(stock).data, first + 15)).toEqual(designOf(earlier).data)
  })

  test("finds catches that have lately gone unreported, at each peel's own last year", () => {
    const stock = clean({ tau: 0.001, ages: 8, F: 0.5 })
    const found = run(
      checkRetrospective,
      withCatch(stock, ({ year }) => (year >= first + 14 ? 1 / 3 : 1)),
    )
    expect(run(checkRetrospective, stock).status).toBe('pass')
    expect(found).toMatchObject(caution(/fishing mortality down/))
    expect(found.peels.map(({ numbers }) => numbers.at(-1).year - first)).toEqual([18, 17, 16, 15, 14])
    const ends = found.peels.map(({ numbers }) => numbers.at(-1).difference)
    expect(found.mohnsRho.numbers).toBeCloseTo(ends.reduce((sum, one) => sum + one) / 5, 12)
  })
})

describe('leaving out', () => {
  test('seldom faults a sound stock', () => {
    const found = Array.from({ length: 12 }, (_, stream) => clean({ omega: 0.1 }, stream)).flatMap((stock) =>
      run((context) => [checkWithoutSurveys(context), checkWithoutYears(context)], stock),
    )
    expect(found.filter(({ status }) => status === 'caution').length).toBeLessThanOrEqual(3)
  })

  test('names the survey whose bad years pose as mortality', () => {
    const normal = noise()
    const effects = Array.from({ length: 20 }, () => 0.8 * normal())
    const stock = planted(
      ({ year }, survey) => (survey === 1 ? effects[year - first] : 0),
      clean({ tau: 0.001 }),
    )
    const found = run(checkWithoutSurveys, stock, { yearEffects: false, sigma: 'common' })
    expect(found).toMatchObject(
      caution(`ithout "${stock.surveys[1].name}", (the fitted τ goes from \\S+ )?to 0.0`),
    )
  })

  test('speaks of evidence by the test that a verdict would use', () => {
    const stock = clean({ tau: 0.15, omega: 0.1 })
    const { refits, reading } = checkAll(stock).withoutSurvey
    const { omitted, pValue } = refits.find((refit) => refit.pValue !== undefined)
    const settings = fitSettingsSchema.parse({ model: { leaveOut: [{ survey: omitted }] } })
    expect(pValue).toBe(calibrateStock(stock, settings, { seed: 1 }).pValue)
    expect(reading).toContain(`the calibrated test gives ${formatPValue(pValue, 399)}`)
  })

  test('finds that the evidence in yellowtail outlasts its autumn survey', async (context) => {
    needRealData(context)
    const { stock } = await loadStock(await readPaths([join(realDataFolder, 'asap/ex1_SNEMAYT.dat')]), {})
    expect(run(checkWithoutSurveys, stock).reading).toMatch(/"NEFSC_Fall" .* p = 0\.0[23]\d: .* stands/)
  })

  test('names the year of a single die-off', () => {
    // Fish that were taken but not reported died of something else, as far as the model knows.
    const stock = clean({ tau: 0.001, F: 0.6, sigma: 0.1 })
    const unreported = withCatch(stock, ({ year }) => Number(year !== first + 10))
    const found = run(checkWithoutYears, unreported, { yearEffects: false })
    expect(found).toMatchObject(caution(`Without ${first + 10}`))
  })
})

describe('restarts', () => {
  test('report a higher peak than the one that they are given', () => {
    const found = run((context) => checkRestarts({ ...context, best: context.atBound }), clean())
    const { tau, likelihoodRatio } = fitStock(clean(), fitSettingsSchema.parse({}))
    expect(found).toMatchObject(
      caution(`higher peak.*τ = ${tau.toFixed(3)}, by ${(likelihoodRatio / 2).toFixed(2)}`),
    )
    const checks = { ...checkAll(clean()), restarts: found }
    expect(answerSection({ ...makeFit(clean()), checks }).children[0].text).toMatch(
      /though .*has a higher peak/,
    )
  })

  test('do not take a drift to negative mortality for a peak', () => {
    const found = run(checkRestarts, fishedStock({ years: 20, ages: 6, tau: 0.2 }, 17), { ar1: true })
    expect(found.reading).toMatch(/averages below 0, which scores higher/)
    expect(found.foundHigher).toBeFalsy()
  })

  test('do not take a survey fitted exactly for a peak', () => {
    const stock = clean()
    const [whole, other] = stock.surveys
    const oneAge = { ...other, cells: other.cells.filter(({ age }) => age === 1) }
    const found = run(checkRestarts, { ...stock, surveys: [whole, oneAge] })
    expect(found.restarts.map(({ ending }) => ending)).toContain('survey-fitted-exactly')
    expect(found.reading).toMatch(/survey exactly|no proper peak/)
    expect(found.reading).not.toMatch(/There is a higher peak/)
  })
})

test.each(['ml', 'reml'])(
  'the correlations catch two covariates that are nearly one, under %s',
  (likelihood) => {
    const normal = noise()
    const values = Array.from({ length: 20 }, (_, offset) => ({ year: first + offset, value: normal() }))
    const twin = values.map(({ year, value }) => ({ year, value: value + 0.1 * normal() }))
    const series = [
      { name: 'seals', values },
      { name: 'ice', values: twin },
    ]
    const found = run(
      checkCorrelations,
      { ...clean(), covariates: { source: { file: 'x.csv' }, series } },
      { likelihood },
    )
    expect(found).toMatchObject(caution(/β seals from β ice \(correlation -(0\.9|1\.0)/))
  },
)

test('the profile of M catches a wrong known mortality, and an M that the data do not limit', () => {
  const stock = clean({ years: 30, tau: 0.001, sigma: 0.05 })
  const model = { catchability: 'survey' }
  expect(run(checkMortalityProfile, stock, model).status).toBe('pass')
  expect(run(checkMortalityProfile, { ...stock, mortality: 0.4 }, model)).toMatchObject(
    caution(/0\.(1[89]|2[0-2]) lower/),
  )
  expect(run(checkMortalityProfile, { ...clean(), mortality: null })).toMatchObject(
    caution(/do not limit M.*where mortality reaches 0/),
  )
})

test('the profile of M goes on until it has its limits, at which a refit loses just the cutoff', () => {
  const stock = { ...clean({ years: 8, F: 0, M: 1.5, sigma: 1, ages: 3, surveys: 1 }), mortality: null }
  const model = { catchability: 'survey', yearEffects: false, fix: { tau: 0.1, sigma: 1 } }
  const logLikAt = (M) => run(({ best }) => best.logLik, stock, { ...model, fix: { ...model.fix, ...M } })
  const { reading } = run(checkMortalityProfile, stock, model)
  const limits = /from (\S+) to (\S+),/.exec(reading).slice(1).map(Number)
  expect(limits[1] - limits[0]).toBeGreaterThan(0.6)
  for (const M of limits) expect(2 * (logLikAt({}) - logLikAt({ M }))).toBeCloseTo(3.84, 1)
})

test('the profile of M tells of a higher peak that it meets', () => {
  const found = run((context) => checkMortalityProfile({ ...context, best: context.atBound }), clean())
  expect(found).toMatchObject(caution(/higher peak/))
})

describe('the Laplace error', () => {
  const noCatch = () => withCatch(paperStockWithCatches(0), () => 0)
  const wild = { catchability: 'survey', yearEffects: false, fix: { tau: 3, sigma: 2 } }
  const fished = (years) => clean({ years, ages: 8, surveys: 1, F: 1 })

  test.each(['ml', 'reml'])('is 0 with no catch, under %s', (likelihood) => {
    const { points } = run(checkLaplaceError, noCatch(), { preset: 'paper', likelihood })
    expect(points).toHaveLength(4)
    for (const { error } of points) expect(Math.abs(error)).toBeLessThan(1e-8)
  })

  test('agrees with quadrature where there are two years', () => {
    run(
      (context) => {
        const { likelihood, best } = context
        const sampled = checkLaplaceError(context).points.find(({ tau }) => tau === 3)
        let sum = 0
        const step = 0.2
        for (let a = -18; a < 18; a += step) {
          for (let b = -18; b < 18; b += step) {
            likelihood.values.set(best.values)
            likelihood.values.set([a, b])
            sum += Math.exp(-likelihood.kernel.evaluateJoint() - best.logLik) * step * step
          }
        }
        expect(Math.abs(Math.log(sum))).toBeGreaterThan(3 * sampled.monteCarloError)
        expect(Math.abs(sampled.error - Math.log(sum))).toBeLessThan(3 * sampled.monteCarloError)
      },
      fished(2),
      wild,
    )
  })

  test('is caught where mortality swings widely beside heavy catches', () => {
    expect(run(checkLaplaceError, fished(40), wild)).toMatchObject(caution(/enough to move τ/))
  })
})

test('the self-test catches a τ that year effects hide', () => {
  const selfTest = (context) => {
    const { at } = context.model.design
    const values = context.best.values.with(at.tauSquared, 0.1 ** 2).fill(0.3 ** 2, at.omegaSquared, at.logQ)
    const hidden = { ...context, best: { ...context.best, values } }
    return checkSelfTest(hidden, refitSimulated(hidden))
  }
  expect(run(selfTest, clean())).toMatchObject(caution(/τ of 0\.100.*biased low/))
})

test('a seed gives the same checks, and refits keep to what the model fixes and leaves out', () => {
  const stock = clean({ years: 9, surveys: 3 })
  const model = {
    yearEffects: false,
    tieQFrom: 3,
    fix: { sigma: 0.2 },
    leaveOut: [{ survey: stock.surveys[0].name }],
  }
  const [one, same, other] = [1, 1, 2].map((seed) => ({ ...checkAll(stock, model, seed), seconds: 0 }))
  expect(same).toEqual(one)
  expect(other.selfTest.taus).not.toEqual(one.selfTest.taus)
  expect(one.selfTest.parameters.map(({ name }) => name)).toEqual(['τ'])
  expect(one.withoutSurvey.refits.map(({ omitted }) => omitted)).toEqual(
    stock.surveys.slice(1).map(({ name }) => name),
  )
})

test.each([
  ['labelled by cohort', paperStockWithCatches(0), { preset: 'paper' }, 'residualsByAge'],
  ['too short to identify', clean({ years: 3, ages: 3, surveys: 1 }), {}, 'retrospective'],
])('a stock that is %s says what cannot be checked, and shows no NaN', (_, stock, model, name) => {
  const checks = checkAll(stock, model)
  expect(checks[name].status).toBe('skipped')
  expect(JSON.parse(JSON.stringify(checks))).toEqual(checks)
  const result = fitStock(stock, fitSettingsSchema.parse({ model }))
  const shown = JSON.stringify(checksSections({ checks, result, data: { stock } } as never))
  expect(shown).not.toMatch(/NaN|undefined|Infinity|"[xy]":null/)
})
