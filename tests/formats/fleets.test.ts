import { withAnswer } from '@shared/stock/loading'
import { describe, expect, it } from 'vitest'
import {
  A,
  added,
  B,
  cn,
  grid,
  inFolder,
  nm,
  numbersOf,
  scaled,
  tuning,
  usedIn,
  weights,
} from './folder-support'
import { load, warningsOf } from './support'

const TOTAL = added(A, B)
const FLEETS = { 'cn_A.dat': cn(A), 'cn_B.dat': cn(B), 'survey.dat': tuning() }
const MEAN = A.flat().map((value, at) => expect.closeTo((value + 3 * B.flat()[at]) / TOTAL.flat()[at], 12))
const asCatch = (...ids) => ({ parts: Object.fromEntries(ids.map((id) => [id, { role: 'catch' }])) })
const summed = (files) => load(files, asCatch(...Object.keys(files)))

describe('fleets in files', () => {
  it("are summed unasked in SAM's series, with weights averaged by catch", async () => {
    const series = (name, a, b) => ({ [`${name}_00001.dat`]: a, [`${name}_00002.dat`]: b })
    const outcome = await inFolder({
      ...series('cn', cn(A), cn(B)),
      ...series('cw', weights(1), weights(3)),
      ...series('pf', weights(0.1).replace('1 3', '1 7'), weights(0.1).replace('1 3', '1 7')),
      ...series('lw', weights(5), weights(6)),
      'survey.dat': tuning(),
    })
    expect(numbersOf(outcome.stock.catch)).toEqual(TOTAL.flat())
    expect(numbersOf(outcome.stock.biology.catchWeight)).toEqual(MEAN)
    expect(numbersOf(outcome.stock.biology.fBeforeSpawning)).toEqual(Array(9).fill(0.1))
    expect(warningsOf(outcome)).toEqual([])
  })

  it("take a missing value in SAM's series as 0, and point out a gap in it", async () => {
    const outcome = await inFolder({
      'cn_00001.dat': cn(A),
      'cn_00003.dat': cn(B).replace('100 250', 'NA 250'),
    })
    expect(outcome.stock.catch.cells[0].value).toBe(A[0][0])
    expect(warningsOf(outcome)).toEqual(['catch-left-out', 'fleet-values-missing'])
  })

  it('are otherwise offered for summing, and choosing one says what is dropped', async () => {
    const files = { ...FLEETS, 'cw_A.dat': weights(1), 'cw_B.dat': weights(3) }
    const [{ question }] = (await inFolder(files)).problems
    expect(question.answers[2].detail).toContain('28% of their sum')
    const [sum, , onlyB] = await Promise.all(
      question.answers.map((one) => inFolder(files, withAnswer({}, question, one))),
    )
    expect([numbersOf(sum.stock.catch), warningsOf(sum)]).toEqual([TOTAL.flat(), []])
    expect(numbersOf(sum.stock.biology.catchWeight)).toEqual(MEAN)
    expect([onlyB.stock.biology.catchWeight.cells[0].value, warningsOf(onlyB)]).toEqual([
      3,
      ['catch-left-out'],
    ])
  })

  it.each(['cn.dat', 'cn_all.dat', 'cn_C.dat'])('give way to their total in %s', async (name) => {
    const files = { ...FLEETS, [name]: cn(TOTAL), 'cw_A.dat': weights(1), 'cw_B.dat': weights(3) }
    const outcome = await inFolder(files)
    expect([outcome.stock.catch.source.file, warningsOf(outcome)]).toEqual([`wg/${name}`, []])
    expect(numbersOf(outcome.stock.biology.catchWeight)).toEqual(MEAN)
    expect(await usedIn({ ...files, 'cw.dat': weights(2) })).toEqual([name, 'cw.dat', 'survey.dat'])
  })

  it('are not dropped for a standard name that holds little of the catch', async () => {
    const { problems } = await inFolder({ 'cn.dat': cn(B), 'cn_trawl.dat': cn(A) })
    expect(problems[0].question.answers[0].parts).toEqual(['wg/cn.dat', 'wg/cn_trawl.dat'])
    expect(await usedIn({ 'cn.dat': cn(B), 'cn_units.dat': cn(scaled(B, 1000)) })).toEqual(['cn.dat'])
  })

  it('get a warning if the user sums them with their total, or with a copy', async () => {
    for (const tables of [
      [A, B, TOTAL],
      [A, A],
    ]) {
      const files = Object.fromEntries(tables.map((rows, at) => [`catch_${at}.csv`, grid(rows)]))
      expect(warningsOf(await summed(files))).toEqual(['catch-counted-twice'])
    }
  })
})

describe('a sum', () => {
  it('is missing where a fleet is', async () => {
    const outcome = await summed({ 'a.csv': grid(A), 'b.csv': grid(B).replace('250', 'NA') })
    expect(numbersOf(outcome.stock.catch).slice(0, 3)).toEqual([700, null, 100])
    expect(outcome.notices.at(-1)).toMatchObject({
      code: 'fleet-values-missing',
      place: { file: 'b.csv', line: 2, column: 3 },
    })
  })

  it('spans all years and ages, and says what each fleet lacks', async () => {
    const outcome = await summed({ 'a.csv': grid(A), 'b.csv': 'year,2,3\n1992,7,5\n1993,3,2\n' })
    expect(numbersOf(outcome.stock.catch).slice(6)).toEqual([500, 407, 65, 3, 2])
    expect(outcome.notices.find(({ code }) => code === 'fleet-ranges-differ').message).toContain(
      'a.csv lacks 1993; b.csv lacks 1990 and 1991, and age 1',
    )
  })

  it('has the youngest plus group', async () => {
    const { stock } = await summed({ 'a.csv': grid(A), 'b.csv': 'year,1,2+\n1990,1,2\n1991,1,2\n1992,1,2\n' })
    expect([stock.catch.plusAge, numbersOf(stock.catch).slice(0, 2)]).toEqual([2, [601, 392]])
  })
})

describe('fleets in one table', () => {
  const rows = (name, table, weight) =>
    table.flatMap((row, y) => row.map((value, a) => [name, 1990 + y, a + 1, value, weight].join()))
  const long = (heading, ...more) =>
    [`${heading},year,age,catch,catch_weight`, ...rows('x', A, 1), ...rows('y', B, 3), ...more].join('\n')

  it.each(['fleet', 'Area', 'quarter'])('are offered for summing, by %s', async (heading) => {
    const files = { 'catch.csv': long(heading) }
    const [{ question }] = (await load(files)).problems
    const { stock } = await load(files, withAnswer({}, question, question.answers[0]))
    expect(numbersOf(stock.catch)).toEqual(TOTAL.flat())
    expect(numbersOf(stock.biology.catchWeight)).toEqual(MEAN)
  })

  it('give way to their total', async () => {
    const { stock } = await load({ 'catch.csv': long('fleet', ...rows('both', TOTAL, 2)) })
    expect([numbersOf(stock.catch), stock.biology.catchWeight.cells[0].value]).toEqual([TOTAL.flat(), 2])
  })
})

describe('fleets in other folders', () => {
  const beside = (files) => ({ ...files, 'survey.dat': tuning(), 'nm.dat': nm() })

  it.each([
    ['cn_A.dat', 'fleetB/cn_B.dat'],
    ['cn_A.dat', 'fleetB/cn.dat'],
    ['cn_A.dat', 'catch/cn_B.dat'],
    ['data/cn_trawl.dat', 'Norway/cn_gillnet.dat'],
    ['north_cn.dat', 'more/south_cn.dat'],
    ['cn_00001.dat', 'second/cn_00002.dat'],
    ['catch/cn_A.dat', 'catch/B/cn.dat'],
  ])('%s and %s are offered for summing', async (first, second) => {
    const files = beside({ [first]: cn(A), [second]: cn(B) })
    const [{ question }] = (await inFolder(files)).problems
    const [sum, ...single] = await Promise.all(
      question.answers.map((one) => inFolder(files, withAnswer({}, question, one))),
    )
    expect([numbersOf(sum.stock.catch), sum.stock.surveys.length]).toEqual([TOTAL.flat(), 2])
    expect(single.map(({ stock }) => numbersOf(stock.catch))).toEqual([A.flat(), B.flat()])
    expect(single.map(warningsOf)).toEqual([['catch-left-out'], ['catch-left-out']])
  })

  it('bring their weights', async () => {
    const files = beside({
      'cn_A.dat': cn(A),
      'cw_A.dat': weights(1),
      'fleetB/cn_B.dat': cn(B),
      'fleetB/cw_B.dat': weights(3),
    })
    const { stock } = await inFolder(files, asCatch('wg/cn_A.dat', 'wg/fleetB/cn_B.dat'))
    expect(numbersOf(stock.biology.catchWeight)).toEqual(MEAN)
  })

  it.each([
    ['cn.dat', 'fleetB/cn.dat'],
    ['trawl/cn.dat', 'gillnet/cn.dat'],
  ])('are named where %s may be the whole catch, and asked about if they dwarf it', async (first, second) => {
    const files = (own, other) => ({
      [first]: cn(own),
      [first.replace('cn', 'survey')]: tuning(),
      [second]: cn(other),
    })
    const outcome = await inFolder(files(A, B))
    expect([numbersOf(outcome.stock.catch), warningsOf(outcome)]).toEqual([A.flat(), ['catch-left-out']])
    const [{ question }] = (await inFolder(files(B, A))).problems
    expect(question.answers[0].parts).toEqual([`wg/${first}`, `wg/${second}`])
  })

  it.each([
    ['cn.dat', { 'fleets/cn_A.dat': cn(A), 'fleets/cn_B.dat': cn(B) }],
    ['cn.dat', { 'benchmark/cn.dat': cn(scaled(A, 5)), 'benchmark/cn_B.dat': cn(B) }],
    ['cn_A.dat', { 'old/cn_B.dat': cn(B), 'run1/cn_C.dat': cn(A) }],
    ['cn_A.dat', { '2019/cn_A.dat': cn(A), 'alt/cn_A_v2.dat': cn(B) }],
    ['cn_A.dat', { 'sent/cn_B.dat': cn(scaled(TOTAL, 1.01)) }],
    ['cn_2020.dat', { 'earlier/cn_2019.dat': cn(B) }],
    ['cn.dat', { 'variants/cn_a.dat': cn(scaled(A, 5)), 'trawl_survey/catch.csv': grid(B) }],
    ['cn.dat', { 'with_recreational/cn.dat': cn(scaled(A, 5)), 'area4/cn.dat': cn(B), 'area4/nm.dat': nm() }],
    ['cod_cn.dat', { 'upload/cn.dat': cn(scaled(A, 5)), 'upload/survey.dat': tuning() }],
    ['cn_v2.dat', { 'earlier/cn_v1.dat': cn(B) }],
    ['cod_cn.dat', { 'had/had_cn.dat': cn(B), 'had/had_survey.dat': tuning(300) }],
  ])('raise no doubt of %s if they are its parts, editions or neighbours (%#)', async (name, others) => {
    const outcome = await inFolder(beside({ [name]: cn(TOTAL), ...others }))
    expect([numbersOf(outcome.stock.catch), warningsOf(outcome)]).toEqual([TOTAL.flat(), []])
  })
})

describe('a fleet that a total or a series lacks', () => {
  const C = B.toReversed()

  it('is offered for summing with the total of the others', async () => {
    const { problems } = await inFolder({ ...FLEETS, 'cn_AB.dat': cn(TOTAL), 'cn_C.dat': cn(C) })
    expect(problems[0].question.answers[0].parts).toEqual(['wg/cn_AB.dat', 'wg/cn_C.dat'])
  })

  it.each([
    { ...FLEETS, 'cn.dat': cn(TOTAL), 'cn_C.dat': cn(C) },
    { 'cn_00001.dat': cn(A), 'cn_00002.dat': cn(B), 'cn_recreational.dat': cn(C) },
    { 'cn.dat': cn(TOTAL), 'cn_00002.dat': cn(C) },
  ])('is named where the names say that the catch is whole (%#)', async (files) => {
    const outcome = await inFolder(files)
    expect([numbersOf(outcome.stock.catch), warningsOf(outcome)]).toEqual([TOTAL.flat(), ['catch-left-out']])
  })
})
