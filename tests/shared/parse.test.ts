import { parseWith } from '@shared/parse'
import { byName, z } from '@shared/schema'
import { studyDesignSchema } from '@shared/settings/study'
import { expect, test } from 'vitest'

const generator = { kind: 'paper', tau: 0.1 }

test.each([
  [{ generator, replicats: 5 }, '"replicats" is not a known key.'],
  [{}, '"generator" is missing: it must be an object.'],
  [{ generator: { kind: 'paper' } }, '"generator.tau" is missing: it must be a number.'],
  [{ generator: { ...generator, tau: [0.1, -1] } }, '"generator.tau[1]" must be at least 0, but is -1.'],
  [{ generator: { ...generator, tau: [0.1, '2'] } }, '"generator.tau[1]" must be a number, but is "2".'],
  [{ generator: { ...generator, tau: [] } }, '"generator.tau" must not be empty.'],
  [{ generator: { ...generator, sigma: 0 } }, '"generator.sigma" must be above 0, but is 0.'],
  [{ generator: { ...generator, years: 2.5 } }, '"generator.years" must be a whole number, but is 2.5.'],
  [
    { generator, model: { anchor: 'last' } },
    '"model.anchor" must be "survivors" or "initial", but is "last".',
  ],
  [[], 'The value must be an object, but is a list.'],
])('explains %j', (value, cause) => {
  expect(() => parseWith(studyDesignSchema, value, 'design.json')).toThrow(`design.json: ${cause}`)
})

test('fills in defaults', () => {
  expect(parseWith(studyDesignSchema, { generator })).toMatchObject({
    replicates: 1000,
    generator: { years: 20 },
  })
})

test('a record by name keeps and checks every name', () => {
  const schema = z.object({ timing: byName(z.number()) })
  const parse = (json) => parseWith(schema, { timing: JSON.parse(json) }).timing
  expect(Object.entries(parse('{"__proto__": 0.5}'))).toEqual([['__proto__', 0.5]])
  expect(() => parse('{"__proto__": "May"}')).toThrow('"timing.__proto__" must be a number, but is "May".')
  expect(() => parse('null')).toThrow('it must be an object')
})
