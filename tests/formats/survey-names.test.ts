import { loadStock, writeLowestoft } from '@main/formats'
import { expect, test } from 'vitest'
import { CATCH, load, stockOf, SURVEY, warningsOf } from './support'

const named = (surveyName) => ({ parts: { 'survey_spring.csv': { surveyName } } })
const FILES = { 'catch.csv': CATCH, 'survey_spring.csv': SURVEY }

test.each(['3Ps spring', '2019', '1 2', 'Østersøen', '_a', '(old)', '=A1', '#1', '"a"', 'NA 5', 'Survey 1'])(
  'a Lowestoft export starts the name %s with a letter, and reads back',
  async (name) => {
    const files = writeLowestoft(await stockOf(FILES, named(name)))
    const lines = new TextDecoder().decode(files[1].bytes).split('\n').slice(2)
    // This is how SAM finds the fleets.
    expect(lines.filter((line) => /^[a-z#]/i.test(line))).toEqual([expect.stringMatching(/^Survey /)])
    expect((await loadStock(files, {})).stock.surveys[0].name).toBe(name)
  },
)
