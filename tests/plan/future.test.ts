import { runBackward } from '@main/engine/models/cohort/dynamics'
import { yearlyShift } from '@main/engine/models/cohort/estimates'
import { yearVariable } from '@main/engine/models/cohort/design'
import { mapParameters } from '@main/engine/models/cohort/parameters'
import { futuresOf } from '@main/engine/models/cohort/plan/future'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test } from 'vitest'
import { effortOf, planDraw, plannerOf } from '../support/plans'
import { fishedStock, paperStockWithCatches } from '../support/simulated'

const stock = fishedStock({ years: 12, ages: 4, surveys: 3, omega: 0 })
const lastYear = Math.max(...stock.catch.cells.map(({ year }) => year))
const [, gappy, ended] = stock.surveys
gappy.cells = gappy.cells.filter(({ year, age }) => age > 1 && ![1, 3].includes(lastYear - year))
ended.cells = ended.cells.filter(({ year }) => year <= lastYear - 5)

const { setup, future } = plannerOf({ stock, model: { yearEffects: false } })
const simulate = futuresOf(setup)
const futureOf = (effort, replicate = 0) =>
  simulate(planDraw({ effort: effortOf(effort), tau: 0.2, seed: 1, replicate }))

/** Each cohort's numbers and natural mortality, rebuilt by equation (1) from a data set and its true point. */
function livesOf({ design, truth }) {
  const shift = yearlyShift(design, truth)
  return design.data.cohorts.map(({ label, firstYear, catches, mortality }, cohort) => {
    const z = mortality.map((known, offset) => known + shift[yearVariable(design, firstYear + offset)])
    const numbers = runBackward(Math.exp(truth[design.at.logSize + cohort]), catches, z, 0.5)
    return { label, firstYear, numbers, z }
  })
}

function errorsOf(simulated) {
  const { design, truth } = simulated
  const lives = livesOf(simulated)
  return design.indices.map(({ survey, cohort, year, timing, value }, o) => {
    const [from, to] = lives[cohort].numbers.slice(year - lives[cohort].firstYear).map(Math.log)
    const error = Math.log(value) - truth[design.surveys.logQ[o]] - (1 - timing) * from - timing * to
    return { survey, year, error }
  })
}

test('with no effort, a data set has the fit’s catches and gaps, and fresh mortality', () => {
  const { design, truth } = futureOf({})
  expect(design.data.cohorts.map(({ catches }) => catches)).toEqual(
    setup.data.cohorts.map(({ catches }) => catches),
  )
  const cells = ({ indices }) =>
    indices.map(({ survey, cohort, year }) => `${survey} ${cohort} ${year}`).sort()
  expect(cells(design)).toEqual(cells(setup.data))
  expect(truth[0]).not.toBe(futureOf({}, 1).truth[0])
})

test('the stock goes on from its survivors, with its own recruits and a lognormal F about the recent mean', () => {
  const lives = livesOf(futureOf({ years: 100 }))
  setup.data.cohorts.forEach(({ catches }, cohort) =>
    expect(lives[cohort].numbers[catches.length] / setup.outlook.survivors[cohort]).toBeCloseTo(1, 9),
  )
  const recruits = lives.filter(({ firstYear }) => firstYear > lastYear)
  const drawn = recruits.map(({ numbers }) =>
    setup.outlook.recruits.findIndex((size) => Math.abs(size / numbers[0] - 1) < 1e-9),
  )
  expect(new Set(drawn)).toEqual(new Set(setup.outlook.recruits.keys()))
  const logRatios = recruits.flatMap(({ numbers, z }) =>
    z.map((natural, k) =>
      Math.log((Math.log(numbers[k] / numbers[k + 1]) - natural) / future.rates[k].fishing),
    ),
  )
  // Three standard errors of about 400 draws.
  expect(Math.abs(mean(logRatios))).toBeLessThan(0.038)
  expect(Math.abs(standardDeviation(logRatios) - 0.25)).toBeLessThan(0.027)
})

test('active surveys keep their ages and rate of gaps, and one that ended stays so', () => {
  expect(future.surveys).toMatchObject([
    { continues: true, classes: [1, 2, 3, 4], yearShare: 1 },
    { continues: true, classes: [2, 3, 4], yearShare: 0.6 },
    { continues: false },
  ])
  const { indices, data } = futureOf({ years: 100 }).design
  const coming = (survey) => indices.filter((index) => index.survey === survey && index.year > lastYear)
  expect(coming(0)).toHaveLength(400)
  expect(Math.abs(coming(1).length / 300 - 0.6)).toBeLessThan(0.15)
  expect(coming(1).every(({ year, cohort }) => year - data.cohorts[cohort].label > 1)).toBe(true)
  expect(coming(2)).toEqual([])
})

test('a lower CV holds in future years only, and an added survey has errors and a q of its own', () => {
  const usual = errorsOf(futureOf({ years: 100 })).filter(({ survey }) => survey === 0)
  const simulated = futureOf({ years: 100, surveys: 1, cv: 0.5 })
  const errors = errorsOf(simulated)
  expect(simulated.design.data.surveys).toEqual([1, 1, 2, 2, 3, 1].map((number) => `Survey ${number}`))
  errors
    .filter(({ survey }) => survey < 2)
    .forEach(({ year, error }, o) => expect(error / usual[o].error).toBeCloseTo(year > lastYear ? 0.5 : 1, 6))

  const [own, copy] = [1, 5].map((series) =>
    errors.filter(({ survey }) => survey === series).map(({ error }) => error),
  )
  const sigma = 0.5 * future.surveys[0].sigma
  expect(Math.abs(standardDeviation(copy) / sigma - 1)).toBeLessThan(0.11)
  expect(Math.abs(mean(copy.map((error, o) => error * own[o])) / sigma ** 2)).toBeLessThan(0.15)

  const { slotOf } = mapParameters(simulated.design, simulated.constraints)
  const { firstIndex, logQ } = simulated.design.surveys
  const slots = (series) =>
    new Set(logQ.slice(firstIndex[series], firstIndex[series + 1]).map((q) => slotOf[q]))
  expect(slots(1)).toEqual(slots(0))
  expect(slots(5).isDisjointFrom(slots(0))).toBe(true)
})

test('a longer future extends a shorter one, so the curves share their luck', () => {
  const [short, long] = [5, 20].map((years) => futureOf({ years }).design.indices)
  const values = (indices) => indices.filter(({ year }) => year <= lastYear + 5).map(({ value }) => value)
  expect(values(long)).toEqual(values(short))
})

test('cohorts with no ages live on without recruits', async () => {
  const source = { stock: paperStockWithCatches(0), model: { preset: 'paper' } }
  const planned = plannerOf(source, { tau: 0.03, replicates: 100 })
  const { data, indices } = futuresOf(planned.setup)(
    planDraw({
      effort: effortOf({ years: 5 }),
      tau: 0.1,
      seed: 1,
      replicate: 0,
    }),
  ).design
  expect([data.cohorts.length, indices.length]).toEqual([4, 25 * 4 * 4])
  expect(await planned.planner.pointAt(0, effortOf({ years: 5, cv: 0.5 }))).toMatchObject({ failed: 0 })
})

test('a fit with no recent survey, or without the survey to copy, is refused with the reason', () => {
  const model = { yearEffects: false }
  expect(() => plannerOf({ stock: { ...stock, surveys: [ended] }, model })).toThrow(/none would continue/)
  expect(() => plannerOf({ stock, model }, { survey: 'Trawl' })).toThrow(/no survey "Trawl"/)
})
