import { loadStock, readPaths, writeLongCsv, writeLowestoft } from '@main/formats'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'

const EXAMPLE = join(import.meta.dirname, '../../resources/examples/assessed-stock')

const valuesOf = ({ cells }) =>
  cells.flatMap(({ year, age, value }) => (value === null ? [] : `${year} ${age} ${value}`)).sort()

/** All that a fit depends on. */
const contentOf = ({ catch: catches, surveys, mortality, plusGroup, biology = {}, configurations }) => ({
  catch: valuesOf(catches),
  surveys: surveys.map((one) => [one.name, one.timing, one.biomass, one.leftOut, valuesOf(one)]),
  mortality: valuesOf(mortality),
  plusGroup,
  biology: Object.fromEntries(Object.entries(biology).map(([key, table]) => [key, valuesOf(table)])),
  configurations: configurations?.map(({ text }) => text),
})

async function expectRoundTrip(stock) {
  for (const write of [writeLongCsv, writeLowestoft]) {
    const again = await loadStock(write(stock), {})
    expect(again.problems).toEqual([])
    expect(contentOf(again.stock)).toEqual(contentOf(stock))
  }
}

const edits = [
  { table: 'maturity', year: 1990, age: 2, value: 0.3 },
  { table: 'stockWeight', year: 1991, age: 1, value: null },
]

test('an export reads back with its edited biology, biomass index and configuration', async () => {
  const { stock } = await loadStock(await readPaths([EXAMPLE]), { edits, leaveOut: ['Egg survey'] })
  expect(Object.keys(stock.biology)).toHaveLength(5)
  expect(stock.configurations).toHaveLength(1)
  expect(valuesOf(stock.biology.maturity)).toContain('1990 2 0.3')
  await expectRoundTrip(stock)
})

test.for([
  'assessments/gulf-of-maine-cod',
  'assessments/mackerel',
  'assessments/north-sea-herring',
  'asap/ex1_SNEMAYT.dat',
])('the export of %s reads back the same', async (path, context) => {
  needRealData(context)
  await expectRoundTrip((await loadStock(await readPaths([join(realDataFolder, path)]), {})).stock)
})

test('an edit to a table of biology that is gone warns, and refuses nothing', async () => {
  const files = (await readPaths([EXAMPLE])).filter(({ name }) => !name.endsWith('mo.dat'))
  const { problems, notices } = await loadStock(files, { edits })
  expect(problems).toEqual([])
  expect(notices).toContainEqual(
    expect.objectContaining({
      code: 'edit-unused',
      message: expect.stringContaining('no table of maturity'),
    }),
  )
})
