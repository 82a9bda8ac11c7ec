import { consequencesOf } from '@shared/results/consequences'
import { fishingAtSpr } from '@shared/results/projection'
import { expect, test } from 'vitest'

const { LN2, log } = Math
const series = (values) => values.map((estimate, t) => ({ year: 2000 + t, estimate, low: null, high: null }))
const each = (row) => [row, row, row]

/** Two ages, of which only the plus group is fished and spawns. Half of the fish survive M, and half the last F. */
const accepted = {
  id: 'accepted',
  shareReported: 1,
  ssb: series([1, 1, 100]),
  meanF: series([9, LN2 / 2, LN2]),
  recruits: series([1, 400, 100]),
  numbers: each([100, 40]),
  fishingMortality: [
    [9, 9],
    [0, LN2 / 2],
    [0, LN2],
  ],
  naturalMortality: [
    [9, 9],
    [LN2, LN2],
    [LN2, LN2],
  ],
}
const fits = {
  years: [2000, 2001, 2002],
  ages: [1, 2],
  lastCatchYear: 2002,
  meanFAges: [2, 2],
  plusGroup: true,
  biology: {
    stockWeight: [
      [9, 9],
      [1, 1],
      [1, 3],
    ],
    maturity: each([0, 1]),
    catchWeight: [
      [9, 9],
      [1, 0],
      [1, 3],
    ],
  },
  models: [accepted, { ...accepted, id: 'varying', ssb: series([1, 1, 125]), shareReported: 0.5 }],
}
const assumptions = { averageYears: 2, recruitYears: 2, spr: 0.6 }
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]))

test('the reference F and the forecast agree with a case worked by hand', () => {
  const { models, ...rest } = consequencesOf(fits, assumptions)
  expect(rest).toMatchObject({ averagedYears: [2001, 2002], forecastYear: 2003, catchIn: 'weight' })
  // Spawners per recruit are 0.5 / (1 - 0.5 exp(-F)), which is 1 unfished and 0.6 where exp(-F) is 1/3.
  // 2003 starts with √(400 × 100) = 200 recruits and 50 + 10 adults, who weigh 2, or 3 in the catch.
  expect(models[0].atReferenceF).toEqual(
    near({ meanF: log(3), catch: 3 * 50 * (log(3) / log(6)), ssb: 120, ssbAfter: 2 * (100 + 10) }),
  )
  expect(models[0].atPresentF).toEqual(
    near({ meanF: LN2, catch: (3 * 45) / 2, ssb: 120, ssbAfter: 2 * (100 + 15) }),
  )
  expect(models[1].last.ssb.change).toBe(0.25)
  expect(models[1].atPresentF.catch).toBeCloseTo((3 * 45) / 4, 9)
})

test('F40% allows for deaths before spawning, and is null where no F leaves so little', () => {
  const spawning = { weight: [0, 1], fBefore: [0, 0.5], mBefore: [0, 0.5] }
  const schedule = { mortality: [0.2, 0.2], selectivity: [0.5, 1], plusGroup: false, spawning }
  // The share left is exp(-0.5 F - 0.5 F).
  expect(fishingAtSpr(schedule, 0.4)).toBeCloseTo(-log(0.4), 9)
  expect(fishingAtSpr({ ...schedule, mortality: [0.2, -0.1] }, 0.4)).toBeNull()
  expect(consequencesOf(fits, { ...assumptions, spr: 0.4 }).models[0].referenceF).toBeNull()
})

test('a survey after the last catch gives the numbers that the forecast starts from', () => {
  const { models } = consequencesOf({ ...fits, lastCatchYear: 2001 }, { ...assumptions, averageYears: 1 })
  expect(models[0].atPresentF).toMatchObject(near({ meanF: LN2 / 2, ssb: 40 }))
})

test('a stock without weights gets its catch in numbers', () => {
  const bare = consequencesOf({ ...fits, biology: {}, whyNoSsb: 'it has no weights' }, assumptions)
  expect(bare.catchIn).toBe('numbers')
  expect(bare.models[0]).toMatchObject({
    referenceF: null,
    atPresentF: { ...near({ catch: 22.5 }), ssb: null },
  })
})
