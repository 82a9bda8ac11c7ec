import { expect, test } from 'vitest'
import {
  addFixed,
  addOmission,
  addTie,
  beforeSwitching,
  describeRemoval,
  optionRows,
  withPreset,
} from '../../src-renderer/screens/options/edit-options'
import { readRanges } from '@shared/number-text'

const CHOICES = {
  ar1: true,
  fix: { rho: 0.5, sigma: { A: 0.2, B: 0.3 }, q: [{ survey: 'A', age: 5, value: 2 }] },
  tieQFrom: { A: 4 },
  leaveOut: [{ year: 1990 }],
}

const INDICES = ['A', 'B'].flatMap((survey) =>
  [3, 4, 5].map((age) => ({ survey, year: 2000, age, cohort: 2000 - age })),
)
const PARAMETERS = [
  ...['sigma', 'omega'].flatMap((parameter) =>
    ['A', 'B', 'C'].map((name) => ({ parameter, name, value: 9 })),
  ),
  ...INDICES.map(({ survey, age }) => ({ parameter: 'q', name: survey, at: age, value: 9 })),
]
const size = [{ cohort: 1997, value: 100 }]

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
  expect(addOmission(CHOICES, { survey: 'A' }, INDICES)).toEqual({
    ar1: true,
    fix: { rho: 0.5, sigma: { B: 0.3 } },
    leaveOut: [{ year: 1990 }, { survey: 'A' }],
  })
  expect(beforeSwitching(CHOICES, 'ar1').fix).not.toHaveProperty('rho')
  expect(
    optionRows(beforeSwitching(CHOICES, 'catchability')).filter(({ text }) => text.startsWith('q')),
  ).toEqual([])
})

test.for(['sigma', 'omega'])('fixing one survey’s %s leaves the others fixed', (parameter) => {
  const { fix } = addFixed({ fix: { [parameter]: 0.2 } }, { parameter, name: 'B', value: 0.5 }, PARAMETERS)
  expect(fix).toEqual({ [parameter]: { A: 0.2, B: 0.5, C: 0.2 } })
})

test('fixing q at one age leaves the other ages fixed, and tied ones fixed once', () => {
  const choices = { fix: { q: [{ survey: 'A', value: 2 }] }, tieQFrom: 4 }
  expect(addFixed(choices, { parameter: 'q', name: 'A', at: 3, value: 1 }, PARAMETERS).fix.q).toEqual([
    { survey: 'A', age: 4, value: 2 },
    { survey: 'A', age: 3, value: 1 },
  ])
})

test('a preset keeps every option that it gives the same meaning, and the rest are named', () => {
  const fix = { tau: 0.1, M: 0.2, rho: 0.5, beta: { warmth: 0 }, sigma: 0.3, q: [{ survey: 'A', value: 2 }] }
  const before = {
    likelihood: 'reml',
    fix: { ...fix, omega: 0.1, size },
    tieQFrom: 4,
    leaveOut: [{ age: 1 }],
  }
  const after = withPreset(before, 'paper', true)
  expect(after).toEqual({ preset: 'paper', fix, leaveOut: [{ age: 1 }] })
  expect(describeRemoval(before, after)).toBe(
    'removes the fixed ω of all surveys = 0.1, the fixed size of cohort 1997 = 100 and the tied q from age 4 in all surveys',
  )
  expect(withPreset({ anchor: 'initial', fix: { size } }, 'paper', true).fix).toEqual({ size })
  expect(describeRemoval(after, withPreset(after, undefined, true))).toBe('')
})

test('a fixed size does not outlive its anchor', () => {
  expect(beforeSwitching({ fix: { size, M: 0.1 } }, 'anchor')).toEqual({ fix: { M: 0.1 } })
  expect(beforeSwitching({ fix: { size } }, 'catchTiming')).toEqual({ fix: { size } })
})

test('freeing ρ leaves AR(1) on', () => {
  expect(optionRows({ fix: { rho: 0.5 } })[0].without).toEqual({ ar1: true })
})

test('a tie says what becomes of the q that were fixed within it', () => {
  const before = { fix: { q: [4, 5].map((age) => ({ survey: 'A', age, value: age })) } }
  const after = addTie(before, undefined, 4, ['A', 'B'])
  expect(after.fix.q).toEqual([{ survey: 'A', age: 4, value: 4 }])
  expect(describeRemoval(before, after)).toMatch(
    /^replaces .* age 5 = 5 with .* age 4 = 4 \(and the ages tied to it\)/,
  )
})

test('an age or a cohort that is left out takes only its own options', () => {
  const choices = { ...CHOICES, fix: { ...CHOICES.fix, size } }
  const lossOf = (omission) => describeRemoval(choices, addOmission(choices, omission, INDICES))
  expect(lossOf({ cohort: 1997 })).toBe('removes the fixed size of cohort 1997 = 100')
  expect(lossOf({ survey: 'A', age: [4, 5] })).toMatch(
    /^removes the fixed q of "A" at age 5 .* and the tied q from age 4 in "A"$/,
  )
  expect(lossOf({ survey: 'B', age: [3, 5] })).toBe('')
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
