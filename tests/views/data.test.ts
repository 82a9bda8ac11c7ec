import { dataFigures, gapMap } from '@shared/views/data'
import { expect, test } from 'vitest'
import { seriesOf, simulatedStock } from './support'

const survey = { table: 'survey', survey: 'Survey 1' }
const figureOf = (stock, ref, id) => dataFigures(stock, ref).find((figure) => figure.id === id)

test('the map of gaps tells zero from negative, blank and absent', () => {
  const stock = simulatedStock()
  const { cells } = stock.surveys[0]
  ;[cells[0].value, cells[6].value, cells[12].value] = [0, -3, null]
  cells.splice(18, 1)
  const spots = (label) => seriesOf(gapMap(stock), label).points.map(({ x, note }) => `${x} ${note}`)
  expect(spots('Zero')).toEqual(['1981 Survey 1, age 1'])
  expect(spots('Negative')).toEqual(['1982 Survey 1, age 2'])
  expect(spots('Missing')).toEqual(['1983 Survey 1, age 3', '1984 Survey 1, age 4'])
  expect(spots('Value')).toHaveLength(296)
})

test('catch curves follow cohorts and leave out the plus group', () => {
  const stock = { ...simulatedStock(), plusGroup: 'oldest' }
  const { points } = seriesOf(figureOf(stock, { table: 'catch' }, 'catch-curves'), 'Cohort 1990')
  expect(points.map(({ x, note }) => [x, note])).toEqual(
    [1, 2, 3, 4].map((age) => [1990 + age, `Age ${age}`]),
  )
})

test('consistency is 1 where values depend on the cohort alone, and -1 where they flip with age', () => {
  const correlations = (value) => {
    const stock = simulatedStock()
    for (const cell of stock.surveys[0].cells)
      cell.value = Math.exp(value(Math.sin(cell.year - cell.age), cell.age))
    return figureOf(stock, survey, 'consistency-by-age').chart.series[0].points.map(({ y }) =>
      Number(y.toFixed(9)),
    )
  }
  expect(correlations((strength, age) => strength - age)).toEqual([1, 1, 1, 1])
  expect(correlations((strength, age) => strength * (-1) ** age)).toEqual([-1, -1, -1, -1])
})

test('tables with nothing to follow get no empty figures', () => {
  const stock = simulatedStock()
  const ids = (ref) => dataFigures(stock, ref).map(({ id }) => id)
  expect(ids({ table: 'mortality' })).toEqual([])
  expect(ids({ table: 'survey', survey: 'Other' })).toEqual([])
  for (const cell of stock.catch.cells) cell.value = 0
  expect(ids({ table: 'catch' })).toEqual(['bubbles'])
  stock.surveys[0].biomass = true
  expect(ids(survey)).toEqual(['biomass'])
})
