import { applyDataRules } from '@main/engine/model/data-rules'
import { summariseTable } from '@shared/stock/summary'
import { describe, expect, it } from 'vitest'
import { ASAP, asap, CATCH, faultsOf, stockOf } from './support'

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
