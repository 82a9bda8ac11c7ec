import { ScenarioTally } from '@main/engine/study/summary'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const truth = {
  kind: 'paper',
  tau: 0.1,
  available: 1,
  cohorts: 4,
  surveys: 4,
  years: 20,
  sigma: 0.2,
  M: 0.15,
  omega: 0,
}

function tallyOf(outcomes, tally = ScenarioTally.empty(truth)) {
  outcomes.forEach((outcome, replicate) =>
    tally.add(
      typeof outcome === 'string' ? { replicate, tau: null, failure: outcome } : { replicate, tau: outcome },
    ),
  )
  return tally
}

test('summarises all estimates, and those off the bound apart', () => {
  const summary = tallyOf([0.001, 0.105, 0.205, 0.305, 'diverged']).summary()
  expect(summary).toMatchObject({
    replicates: 5,
    failed: 1,
    atBound: 1,
    failures: [{ reason: 'diverged', count: 1 }],
  })
  expect(summary.mean).toBeCloseTo(0.154, 15)
  expect(summary.sd).toBeCloseTo(Math.sqrt((0.153 ** 2 + 0.049 ** 2 + 0.051 ** 2 + 0.151 ** 2) / 3), 15)
  expect(summary.meanInterior).toBeCloseTo(0.205, 15)
  expect(summary.sdInterior).toBeCloseTo(0.1, 15)
  const { width, counts } = summary.histogram
  expect(width).toBe(0.01)
  expect(counts.flatMap((count, bin) => (count > 0 ? [bin] : []))).toEqual([10, 20, counts.length - 1])
})

test('gives no statistic, rather than 0, where too few fits succeeded', () => {
  expect(tallyOf(['a', NaN, Infinity]).summary()).toMatchObject({ failed: 3, mean: null, sd: null })
  expect(tallyOf([0.2]).summary()).toMatchObject({ mean: 0.2, sd: null })
  expect(tallyOf(new Array(1000).fill(0.001)).summary()).toMatchObject({
    mean: 0.001,
    sd: 0,
    meanInterior: null,
  })
})

test('is bit-identical in any order, and across saving at any point', () => {
  const outcome = fc.oneof(fc.double({ min: 0.001, max: 5, noNaN: true }), fc.nat(40).map(String))
  const shuffled = fc
    .array(outcome, { maxLength: 150, size: 'max' })
    .chain((all) =>
      fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length }), fc.nat(all.length)),
    )
  fc.assert(
    fc.property(shuffled, ([inOrder, other, cut]) => {
      const saved = JSON.parse(JSON.stringify(tallyOf(other.slice(0, cut)).save()))
      expect(tallyOf(other.slice(cut), new ScenarioTally(saved)).summary()).toEqual(
        tallyOf(inOrder).summary(),
      )
    }),
    { seed: 1 },
  )
})

test('stays small under endless reasons for failure, and still counts them all', () => {
  const { failures } = tallyOf(Array.from({ length: 500 }, (_, n) => `reason ${n}`)).summary()
  expect(failures).toHaveLength(21)
  expect(failures.at(-1)).toEqual({ reason: 'Other reasons.', count: 480 })
})
