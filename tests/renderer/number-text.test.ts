import { expect, test } from 'vitest'
import { confirmDecimals, parseNumber, readNumber, readNumbers } from '@shared/number-text'
import { ADVANCED_FIELDS, readFields } from '../../src-renderer/screens/plan/plan-text'

test.for([
  ['0,2', 0.2],
  ['0,125', 0.125],
  ['12,5', 12.5],
  ['1.500', 1.5],
  [' −1,5e-3 ', -0.0015],
  ['100 000', 100_000],
  ['100\u202f000,5', 100_000.5],
  ['1,000,000', 1e6],
  ['1,000.5', 1000.5],
  ['1.000,5', 1000.5],
  ...['', '0.5x', '0x10', '1,2,3', '1 2', '1,00,000', '1e999'].map((text) => [text, NaN]),
])('%j is the number %d', ([text, value]) => {
  expect(readNumber(text)).toEqual({ value })
})

test('one mark before three digits is never taken for the smaller number', () => {
  expect(readNumber('100,000').ambiguity).toContain('could be 100000 or 100')
  expect(readNumber('-1,250').ambiguity).toContain('could be -1250 or -1.25')
  expect(parseNumber('100,000')).toBeNaN()
  expect(readNumber('100,000', true)).toEqual({ value: 100_000 })
  expect(readNumber('100.000', true).ambiguity).toContain('could be 100000 or 100')
})

test.for([
  ['0.05, 0.1', false, [0.05, 0.1]],
  ['0,0.1,0.2', false, [0, 0.1, 0.2]],
  ['0,2', false, [0.2]],
  ['0, 2', false, [0, 2]],
  ['0,05, 0,1', false, [0.05, 0.1]],
  ['0,5; 1,5', false, [0.5, 1.5]],
  ['0.1 , 0.2,', false, [0.1, 0.2]],
  ['1e-2,0.1', false, [0.01, 0.1]],
  ['0.1, x', false, [0.1, NaN]],
  ['5,10,100', true, [5, 10, 100]],
  ['100,000', true, [100_000]],
  ['500, 1,000', true, [500, 1000]],
])('%j is a list', ([text, whole, value]) => {
  expect(readNumbers(text, whole)).toEqual({ value })
})

test.for([
  ['100,000', false],
  ['1,5', false],
  ['0,1,0,2', false],
  ['0.2 0,1', false],
  ['1,000.5', false],
  ['20,100', true],
  ['1 000', true],
  ['1.000', true],
])('the list %j is ambiguous', ([text, whole]) => {
  expect(readNumbers(text, whole).ambiguity).toContain('could be')
})

test('a list confirms its decimal commas, and nothing else', () => {
  expect(['0,2', '0.1,0.2', '0, 2'].map((text) => confirmDecimals(text))).toEqual([
    'Read as 0.2.',
    undefined,
    undefined,
  ])
})

test('a plan reads its counts and lists by the same rules', () => {
  const texts = { years: '5,10', surveys: '1', cv: '0,5', replicates: '10,000', seed: '1.000' }
  expect(readFields(ADVANCED_FIELDS, texts)).toEqual({
    values: { years: [5, 10], surveys: [1], cv: [0.5], replicates: 10_000 },
    errors: { seed: expect.stringContaining('could be 1000 or 1') },
  })
})
