import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { loadStock, readPaths, writeLongCsv, writeLowestoft } from '@main/formats'
import { summariseTable } from '@shared/stock/summary'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { load, warningsOf } from './support'

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at)
const YEARS = range(1991, 2010)
const AGES = range(1, 5)

/** Noise in (-1, 1) that depends only on its arguments. */
const noise = (seed, year, age) => (Math.sin(seed * 311.7 + year * 12.9898 + age * 78.233) * 43758.5453) % 1
const numbers = (year, age) => 900 * Math.exp(noise(0, year - age, 0) - 0.5 * age)
const index =
  (seed, spread = 0.3) =>
  (year, age) =>
    Number((numbers(year, age) * Math.exp(spread * noise(seed, year, age))).toFixed(2))
const spring = index(1)

const grid = (value, years = YEARS, ages = AGES) =>
  [['year', ...ages], ...years.map((year) => [year, ...ages.map((age) => value(year, age))])].join('\n')
const CATCH = grid(numbers, YEARS, range(1, 6))

const withSurveys = (a, b, choices = {}) =>
  load({ 'catch.csv': CATCH, 'survey_a.csv': a, 'survey_b.csv': b }, choices)
const fitted = ({ stock }) => applyDataRules(stock).data.surveys

describe('a copy is left out', () => {
  test.each([
    ['as it is', grid(spring)],
    ['in other units', grid((year, age) => spring(year, age) / 1000)],
    ['rounded to whole numbers', grid((year, age) => Math.round(spring(year, age) * 0.37))],
    ['rounded to two digits', grid((year, age) => (spring(year, age) * 7.3).toPrecision(2))],
    ['with a unit for each age', grid((year, age) => (spring(year, age) / (3 + age)).toFixed(3))],
    ['of some years', grid(spring, range(1995, 1997))],
    ['of one age', grid((year, age) => 2 * spring(year, age), YEARS, [2])],
    ['with a revised year', grid((year, age) => spring(year, age) * (year === 2010 ? 1.2 : 1))],
    [
      'whose oldest age sums the rest',
      grid((year, age) => spring(year, age) + (age === 4 ? spring(year, 5) : 0), YEARS, range(1, 4)),
    ],
  ])('%s', async (_, copy) => {
    const outcome = await withSurveys(grid(spring), copy)
    expect([fitted(outcome), warningsOf(outcome)]).toEqual([['survey_a'], ['survey-copied']])
    expect(outcome.stock.surveys[1].leftOut).toBe('a copy of "survey_a"')
  })

  test('even if it comes first, and lends its timing', async () => {
    const outcome = await withSurveys(grid(spring, range(1991, 2009)), grid(spring), {
      timing: { survey_a: 0.25 },
    })
    expect([fitted(outcome), outcome.stock.surveys[1].timing]).toEqual([['survey_b'], 0.25])
  })

  test('when an old and a new file are both used', async () => {
    const named = (years) => `survey,${grid(spring, years).replaceAll('\n', '\nspring,')}`
    const files = [named(range(1991, 2009)), named(YEARS)]
    const [{ question }] = (await withSurveys(...files)).problems
    const used = []
    for (const { part = question.part, value } of question.answers) {
      const { stock } = await withSurveys(...files, { parts: { [part]: { role: value } } })
      used.push(applyDataRules(stock).data.indices.length)
    }
    expect(used).toEqual([100, 95, 100])
  })
})

test.each([
  ['another name', grid(spring)],
  ['the same name', `survey,${grid(spring).replaceAll('\n', '\nsurvey_a,')}`],
])('equal values under %s have both of their notices', async (_, copy) => {
  const outcome = await withSurveys(grid(spring), copy)
  expect(fitted(outcome)).toEqual(['survey_a'])
  expect(outcome.notices.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['duplicate-survey', 'survey-copied']),
  )
})

test('the notice tells a revised survey from a mere copy', async () => {
  const noticeOf = async (value) =>
    (await withSurveys(grid(spring), grid(value))).notices.find(({ code }) => code === 'survey-copied')
      .message
  expect(await noticeOf((year, age) => spring(year, age) * (year > 2008 ? 1.2 : 1))).toMatch(
    /in 90 of the 100 values that they share.*newer ones, leave out the other/,
  )
  expect(await noticeOf((year, age) => Math.round(spring(year, age) * 0.37))).toMatch(
    /in 100 values(?!.*newer)/,
  )
})

test('a survey that overlaps another loses only the values that it repeats', async () => {
  const outcome = await withSurveys(grid(spring, range(1991, 2005)), grid(spring, range(2000, 2010)))
  expect(warningsOf(outcome)).toEqual(['survey-copied'])
  expect(applyDataRules(outcome.stock).data.indices).toHaveLength(100)
  expect(summariseTable(outcome.stock.surveys[1]).positive).toBe(55)
})

test.each([
  ['precise', (seed) => grid(index(seed, 0.02))],
  ['short', (seed) => grid(index(seed, 0.1), range(1991, 1993))],
  ['coarsely rounded', (seed) => grid((year, age) => index(seed, 0.15)(year, age).toPrecision(2))],
  ['counts of a few fish', (seed) => grid((year, age) => Math.round(index(seed)(year, age) / 200))],
])('surveys of their own are all fitted, although %s', async (_, survey) => {
  const files = Object.fromEntries(range(1, 20).map((seed) => [`survey_${seed}.csv`, survey(seed)]))
  expect(fitted(await load({ 'catch.csv': CATCH, ...files }))).toHaveLength(20)
})

test('the user can fit a copy, or choose which of the two to fit', async () => {
  const both = [grid(spring), grid(spring)]
  const kept = await withSurveys(...both, { keep: ['survey_b'] })
  expect([fitted(kept), warningsOf(kept)]).toEqual([['survey_a', 'survey_b'], ['survey-copy-kept']])
  expect(fitted(await withSurveys(...both, { leaveOut: ['survey_a'] }))).toEqual(['survey_b'])
})

test.each([writeLongCsv, writeLowestoft])('what an export leaves out can be fitted again', async (write) => {
  for (const choices of [{}, { leaveOut: ['survey_b'] }]) {
    const files = write((await withSurveys(grid(spring), grid(spring), choices)).stock)
    expect(fitted(await loadStock(files, {}))).toEqual(['survey_a'])
    expect(fitted(await loadStock(files, { keep: ['survey_b'] }))).toHaveLength(2)
  }
})

test('no published stock loses a survey', async (context) => {
  needRealData(context)
  for (const kind of ['asap', 'assessments', 'csv', 'lowestoft']) {
    for (const name of readdirSync(join(realDataFolder, kind))) {
      const { stock, notices } = await loadStock(await readPaths([join(realDataFolder, kind, name)]), {})
      expect(stock.surveys.length, name).toBeGreaterThan(0)
      expect(
        notices.map(({ code }) => code),
        name,
      ).not.toContain('survey-copied')
    }
  }
})
