import { anyNumber, numberWithin, positiveNumber } from '@main/hosts/cli/values'
import { expect, test } from 'vitest'

test.for([anyNumber, positiveNumber, numberWithin({ min: 0, max: 2000 })])(
  'a number on the command line takes a decimal comma, unless it is ambiguous (%#)',
  (parse) => {
    expect(['0,2', '0.2', ',2', '2e-1', '0,200'].map(parse)).toEqual(Array(5).fill(0.2))
    expect(parse('1.234')).toBe(1.234)
    expect(() => parse('1,234')).toThrow('could be 1234 or 1.234')
    for (const text of ['', '0,2,3', '0.2,3', '0x10'])
      expect(() => parse(text)).toThrow('It must be a number')
  },
)
