import { verdictOf } from '@shared/results/verdict'
import { describe, expect, test } from 'vitest'
import { TRUE_TAU } from '../../../scripts/example-assessment'
import { AUTUMN, EGGS, fit, refusalOf, simulated, SPRING, stateSpaceModel, withCovariate } from './support'

const { stock } = simulated()
const VARYING = { preset: 'assessment', deviations: 'proportional' }
const codes = (list) => list.map(({ code }) => code)
const mapCells = (table, change) => ({ ...table, cells: table.cells.flatMap(change) })

test('a long series gives back the true τ, SSB and mortality', () => {
  const { stock, truth } = simulated(60)
  const result = fit(stock, { ...VARYING, yearEffects: true }, { profile: true })
  expect(verdictOf({ result })).toMatchObject({ finding: 'varies', provisional: true })
  expect(result.profile95[0]).toBeLessThan(TRUE_TAU)
  expect(result.profile95[1]).toBeGreaterThan(TRUE_TAU)
  const meanOf = (list) => list.reduce((sum, one) => sum + one, 0) / list.length
  const covered = (series, trueValue) =>
    meanOf(series.map(({ low, high }, t) => low < trueValue(truth[t]) && trueValue(truth[t]) < high))
  expect(covered(result.ssb, ({ ssb }) => ssb)).toBeGreaterThan(0.85)
  expect(covered(result.recruits, ({ N }) => N[0])).toBeGreaterThan(0.85)
  expect(covered(result.mortality, ({ M }) => meanOf(M))).toBeGreaterThan(0.85)
  expect(result.logMortalitySd).toBeCloseTo(
    result.tau / meanOf(result.mortality.map(({ assumed }) => assumed)),
    9,
  )
})

describe('options', () => {
  const free = fit(stock, VARYING, { profile: true })

  test('the assessment alone is not tested, and is the fit with τ at its bound', () => {
    const result = fit(stock, { preset: 'assessment' })
    expect(verdictOf({ result })).toEqual({ finding: 'not-tested', tau: null, provisional: false })
    expect(result.logLik).toBeCloseTo(free.logLik - free.likelihoodRatio / 2, 1)
  })

  test("τ fixed at the profile's upper limit loses the cutoff", () => {
    const result = fit(stock, { ...VARYING, fix: { tau: free.profile95[1] } })
    expect(result.tau).toBeCloseTo(free.profile95[1], 12)
    expect(2 * (free.logLik - result.logLik)).toBeCloseTo(3.84, 1)
  })

  test('fixed values stay fixed', () => {
    const result = fit(stock, { fix: { rho: 0.3, mLevel: 1.5, sigma: { catch: 0.2 }, omega: 0, eta: 0 } })
    expect(result).toMatchObject({ converged: true, rho: 0.3, sigma: { catch: expect.closeTo(0.2, 12) } })
    expect(result.mLevel).toBeCloseTo(1.5, 12)
    expect(result.omega).toBeUndefined()
    expect(result.drifts.map(({ fleet }) => fleet)).toEqual(['catch'])
  })

  test('a covariate that holds the true deviations takes them from τ', () => {
    const { stock, truth } = simulated(30)
    const known = stock.mortality.cells.slice(0, 8).map(({ value }) => value)
    const meanKnown = known.reduce((sum, one) => sum + one) / 8
    const values = truth.map(({ year, M }) => ({ year, value: meanKnown * Math.log(M[0] / known[0]) }))
    const covariates = { source: { file: 'x.csv' }, series: [{ name: 'truth', values }] }
    const result = fit({ ...stock, covariates }, { ...VARYING, yearEffects: true })
    expect(Math.abs(result.beta.truth - 1)).toBeLessThan(2.5 * result.standardErrors.beta.truth)
    expect(result.standardErrors.beta.truth).toBeLessThan(0.3)
    expect(verdictOf({ result }).finding).toBe('not-detected')
  })

  test('a covariate fixed at 0 changes nothing', () => {
    expect(fit(withCovariate(stock), { ...VARYING, fix: { beta: { seals: 0 } } }).logLik).toBeCloseTo(
      free.logLik,
      4,
    )
  })

  test('leaving indices out is the same as not having them, and spares the catch', () => {
    const surveys = stock.surveys.map((survey) =>
      mapCells(survey, (cell) => (cell.year === 2020 ? [] : cell)),
    )
    const { logLik, observations } = fit({ ...stock, surveys }, VARYING)
    expect(fit(stock, { ...VARYING, leaveOut: [{ year: 2020 }] })).toMatchObject({
      logLik: expect.closeTo(logLik, 4),
      observations,
    })
    expect(observations).toBe(free.observations - 15)
  })

  test.for([{ inner: 'bfgs' }, { outer: 'gss-curvature' }, { outer: 'lbfgs' }])(
    '%j finds the same peak',
    (optimisers) => {
      const [small, model] = [simulated(8).stock, { ...VARYING, fix: { sdN: [{ age: 2, value: 0.05 }] } }]
      const result = fit(small, model, optimisers)
      expect(result.converged).toBe(true)
      expect(result.logLik).toBeCloseTo(fit(small, model).logLik, 2)
    },
  )

  test("the catch's unit changes the stock's scale and nothing else", () => {
    const scaled = mapCells(stock.catch, (cell) => ({ ...cell, value: 1e6 * cell.value }))
    const result = fit({ ...stock, catch: scaled }, VARYING)
    expect(result.tau).toBeCloseTo(free.tau, 3)
    expect(result.ssb[5].estimate / free.ssb[5].estimate / 1e6).toBeCloseTo(1, 3)
  })
})

test('a far level of mortality, and a catch that is fitted exactly, each get a warning', () => {
  const { stock, truth } = simulated(25)
  const mortality = mapCells(stock.mortality, (cell) => ({ ...cell, value: cell.value / 4 }))
  const exact = mapCells(stock.catch, (cell) => {
    const { N, F, M } = truth.find(({ year }) => year === cell.year)
    const [a, Z] = [cell.age - 1, F[cell.age - 1] + M[cell.age - 1]]
    return { ...cell, value: ((N[a] * F[a]) / Z) * -Math.expm1(-Z) }
  })
  const { warnings } = fit(
    { ...stock, mortality, catch: exact },
    { ...VARYING, estimateM: true, mPriorSd: 0 },
  )
  expect(codes(warnings)).toEqual(expect.arrayContaining(['fitted-exactly', 'level-differs']))
})

describe('data rules', () => {
  const ASSESSMENT = { preset: 'assessment', structure: {} }

  test('without weights there is no SSB, and a biomass index is left out with a notice', () => {
    const result = fit({ ...stock, biology: undefined }, ASSESSMENT)
    expect(result.ssb).toBeUndefined()
    expect(codes(result.notices)).toEqual(expect.arrayContaining(['no-ssb', 'biomass-index']))
    expect(new Set(result.fitted.map(({ survey }) => survey))).toEqual(new Set(['catch', SPRING, AUTUMN]))
  })

  test('a biomass index is enough of a survey', () => {
    const surveys = stock.surveys.filter(({ name }) => name === EGGS)
    expect(fit({ ...stock, surveys }, ASSESSMENT).observations).toBe(14 * 8 + surveys[0].cells.length)
  })

  test('survey ages above the plus group are summed into it', () => {
    const split = (cell) =>
      cell.age < 8 ? cell : [8, 9].map((age) => ({ ...cell, age, value: cell.value / 2 }))
    const surveys = stock.surveys.map((survey) => mapCells(survey, split))
    const result = fit({ ...stock, surveys }, ASSESSMENT)
    expect(result.logLik).toBeCloseTo(fit(stock, ASSESSMENT).logLik, 5)
    expect(codes(result.notices)).toContain('plus-group-summed')
  })

  test('a plus group that lacks one of its ages is no observation, but one with a 0 is', () => {
    const withNine = (value) => (cell) =>
      cell.age < 8 ? cell : [cell, { ...cell, age: 9, value: cell.year === 2015 ? value : 1 }]
    const [withZero, withHole] = [0, null].map((value) =>
      stateSpaceModel(
        { ...stock, surveys: stock.surveys.map((one) => mapCells(one, withNine(value))) },
        ASSESSMENT,
      ),
    )
    expect(withZero.observationCount).toBe(stateSpaceModel(stock, ASSESSMENT).observationCount)
    expect(withHole.observationCount).toBe(withZero.observationCount - 1)
    expect(codes(withHole.design.data.notices)).toContain('incomplete-plus-group')
  })

  test('a survey wholly above the plus group is an index of it', () => {
    const old = mapCells(stock.surveys[1], (cell) => ({ ...cell, age: cell.age + 8 }))
    const { observations } = stateSpaceModel({ ...stock, surveys: [old] }, ASSESSMENT).design.fleets[1]
    expect(observations.map(({ age }) => age)).toEqual(Array(14).fill(8))
  })

  test('years without an observation, and a plus group that the data overrule, are told', () => {
    const surveys = stock.surveys.map((one) =>
      mapCells(one, (cell) => (cell.year > 2024 ? { ...cell, value: 0 } : cell)),
    )
    const { notices } = stateSpaceModel({ ...stock, surveys, plusGroup: 'none' }).design.data
    expect(codes(notices)).toEqual(expect.arrayContaining(['years-without-data', 'plus-group-overruled']))
  })

  test('a first-year cohort that is never seen gets a wide prior, and the fit says so', () => {
    const hide = (table) =>
      mapCells(table, (cell) => (cell.year - cell.age === 2011 - 7 ? { ...cell, value: 0 } : cell))
    const result = fit({ ...stock, catch: hide(stock.catch), surveys: stock.surveys.map(hide) }, ASSESSMENT)
    expect(result.converged).toBe(true)
    expect(result.warnings.find(({ code }) => code === 'unseen-cohort').message).toContain('age 7 in 2011')
  })

  test('a table that ends early repeats its last year', () => {
    const mortality = mapCells(stock.mortality, (cell) => (cell.year > 2022 ? [] : cell))
    const result = fit({ ...stock, mortality }, ASSESSMENT)
    expect(result.logLik).toBeCloseTo(fit(stock, ASSESSMENT).logLik, 8)
    expect(codes(result.notices)).toContain('table-repeated')
  })

  const zeroed = mapCells(stock.mortality, (cell) =>
    cell.year === 2015 && cell.age === 3 ? { ...cell, value: 0, line: 9 } : cell,
  )
  test.for([
    [{ mortality: zeroed }, {}, /nm\.dat.*9.*above 0.*is 0 in 2015 at age 3/],
    [{ mortality: null }, {}, /needs a known natural mortality/],
    [
      { unreadable: [{ table: 'maturity', cause: 'Row 3 is short.', place: { file: 'mo.dat' } }] },
      {},
      /mo\.dat.*Row 3/,
    ],
    [{ biology: undefined }, { structure: { recruitment: 'ricker' } }, /recruitment.*needs SSB/],
    [{}, { structure: { fGroups: [0, 1] } }, /fGroups.*2 groups.*8 ages/],
    [{}, { varyingAges: [2, 12] }, /no age 12/],
    [{}, { drift: ['Winter'] }, /Winter/],
    [{}, { fix: { recruitSlope: 2 } }, /fix\.recruitSlope.*does not have/],
  ])('bad input %# is refused with its place and cause', ([changes, model, message]) => {
    expect(refusalOf({ ...stock, ...changes }, model)).toMatch(message)
  })
})
