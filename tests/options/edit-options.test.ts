import { expect, test } from 'vitest'
import {
  addFixed,
  addOmission,
  addTie,
  beforeSwitching,
  optionRows,
} from '../../src-renderer/screens/options/edit-options'
import { readRanges } from '../../src-renderer/screens/options/ranges'

const CHOICES = {
  ar1: true,
  fix: { rho: 0.5, sigma: { A: 0.2, B: 0.3 }, q: [{ survey: 'A', age: 5, value: 2 }] },
  tieQFrom: { A: 4 },
  leaveOut: [{ year: 1990 }],
}

test('removing every row leaves no trace of the options', () => {
  let choices = CHOICES
  for (let rows = 6; rows > 0; rows--) {
    expect(optionRows(choices)).toHaveLength(rows)
    choices = optionRows(choices)[0].without
  }
  expect(choices).toEqual({ ar1: true })
})

test('a new value replaces those that it overlaps', () => {
  expect(addFixed(CHOICES, { parameter: 'sigma', value: 1 }).fix.sigma).toBe(1)
  expect(addFixed(CHOICES, { parameter: 'q', name: 'A', at: 4, value: 3 }).fix.q).toEqual([
    { survey: 'A', age: 4, value: 3 },
  ])
  expect(addTie({ tieQFrom: 4 }, 'B', 6, ['A', 'B']).tieQFrom).toEqual({ A: 4, B: 6 })
})

test('options go with the survey or setting that they need', () => {
  expect(addOmission(CHOICES, { survey: 'A' })).toEqual({
    ar1: true,
    fix: { rho: 0.5, sigma: { B: 0.3 } },
    leaveOut: [{ year: 1990 }, { survey: 'A' }],
  })
  expect(beforeSwitching(CHOICES, 'ar1').fix).not.toHaveProperty('rho')
  expect(
    optionRows(beforeSwitching(CHOICES, 'catchability')).filter(({ text }) => text.startsWith('q')),
  ).toEqual([])
})

test.for([
  [' ', {}],
  ['5, 1-3', { values: [1, 2, 5] }],
  ['-1 to 1; 5–2', { values: [-1, 1, 2, 5] }],
  ['3-4', { error: expect.stringContaining('No index has 3–4') }],
  ['1.5', { error: expect.stringContaining('whole numbers') }],
])('the range "%s" is read', ([text, expected]) => {
  expect(readRanges(text, [-1, 1, 2, 5])).toEqual(expected)
})
