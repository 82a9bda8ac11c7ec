import { loadStock, readConfiguration, readPaths, readRawSheets } from '@main/formats'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { completeStructure } from '@shared/settings/state-space/defaults'
import { withAnswer } from '@shared/stock/loading'
import { describePlace, describeProblem } from '@shared/stock/messages'
import { placeOf } from '@shared/stock/stock'
import { summariseTable } from '@shared/stock/summary'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { rFile, rFiles } from './r-support'
import {
  CATCH,
  CATCH_VALUES,
  contentOf,
  load,
  rolesOf,
  stockOf,
  SURVEY,
  valuesOf,
  warningsOf,
} from './support'

const EXAMPLE = join(import.meta.dirname, '../../resources/examples/assessed-stock')
const numbersOf = (table) => table.cells.map(({ value }) => value)
const surveysOf = ({ surveys }) => surveys.map((survey) => [survey.name, survey.timing, numbersOf(survey)])
const choosing = (id, role = 'stock') => ({ parts: { [id]: { role } } })
const structureOf = (stock) => ({ ...readSamConfiguration(stock.configurations[0], stock), file: undefined })

describe('tables', () => {
  test.for([
    ...['gzip-2', 'gzip-3', 'bzip2', 'xz', 'plain', 'ascii'].map((stem) => `${stem}.RData`),
    ...['stock', 'ascii-hex', 'native'].map((stem) => `${stem}.rds`),
  ])('%s gives the same stock, past its code and pointers', async (name) => {
    const stock = await stockOf(rFiles(name))
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
    expect(surveysOf(stock)).toEqual([
      ['Vår α', 0.25, [12.5, 3, 14, null]],
      ['Høst tokt', 0.75, [7, 2, 8, 0.1]],
    ])
    expect(numbersOf(stock.mortality).slice(3, 6)).toEqual([0.4, 0.3, 0.2])
    expect(numbersOf(stock.biology.maturity).slice(3, 6)).toEqual([0, 0.5, 1])
  })

  test('the format is told from the content, and an ASCII save may have Windows line ends', async () => {
    const windows = rFile('ascii.RData').toString('latin1').replaceAll('\n', '\r\n')
    expect((await stockOf({ '.RData': rFile('flr.RData') })).name).toBe('Invented dab')
    for (const content of [rFile('xz.RData'), windows])
      expect(valuesOf((await stockOf({ 'saved.dat': content })).catch)).toEqual(CATCH_VALUES)
  })

  test('one object takes its role from its file, beside other formats', async () => {
    const stock = await stockOf({ ...rFiles('cn.rds'), 'survey.csv': SURVEY })
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
  })

  test('surveys from read.ices keep their timings and names, and their weights are named', async () => {
    const outcome = await load(rFiles('read-ices.RData'))
    expect(surveysOf(outcome.stock)).toEqual([
      ['Spring', 0.25, [120.05, 34, 150, 0]],
      ['Eggs', 0, [5, 6, 7]],
    ])
    expect(outcome.stock.surveys[1].biomass).toBe(true)
    expect(warningsOf(outcome)).toContain('unsupported-data')
    expect((await stockOf(rFiles('latin1.RData'))).surveys[0].name).toBe('Høst tokt')
  })

  test('a file without data says what it has', async () => {
    const { problems } = await load(rFiles('no-data.RData'))
    expect(problems[0].cause).toContain('clutter (list), endless')
  })
})

describe('FLR', () => {
  const odd = (name) => load(rFiles('flr-odd.RData'), choosing(`flr-odd.RData#odd$${name}`))

  test('a stock and its indices are read, and its copy and peels set aside', async () => {
    const outcome = await load(rFiles('flr.RData'))
    const { stock } = outcome
    expect(rolesOf(outcome)).toEqual({
      'flr.RData#dab': 'stock',
      'flr.RData#copy': 'ignore',
      'flr.RData#tuning': 'survey',
      'flr.RData#retro$peel': 'ignore',
    })
    expect(stock).toMatchObject({ name: 'Invented dab', plusGroup: 'oldest' })
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
    expect(completeStructure({}, stock).meanFAges).toEqual([2, 3])
    expect(numbersOf(stock.biology.stockWeight).slice(0, 3)).toEqual([2, 3, 4])
    expect(surveysOf(stock)).toEqual([
      ['Trawl', 0.75, [9, 4, 8, 3, 7, 5]],
      ['Fleet', 0.75, [5, 10, 20]],
      ['LPUE', 0.75, [50, 60, 70]],
    ])
    expect(stock.surveys.map(({ plusAge, biomass }) => [plusAge, biomass])).toEqual([
      [2, false],
      [null, false],
      [null, true],
    ])
    expect(describePlace(placeOf(stock.catch, stock.catch.cells[5]))).toBe(
      'flr.RData, dab@catch.n, year 1991, age 3',
    )
  })

  test('files may be given their roles', async () => {
    const parts = { 'flr.RData': { role: 'catch' }, 'indices.rds': { role: 'survey' } }
    const stock = await stockOf(rFiles('flr.RData', 'indices.rds'), { parts, onlyChosen: true })
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
    expect(stock.surveys.map(({ source }) => source.file)).toEqual(Array(3).fill('indices.rds'))
  })

  test('units are summed, with weights averaged by catch, and what differs among them is named', async () => {
    const { stock, notices } = await odd('sexes')
    expect(numbersOf(stock.catch)).toEqual(Array(9).fill(40))
    expect(numbersOf(stock.biology.catchWeight)).toEqual(Array(9).fill(2))
    expect(stock.mortality).toBeNull()
    expect(stock.unreadable.map(({ table }) => table)).toEqual(['stockWeight'])
    expect(notices.map(({ message }) => message).join()).toMatch(/mortality is not read.*2 units/)
  })

  test('seasons are summed, and iterations are read only if they are alike', async () => {
    expect(numbersOf((await odd('seasons')).stock.mortality)).toEqual(Array(9).fill(0.25))
    expect(valuesOf((await odd('alike')).stock.catch)).toEqual(CATCH_VALUES)
    expect((await odd('iters')).problems.map(describeProblem).join()).toContain('2 iterations, which differ')
  })

  test('an empty catch is the landings and discards, and no plus group is none', async () => {
    const outcome = await odd('parts')
    expect(numbersOf(outcome.stock.catch)).toEqual([9, 7, 7, 9, 7, 7, 9, 7, 7])
    expect(outcome.stock.plusGroup).toBe('none')
    expect(warningsOf(outcome)).toContain('plus-group-in-range')
  })

  test('a bad value is named by its slot, year and age, shown there, and can be corrected', async () => {
    const [problem] = (await odd('infinite')).problems
    expect(describeProblem(problem)).toMatch(/^flr-odd.RData, odd\$infinite@catch.n, year 1991, age 3: "Inf"/)
    const { file, sheet, line, column } = problem.place
    const sheets = await readRawSheets({ name: file, bytes: rFile(file) })
    expect(sheets.find((each) => each.sheet === sheet).rows[line - 1][column - 1]).toBe('Inf')
    const corrections = [{ file, sheet, line, column, text: '6' }]
    const stock = await stockOf(rFiles(file), { ...choosing(`${file}#odd$infinite`), corrections })
    expect(numbersOf(stock.catch)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9])
  })

  test('several stocks, or lists of surveys, are a question', async () => {
    expect((await load(rFiles('flr-odd.RData'))).problems[0].question.answers.length).toBeGreaterThan(1)
    const files = rFiles('flr-two-lists.RData')
    const [{ part, value }] = (await load(files)).problems[0].question.answers
    expect(surveysOf(await stockOf(files, choosing(part, value)))).toEqual([
      ['Acoustic (area N)', 0.75, [1, 5, 2]],
      ['Acoustic (area S)', 0.75, [9, 3, 4]],
    ])
  })
})

describe('SAM', () => {
  test.for([['sam-fit.RData'], ['sam-data.rds', 'sam-conf.rds']])(
    '%s is the stock that it was made from',
    async (names) => {
      const { stock: original } = await loadStock(await readPaths([EXAMPLE]), {})
      const stock = await stockOf(rFiles(...names))
      const dataOf = (whole) =>
        contentOf(
          JSON.parse(
            JSON.stringify(whole, (key, value) =>
              ['rObject', 'configurations', 'savedFit'].includes(key) ? undefined : value,
            ),
          ),
        )
      expect(dataOf(stock)).toEqual(dataOf(original))
      expect(structureOf(stock)).toEqual(structureOf(original))
    },
  )

  test('its results are kept only while the data are its own', async () => {
    const files = rFiles('sam-fit.RData')
    const { savedFit } = await stockOf(files, { name: 'Renamed' })
    expect(savedFit.logLik).toBe(-123.5)
    expect(savedFit.ssb[0]).toEqual({ year: 1985, value: expect.closeTo(20000) })
    const place = { file: 'sam-fit.RData', sheet: 'fit$data$natMor', line: 2, column: 2 }
    for (const choices of [
      { edits: [{ table: 'catch', year: 1990, age: 2, value: 1 }] },
      { corrections: [{ ...place, text: '0.9' }] },
      { mortality: 0.3 },
      { timing: { 'Spring trawl': 0.3 } },
      { leaveOut: ['Egg survey'] },
      { plusGroup: 'none' },
    ])
      expect((await stockOf(files, choices)).savedFit).toBeUndefined()
  })

  test('a fit may be named as its own configuration, or give only that', async () => {
    const stock = await stockOf(rFiles('sam-fit.RData'), choosing('sam-fit.RData', 'configuration'))
    expect(stock.savedFit).toBeDefined()
    expect(stock.configurations).toHaveLength(1)
    const alone = await readConfiguration({ name: 'fit.RData', bytes: rFile('sam-fit.RData') })
    expect(alone.text).toBe(stock.configurations[0].text)
    await expect(readConfiguration({ name: 'a.rds', bytes: rFile('cn.rds') })).rejects.toThrow(
      'no SAM configuration',
    )
  })

  test('weights and tags are named as unsupported keys are', async () => {
    const stock = await stockOf(rFiles('sam-tags.rds'))
    const [configuration] = stock.configurations
    expect(() => readSamConfiguration(configuration, stock)).toThrow(
      /\$weight .*"Spring trawl"[^]*tag recaptures/,
    )
    expect(readSamConfiguration(configuration, stock, true).ignored).toHaveLength(2)
  })

  test('catch fleets are summed, with weights averaged by catch', async () => {
    const stock = await stockOf(rFiles('sam-fleets.rds'))
    expect(numbersOf(stock.catch)).toEqual([4802, 1360, 225, 6000, null, 280, 900.75, 410, null])
    expect(numbersOf(stock.biology.catchWeight).slice(0, 3)).toEqual([4, 4, 4])
  })
})

test('an R file beside a stock’s own files changes nothing', async () => {
  const plain = { 'cod/catch.csv': CATCH.replace('1500', '1600'), 'cod/survey.csv': SURVEY }
  for (const name of [
    'flr.RData',
    'sam-fit.RData',
    'stock.rds',
    'indices.rds',
    'sam-conf.rds',
    'bomb-bzip2.rds',
  ])
    expect(await stockOf({ ...plain, [`cod/${name}`]: rFile(name) }), name).toEqual(await stockOf(plain))
})

test('a chosen R file is used whole, and takes nothing from another stock’s', async () => {
  const files = { 'wg/fit.RData': rFile('sam-fit.RData'), 'wg/dab.RData': rFile('flr.RData') }
  const alone = await stockOf({ 'wg/fit.RData': files['wg/fit.RData'] })
  const plain = { 'wg/catch.csv': CATCH, 'wg/survey.csv': SURVEY, 'wg/model.cfg': '$minAge\n1\n' }
  for (const others of [{}, plain])
    expect(await stockOf({ ...files, ...others }, choosing('wg/fit.RData'))).toEqual(alone)
  const bare = { 'wg/odd.RData': rFile('flr-odd.RData'), 'wg/dab.RData': files['wg/dab.RData'] }
  expect((await stockOf(bare, choosing('wg/odd.RData#odd$alike'))).surveys).toEqual([])
})

test('a real FLR workspace gives the sums that R does', async (context) => {
  needRealData(context)
  const { stock } = await loadStock(await readPaths([join(realDataFolder, 'r/turbot-flr.RData')]), {})
  expect([stock.catch, ...stock.surveys].map((table) => summariseTable(table).sum)).toEqual(
    [85382.2167, 2495.2234, 81.58325, 1652.59672].map((sum) => expect.closeTo(sum, 3)),
  )
})

describe('an array by fleet', () => {
  const SUM = [10, 40, 70, 80, 200, 320, 60, 120, 180]

  test('is offered for summing, with its weights averaged by catch', async () => {
    const files = rFiles('fleet-array.RData')
    const [{ cause, question }] = (await load(files)).problems
    expect(cause).toBe('The catch is split into "Trawl" and "Nets".')
    const outcome = await load(files, withAnswer({}, question, question.answers[0]))
    const { catch: catches, biology, surveys } = outcome.stock
    expect([numbersOf(catches), catches.plusAge, surveys]).toEqual([SUM, 3, []])
    expect(numbersOf(biology.catchWeight)).toEqual([1, 1, 1, 4, 4, 4, 3, 3, 3])
    expect(warningsOf(outcome)).toEqual(['fleet-ranges-differ'])
  })

  test('may have its dimensions in any order', async () => {
    const stock = await stockOf(
      { 'x.rds': rFile('fleet-array.rds') },
      { parts: { 'x.rds': { role: 'catch', fleets: 'sum' } } },
    )
    expect(numbersOf(stock.catch)).toEqual(SUM)
  })
})

test('what a SAM fit mapped, and our settings cannot say, is named', async () => {
  const outcome = await load(rFiles('sam-maps.RData'), choosing('sam-maps.RData#maps$unusable'))
  expect(warningsOf(outcome)).toEqual(['unsupported-data'])
  expect(() => structureOf(outcome.stock)).toThrow('$map asks for 2 fixed values of logN')
})

describe('labels', () => {
  test('are found in a time series, and in what tapply gives', async () => {
    const stock = await stockOf(rFiles('series.RData'))
    expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
    expect(numbersOf(stock.mortality).slice(0, 3)).toEqual([0.4, 0.3, 0.2])
  })

  test('are asked for where an object that is named as data lacks them', async () => {
    const files = rFiles('unlabelled.RData')
    const unreadIn = ({ notices }) =>
      notices.filter(({ code }) => code === 'table-unreadable').map(({ place }) => place.sheet)
    const outcome = await load(files)
    expect([valuesOf(outcome.stock.catch), unreadIn(outcome)]).toEqual([CATCH_VALUES, ['m', 'survey']])
    expect(unreadIn(await load(files, { mortality: 0.2 }))).toEqual(['survey'])
    expect(valuesOf((await stockOf(files, choosing('unlabelled.RData', 'catch'))).catch)).toEqual(
      CATCH_VALUES,
    )
    const { problems } = await load(rFiles('unlabelled-catch.RData'))
    expect(problems.map(describeProblem)).toEqual([
      expect.stringMatching(/, catch: It is not a table with years/),
    ])
  })
})
