import { readFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { loadStock, readPaths, writeLongCsv, writeLowestoft, writePeerTables } from '@main/formats'
import { summariseTable } from '@shared/stock/summary'
import { describe, expect, it } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { contentOf, valuesOf, warningsOf } from './support'

const fixtures = resolve(import.meta.dirname, '../fixtures')
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))
const loadReal = async (path) => loadStock(await readPaths([join(realDataFolder, path)]), {})

function expectSummary(table, expected, label) {
  const { sum, ...counts } = summariseTable(table)
  const stated = Object.entries(counts).filter(([key]) => (expected[key] ?? null) !== null)
  expect(Object.fromEntries(stated), label).toEqual(
    Object.fromEntries(stated.map(([key]) => [key, expected[key]])),
  )
  expect(sum / expected.sum, label).toBeCloseTo(1, 10)
}

/** Each published stock as a path, with what its catch, surveys and mortality should sum to. */
function publishedStocks() {
  return Object.entries(readJson(join(realDataFolder, 'expected.json')).folders).flatMap(
    ([folder, { files }]) => {
      const entries = Object.values(files)
      if (folder === 'asap') {
        return Object.entries(files).map(([name, { catchSum, mortalitySum, ...file }]) => ({
          path: `asap/${name}`,
          catch: { ...file, sum: catchSum },
          mortality: { ...file, sum: mortalitySum },
          surveys: file.surveys,
        }))
      }
      const find = (role) => entries.find((file) => file.role === role) ?? entries[0][role]
      return {
        path: folder,
        catch: find('catch'),
        mortality: find('mortality'),
        surveys: entries.flatMap((file) => file.surveys ?? []),
      }
    },
  )
}

describe('the published stocks', () => {
  it('read to their expected counts and sums, with only deserved warnings', async (context) => {
    needRealData(context)
    const stocks = publishedStocks()
    expect(stocks.length).toBeGreaterThan(15)
    for (const { path, ...expected } of stocks) {
      const outcome = await loadReal(path)
      const { stock } = outcome
      expect(outcome.problems, path).toEqual([])
      expect(warningsOf(outcome), path).toEqual(
        path.includes('plaice')
          ? ['survey-like-biomass', 'survey-like-biomass']
          : path.includes('3ps')
            ? ['role-guessed']
            : [],
      )
      expectSummary(stock.catch, expected.catch, path)
      expect(stock.surveys, path).toHaveLength(expected.surveys.length)
      expected.surveys.forEach((survey, at) => {
        expectSummary(stock.surveys[at], survey, `${path} ${survey.name}`)
        expect(stock.surveys[at].name.replace(/^survey_/, '')).toBe(survey.name)
        expect(stock.surveys[at].timing ?? -1).toBeCloseTo(
          survey.timing ? (survey.timing[0] + survey.timing[1]) / 2 : -1,
          10,
        )
      })
      if (!expected.mortality) expect(stock.mortality, path).toBeNull()
      else {
        const cells = stock.mortality.cells.slice(
          0,
          expected.mortality.layout === 'one-row' ? expected.mortality.cells : undefined,
        )
        expectSummary({ cells }, expected.mortality, `${path} mortality`)
      }
    }
  })

  it('read back identically from both exports', async (context) => {
    needRealData(context)
    for (const { path } of publishedStocks()) {
      const { stock } = await loadReal(path)
      for (const write of [writeLongCsv, writeLowestoft]) {
        expect(contentOf((await loadStock(write(stock), {})).stock), path).toEqual(contentOf(stock))
      }
    }
  })

  it('load from an index file alone', async (context) => {
    needRealData(context)
    const [listed, whole] = await Promise.all(
      ['/hadividx.dat', ''].map((file) => loadReal(`lowestoft/north-sea-haddock${file}`)),
    )
    expect(contentOf(listed.stock)).toEqual(contentOf(whole.stock))
  })

  it("give the herring's long tables after the data rules", async (context) => {
    needRealData(context)
    const { stock } = await loadReal('lowestoft/nssh-2018')
    const written = (await loadStock(writePeerTables(applyDataRules(stock).data, stock), {})).stock
    const tablesOf = (each) => [each.catch, each.mortality, ...each.surveys].map(valuesOf)
    expect(tablesOf(written)).toEqual(tablesOf((await loadReal('long/nssh-2018')).stock))
  })
})

describe('the reference fits', () => {
  const fits = readJson(join(fixtures, 'reference/fits.json'))
  it.for(fits.cases ?? fits)(
    '$name has its number of observations',
    async ({ files, plusGroup, expected }, context) => {
      const isReal = files.catch.startsWith('data/')
      if (isReal) needRealData(context)
      const paths = Object.values(files).map((path) =>
        join(isReal ? join(realDataFolder, '..') : fixtures, path),
      )
      const parts = Object.fromEntries(
        Object.entries(files).map(([role, path]) => [basename(path), { role }]),
      )
      const outcome = await loadStock(await readPaths(paths), { parts, plusGroup, onlyChosen: true })
      expect(warningsOf(outcome)).toEqual([])
      expect(applyDataRules(outcome.stock).data.indices).toHaveLength(expected.observations)
    },
  )
})
