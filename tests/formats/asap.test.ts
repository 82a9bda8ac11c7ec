import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { summariseTable } from '@shared/stock/summary'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { ASAP, asap, CATCH, faultsOf, load, stockOf } from './support'

const values = (table) => table.cells.map(({ value }) => value)
const catches = ['10 20 30 170\n11 21 31 177']
const rows = [
  [60, 1, 2, 3],
  [30, 5, 5, 0],
]

describe('an ASAP3 file', () => {
  it('minds impossible ages only in an index that is used', async () => {
    const file = (use) => ({
      'a.dat': asap({ catches, indices: [{ name: 'A', rows, first: 0, last: 9, use }] }),
    })
    expect(values((await stockOf(file(0))).surveys[0])).toEqual([10, 20, 30, 15, 15, 0])
    expect((await faultsOf(file(1)))[0][0]).toBe('asap-out-of-step')
  })

  it('scales ages to their total, and sums them as written', async () => {
    const { surveys, mortality } = await stockOf({ 'a.dat': ASAP })
    expect(surveys[0]).toMatchObject({ name: 'Spring', timing: 0.25 })
    expect(values(surveys[0])).toEqual([10, 20, 30, 15, 15, 0])
    expect(summariseTable(surveys[0])).toMatchObject({ positive: 5, sum: 16 })
    expect(values(mortality)).toEqual([0.4, 0.3, 0.2, 0.4, 0.3, 0.25])
  })

  it('sums fleets and discards without their missing values', async () => {
    const file = asap({
      catches: ['10 20 -999 50\n11 21 31 177', '-999 5 -999 10\n1 1 1 7'],
      discards: ['2 0 0 2\n0 0 0 0', '0 0 0 0\n-999 3 0 6'],
      indices: [{ name: 'A', rows }],
    })
    expect(values((await stockOf({ 'a.dat': file })).catch)).toEqual([12, 25, null, 12, 25, 32])
  })

  it('turns shares of the catch into numbers', async () => {
    const file = asap({ catches: ['0.5 0.25 0.25 200\n0 0.5 0.5 30'], indices: [{ name: 'A', rows }] })
    expect(values((await stockOf({ 'a.dat': file })).catch)).toEqual([50, 25, 25, 0, 5, 5])
  })

  it('turns shares into numbers although the catch is steady, and says that they were shares', async () => {
    const file = asap({ catches: ['0.5 0.25 0.25 200\n0.5 0.25 0.25 202'], indices: [{ name: 'A', rows }] })
    const { stock, notices } = await load({ 'a.dat': file })
    expect(values(stock.catch)).toEqual([50, 25, 25, 50.5, 25.25, 25.25])
    expect(notices.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['catch-from-shares', 'catch-rescaled']),
    )
  })

  it.each([
    ['a fleet in other units', '1000 2000 3000 17\n2000 2000 2000 14', [11, 22, 33, 13, 23, 33]],
    ['a year in other units', '1 2 3 17\n200 200 200 14', [11, 22, 33, 13, 23, 33]],
    ['a fleet that lacks a total', '1000 2000 3000 17\n2000 2000 2000 -999', [11, 22, 33, 13, 23, 33]],
    ['proportions of no catch', '1 2 3 17\n0.2 0.3 0.5 0', [11, 22, 33, 11, 21, 31]],
  ])('rebuilds the numbers from the totals for %s', async (_, fleet, expected) => {
    const { stock, notices } = await load({
      'a.dat': asap({ catches: [...catches, fleet], indices: [{ name: 'A', rows }] }),
    })
    expect(values(stock.catch)).toEqual(expected.map((value) => expect.closeTo(value, 9)))
    expect(notices.map(({ code }) => code)).toContain('catch-rescaled')
  })

  it.each([
    ['in another unit', '10 20 30 0.17\n11 21 31 0.18'],
    ['not filled in', '10 20 30 0\n11 21 31 0'],
  ])('takes the numbers as written if all the totals are %s', async (_, fleet) => {
    const { stock, notices } = await load({
      'a.dat': asap({ catches: [fleet], indices: [{ name: 'A', rows }] }),
    })
    expect(values(stock.catch)).toEqual([10, 20, 30, 11, 21, 31])
    expect(notices.map(({ code }) => code)).not.toContain('catch-rescaled')
  })

  it("gives summer flounder the same catch whatever a fleet's unit", async (context) => {
    needRealData(context)
    const text = readFileSync(join(realDataFolder, 'asap/ex5_summerflounder.dat'), 'utf8')
    const inUnits = text.replace(/(?<=# Fleet-1 Catch Data.*\r\n)[^#]+/, (block) =>
      block.replace(/[\d.]+(?= +[\d.])/g, (number) => String(1000 * number)),
    )
    const [own, changed] = await Promise.all([text, inUnits].map((file) => stockOf({ 'a.dat': file })))
    expect(summariseTable(changed.catch).sum).toBeGreaterThan(100 * summariseTable(own.catch).sum)
    expect(values(changed.catch)).toEqual(values(own.catch).map((value) => expect.closeTo(value, 6)))
  })

  it('ignores the ages of an index whose proportions are not estimated', async () => {
    const indices = [
      { name: 'All ages', useAges: 0, rows },
      { name: 'Oldest', useAges: 0, ageUnits: 1, first: 3, rows },
    ]
    const { surveys } = await stockOf({ 'a.dat': asap({ catches, indices }) })
    expect(surveys.map(({ leftOut }) => leftOut)).toEqual(['used only as a total in its file', undefined])
    expect(values(surveys[1])).toEqual([60, 30])
    expect(summariseTable(surveys[1]).sum).toBe(3)
  })

  it('converts a total in biomass, and leaves out what the model cannot use', async () => {
    const indices = [
      {
        name: 'Weighed',
        totalUnits: 1,
        rows: [
          [34, 1, 2, 3],
          [-999, 1, 1, 1],
        ],
      },
      {
        name: 'Recruits',
        last: 1,
        month: -1,
        rows: [
          [7, 0, 0, 0],
          [8, 0, 0, 0],
        ],
      },
      { name: 'Off', use: 0, rows },
      { name: 'Biomass', ageUnits: 1, rows },
      {
        name: 'Total',
        rows: [
          [7, 0, 0, 0],
          [8, 0, 0, 0],
        ],
      },
    ]
    const stock = await stockOf({ 'a.dat': asap({ catches, indices }) })
    expect(stock.surveys.slice(0, 2).map(values)).toEqual([
      [2, 4, 6],
      [7, 8],
    ])
    expect(stock.surveys[1].timing).toBe(0.5)
    const { data, notices } = applyDataRules(stock)
    expect(data.surveys).toEqual(['Weighed', 'Recruits'])
    expect(notices.filter(({ code }) => code === 'survey-left-out')).toHaveLength(3)
  })

  it('gives way to a catch that the user names', async () => {
    const stock = await stockOf({ 'a.dat': ASAP, 'c.csv': CATCH }, { parts: { 'c.csv': { role: 'catch' } } })
    expect([stock.catch.source.file, stock.surveys.length]).toEqual(['c.csv', 1])
  })

  it('names the row where a number is lost, and a cut', async () => {
    const line = ASAP.split('\n').indexOf('10 20 30 170') + 1
    expect(await faultsOf({ 'a.dat': ASAP.replace('10 20 30', '10 30') })).toEqual([
      ['asap-out-of-step', line, 1],
    ])
    expect(await faultsOf({ 'a.dat': ASAP.replace('10 20 30', '10 2O 30') })).toEqual([
      ['not-a-number', line, 2],
    ])
    expect(await faultsOf({ 'a.dat': ASAP.slice(0, ASAP.indexOf('11 21')) })).toEqual([['truncated', line]])
  })
})
