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

test.each([
  ['its own name', 'survey,timing\nspring,0.3\n'],
  ['its new name', 'survey,timing\nVår,0.3\n'],
])('a renamed survey keeps the timing that a table gives under %s', async (_, timings) => {
  const outcome = await load({ ...FILES, 'timing.csv': timings }, named('Vår'))
  expect([outcome.stock.surveys[0].timing, warningsOf(outcome)]).toEqual([0.3, []])
})

test('"N" in a corner is a model\'s result only if nothing names the table', async () => {
  const [catches, survey] = [CATCH, SURVEY].map((table) => table.replace('year', 'N'))
  const outcome = await load({ 'catch.tsv': catches, 'survey.tsv': survey, 'x.tsv': catches })
  expect(outcome.parts.map(({ role }) => role)).toEqual(['catch', 'survey', 'ignore'])
  expect(warningsOf(outcome)).toEqual([])
})

test.each([
  ['SPRING,1990,2', [['spring', 3]], ['survey-spellings']],
  ['spring.,1990,2', [['spring', 3]], ['survey-spellings']],
  [
    'SPRING,1990,1',
    [
      ['spring', 2],
      ['SPRING', 1],
    ],
    [],
  ],
])('the row %s joins its survey unless it would give a cell twice', async (row, surveys, warnings) => {
  const table = `survey,year,age,index\nspring,1990,1,5\n${row},6\nspring,1991,1,7\n`
  const outcome = await load({ 'catch.csv': CATCH, 'survey.csv': table })
  expect(outcome.stock.surveys.map(({ name, cells }) => [name, cells.length])).toEqual(surveys)
  expect(warningsOf(outcome)).toEqual(warnings)
})
