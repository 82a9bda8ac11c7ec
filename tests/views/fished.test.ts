import { mean } from '@shared/statistics'
import { expect, test } from 'vitest'
import { simulatedStock } from './support'

/** Total mortality by year and age, from two surveys without noise half a year apart. */
function totalMortality({ surveys: [early, late] }) {
  return early.cells.map(({ value }, index) => 2 * Math.log(value / late.cells[index].value))
}

test('surveys are evenly spaced, and keep about their share of indices', () => {
  const { surveys } = simulatedStock({ surveys: 4, years: 100, available: 0.6 })
  expect(surveys.map(({ timing }) => timing)).toEqual([0.125, 0.375, 0.625, 0.875])
  expect(mean(surveys.flatMap(({ cells }) => cells.map(({ value }) => Number(value !== null))))).toBeCloseTo(
    0.6,
    1,
  )
})

test("catches are Baranov's, and each cohort carries its survivors on", () => {
  const stock = simulatedStock({ sigma: 0, tau: 0 })
  const total = totalMortality(stock)
  const numbers = stock.surveys[0].cells.map(
    ({ value }, index) => (value / 0.5) * Math.exp(0.25 * total[index]),
  )
  for (const [index, { value, age }] of stock.catch.cells.entries()) {
    const z = total[index]
    expect(value / numbers[index]).toBeCloseTo(((z - 0.2) / z) * (1 - Math.exp(-z)), 10)
    if (age < 5 && index + 6 < numbers.length)
      expect(Math.log(numbers[index] / numbers[index + 6])).toBeCloseTo(z, 10)
  }
  expect((total[0] - 0.2) / (total[4] - 0.2)).toBeCloseTo(1 / 3, 10)
})

test('natural mortality has mean M and standard deviation τ', () => {
  const yearly = totalMortality(simulatedStock({ sigma: 0, F: 0, ages: 1, years: 4000, tau: 0.1 }))
  expect(mean(yearly)).toBeCloseTo(0.2, 2)
  expect(Math.sqrt(mean(yearly.map((z) => (z - 0.2) ** 2)))).toBeCloseTo(0.1, 2)
})
