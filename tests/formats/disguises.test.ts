import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fitStock } from '@main/engine/inference/fit-stock'
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { applyDataRules as stateSpaceRules } from '@main/engine/models/state-space/data/rules'
import { loadStock, readPaths, writeLongCsv, writeLowestoft } from '@main/formats'
import { dataHash } from '@main/store/hash'
import { verdictOf } from '@shared/results/verdict'
import { fitSettingsSchema } from '@shared/settings/fit'
import { stockSchema } from '@shared/stock/stock'
import { describe, expect, test } from 'vitest'
import { contentOf, faultsOf, load, stockOf, warningsOf } from './support'

const folder = join(import.meta.dirname, '../fixtures/failing')
const text = (path) => readFileSync(join(folder, path), 'utf8')
const loadCase = async (name, choices = {}) => loadStock(await readPaths([join(folder, name)]), choices)

const rowsOf = (lines) => lines.map((line) => line.trim().split(' ').map(Number))
const CATCH = rowsOf(text('survey-plus-group/cn.dat').trim().split('\n').slice(5))
const OTTER = rowsOf(text('survey-plus-group/survey.dat').trim().split('\n').slice(-14)).map((row) =>
  row.slice(1),
)
const total = (row) => row.reduce((sum, value) => sum + value, 0)
const grid = (rows, head = rows[0].map((_, at) => at + 1)) =>
  [['Year', ...head], ...rows.map((row, at) => [1996 + at, ...row])].join('\n')
const read = (catches, survey = OTTER, choices = {}) =>
  load({ 'catch.csv': grid(catches), 'survey.csv': grid(survey) }, { mortality: 0.2, ...choices })
/** Adds the ages from `age` up in the chosen years, and fills the older cells. */
const lumped = (rows, age, fill, isChosen = (at) => at < 6) =>
  rows.map((row, at) =>
    isChosen(at)
      ? row.map((value, a) => (a + 1 < age ? value : a + 1 > age ? fill : total(row.slice(a))))
      : row,
  )
const marked = ({ cells }) => cells.filter(({ plus }) => plus).map(({ year, age }) => [year, age])
const early = (age) => [1996, 1997, 1998, 1999, 2000, 2001].map((year) => [year, age])
const fit = (stock, model) => fitStock(stock, fitSettingsSchema.parse({ model }))
const MODELS = [{}, { family: 'state-space', preset: 'assessment' }]

describe('shares', () => {
  const shares = (rows, whole, digits) =>
    rows.map((row) => row.map((value) => Number(((whole * value) / total(row)).toFixed(digits))))

  test.each([
    ['proportions', shares(CATCH, 1, 2)],
    ['whole percents', shares(CATCH, 100, 0)],
    ['shares without the oldest age', shares(CATCH, 1, 4).map((row) => row.slice(0, -1))],
    ['shares in some years', [...shares(CATCH, 100, 2).slice(0, 5), ...CATCH.slice(5)]],
  ])('a catch of %s is named', async (_, rows) => {
    expect(warningsOf(await read(rows))).toContain('catch-as-shares')
  })

  test('a catch in millions, or one that the user vouches for, is not', async () => {
    expect(warningsOf(await read(CATCH.map((row) => row.map((value) => value / 250))))).toEqual([])
    expect((await read(shares(CATCH, 1, 2), OTTER, { asWritten: true })).stock.doubts).toBeUndefined()
  })

  test('so are a survey of shares, and values with a percent sign', async () => {
    expect(warningsOf(await read(CATCH, shares(OTTER, 100, 1)))).toEqual(['survey-as-shares'])
    expect(await faultsOf({ 'catch.csv': 'year,1,2\n1990,40%,60\n' })).toEqual([['catch-as-shares', 2, 2]])
  })

  test.each(MODELS)('a fit of %o to them has no finding', async (model) => {
    const result = fit((await loadCase('catch-as-shares')).stock, model)
    expect(result.warnings.map(({ code }) => code)).toContain('catch-as-shares')
    expect([verdictOf({ result }).finding, result.remedy]).toEqual(['void', undefined])
  })
})

describe('a plus group that changes', () => {
  test.each([0, '', -1])('is found before a trailing "%s", in the catch or a survey', async (fill) => {
    const outcome = await read(lumped(CATCH, 4, fill), lumped(OTTER, 3, fill))
    expect(warningsOf(outcome)).toEqual(['plus-group-changes', 'plus-group-changes'])
    expect([marked(outcome.stock.catch), marked(outcome.stock.surveys[0])]).toEqual([early(4), early(3)])
  })

  test('is found in the last years, and in two steps', async () => {
    const late = await read(lumped(CATCH, 5, 0, (at) => at > 10))
    expect(marked(late.stock.catch).join(' ')).toBe('2007,5 2008,5 2009,5')
    const steps = lumped(
      lumped(CATCH, 3, 0, (at) => at < 4),
      4,
      0,
      (at) => at >= 4 && at < 8,
    )
    expect((await read(steps)).stock.doubts[0].message).toContain('3+ in 1996–1999 and 4+ in 2000–2003')
  })

  test('is not taken from ages that a survey did not record, or against the user', async () => {
    const cut = OTTER.map((row, at) => row.map((value, a) => (at < 6 && a > 2 ? '' : value)))
    expect(warningsOf(await read(CATCH, cut))).toEqual([])
    expect(marked((await read(lumped(CATCH, 4, 0), OTTER, { asWritten: true })).stock.catch)).toEqual([])
  })

  test('is read from labels, and survives both exports and the store', async () => {
    const rows = ['1990,1,50', '1990,2+,30', '1991,1,60', '1991,2,20', '1991,3+,9']
    const stock = await stockOf({
      'catch.csv': `year,age,catch\n${rows.join('\n')}`,
      'survey.csv': `year,age,index\n${rows.join('\n')}`,
    })
    expect([marked(stock.catch), stock.catch.plusAge]).toEqual([[[1990, 2]], 3])
    expect(contentOf((await loadStock(writeLongCsv(stock), {})).stock)).toEqual(contentOf(stock))
    const again = (await loadStock(writeLowestoft(stock), {})).stock
    expect([again.catch, ...again.surveys].map(marked)).toEqual([[[1990, 2]], [[1990, 2]]])
    expect(stockSchema.parse(stock)).toEqual(stock)
  })

  test('is one age in neither model', async () => {
    const { stock } = await read(
      lumped(CATCH, 4, 0),
      lumped(OTTER, 3, 0, (at) => at > 9),
    )
    const { cohorts, indices } = applyDataRules(stock).data
    const catchesOf = (label) => cohorts.find((cohort) => cohort.label === label).catches
    expect(catchesOf(1997)).toEqual([CATCH[2][0], CATCH[3][1], CATCH[4][2]])
    expect(catchesOf(1998)).toHaveLength(5)
    // Ages 1-3 for six years, 1-5 for four and 1-2 for four, less the stretch that the cohort of 1997 loses.
    expect(indices).toHaveLength(18 + 20 + 8 - 1)
    const counts = stateSpaceRules(stock, {}).fleets.map(({ observations }) => observations.length)
    expect(counts).toEqual([6 * 3 + 8 * 6, 10 * 6 + 4 * 2])
  })

  test.each(MODELS)(
    'is a warning of a fit of %o, but a version stored without the marks is as it was',
    async (model) => {
      const [{ stock }, { stock: stored }] = await Promise.all(
        [{}, { asWritten: true }].map((choices) => loadCase('plus-group-changes', choices)),
      )
      expect(fit(stock, model).warnings.map(({ code }) => code)).toContain('plus-group-changes')
      expect(dataHash(stored)).not.toBe(dataHash(stock))
      expect(applyDataRules(stored).data.indices).toHaveLength(2 * 14 * 5)
    },
  )
})

describe("a survey's own plus group", () => {
  const tuning = text('survey-plus-group/survey.dat')
  const named = (name, more = {}) =>
    stockOf(
      {
        'cn.dat': text('survey-plus-group/cn.dat'),
        'survey.dat': tuning.replace('Heron ages 1-4+', name),
        ...more,
      },
      { mortality: 0.2 },
    )

  test.each([
    ['Heron ages 1-4+', 4],
    ['Heron_1_4plus (thousands)', 4],
    ['Heron, last age is a plus group', 4],
    ['Heron, no plus group', null],
    ['Heron Q4+', null],
    ['Heron 4+7', null],
    ['Heron 1+', null],
  ])('the name "%s" gives %s', async (name, age) => {
    expect((await named(name)).surveys[0].plusAge).toBe(age)
  })

  test('both models know it, from a name, a heading or a SAM configuration', async () => {
    const headed = grid(
      OTTER.map((row) => [...row.slice(0, 4), '']),
      [1, 2, 3, '4+', 5],
    )
    for (const stock of [
      await named('Heron 1-4+'),
      await named('Heron', { 'model.cfg': '$minAge\n1\n$maxAgePlusGroup\n1 1 1\n' }),
      await stockOf({ 'catch.csv': grid(CATCH), 'survey.csv': headed }, { mortality: 0.2 }),
    ]) {
      expect(applyDataRules(stock).data.indices.filter(({ survey }) => survey === 0)).toHaveLength(3 * 14)
      expect(stateSpaceRules(stock, {}).fleets[1]).toMatchObject({ ages: [1, 4], plusGroup: true })
    }
  })

  test('a structure that denies it is followed, with a warning', async () => {
    const { notices } = stateSpaceRules(await named('H 4+'), { fleets: { 'H 4+': { plusGroup: false } } })
    expect(notices.map(({ code }) => code)).toContain('plus-group-overruled')
  })
})

describe('length classes', () => {
  test.each([
    ['steps of 5', grid(CATCH, [10, 15, 20, 25, 30, 35])],
    ['millimetres', grid(CATCH, [100, 200, 300, 400, 500, 600])],
    ['midpoints', grid(CATCH, [10.5, 11.5, 12.5, 13.5, 14.5, 15.5])],
    ['ranges', grid(CATCH, ['10-14', '15-19', '20-24', '25-29', '30-34', '35+'])],
    [
      'units',
      grid(
        CATCH,
        [10, 11, 12, 13, 14, 15].map((size) => `${size}cm`),
      ),
    ],
    ['a corner', 'Length (cm),1990,1991\n20,5,6\n21,7,8\n22,9,10\n'],
    ['a column', 'year,length,number\n1990,20,5\n1990,21,7\n1991,20,6\n1991,21,8\n'],
    ['a column of "ages"', 'year,age,catch\n1990,20,5\n1990,22,7\n1990,24,6\n1990,26,8\n'],
  ])('a catch by length is refused as that: %s', async (_, table) => {
    for (const parts of [{}, { 'catch.csv': { role: 'catch' } }])
      expect((await faultsOf({ 'catch.csv': table }, { parts })).map(([code]) => code)).toEqual([
        'length-classes',
      ])
  })

  test('classes from 20 up are doubted unless cohorts run through them', async () => {
    const head = [20, 21, 22, 23, 24, 25]
    const peaks = CATCH.map((_, year) =>
      head.map((_, at) => 1000 * Math.exp(-((at - ((year * 2.3) % 5)) ** 2) / 8)),
    )
    expect(warningsOf(await load({ 'catch.csv': grid(peaks, head) }))).toEqual(['length-classes'])
    expect(warningsOf(await load({ 'catch.csv': grid(CATCH, head) }))).toEqual([])
  })

  test('a table by length does not stop a stock that is by age', async () => {
    const { stock, notices } = await load({
      'catch.csv': grid(CATCH),
      'survey.csv': grid(OTTER, [10, 15, 20, 25, 30, 35]),
    })
    expect(stock.surveys).toEqual([])
    expect(notices.map(({ message }) => message).join()).toContain('by length')
  })
})

test("ASAP3's month 0 is the start of the year", async () => {
  const { stock, notices } = await loadCase('asap-month-zero')
  expect(stock.surveys[0].timing).toBe(0)
  expect(notices.map(({ code }) => code)).toContain('month-zero')
})
