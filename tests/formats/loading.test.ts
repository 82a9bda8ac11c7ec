import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { readPaths, readRawSheets } from '@main/formats'
import { LIMITS } from '@shared/stock/limits'
import { describe, expect, it, onTestFinished } from 'vitest'
import {
  ASAP,
  CATCH,
  faultsOf,
  load,
  matrix,
  rolesOf,
  stockOf,
  SURVEY,
  toFiles,
  TUNING,
  valuesOf,
  warningsOf,
} from './support'

const PNG = Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 3, 4])
const grid = (years, ages, value) =>
  [
    ['year', ...Array.from({ length: ages }, (_, age) => age + 1)],
    ...Array.from({ length: years }, (_, year) => [
      2020 - year,
      ...Array.from({ length: ages }, (_, age) => value(2020 - year, age + 1)),
    ]),
  ].join('\n')

describe('roles', () => {
  it('drops no survey in silence for a word in its name', async () => {
    const outcome = await load({ 'fangst.csv': CATCH, 'tokt vår.csv': SURVEY, 'survey_SE.csv': SURVEY })
    expect(outcome.stock.surveys.map(({ name }) => name)).toEqual(['tokt vår'])
    expect(warningsOf(outcome)).toEqual(['table-set-aside'])
  })

  it('says why a file named as the catch is not used', async () => {
    const { problems } = await load({
      'a.csv': SURVEY.replace('year', 'weight'),
      'catch.csv': 'year,I,II\n1990,5,4\n',
    })
    expect(problems[0].cause).toContain('catch.csv is set aside. It has years but no ages.')
  })

  it('sets aside what does not matter, and applies timings', async () => {
    const aside = [
      'wcatch.csv',
      'maturity.csv',
      'landings.csv',
      'datage.csv',
      'catage_fit.csv',
      'survey_cv.csv',
      'README.md',
      '._catage.csv',
    ]
    const outcome = await load({
      ...Object.fromEntries(aside.map((name) => [`cod/${name}`, CATCH])),
      'cod/maturity.csv': '1,2,3\n0,0.5,1\n',
      'cod/catch.csv': 'Year,Catch\n1990,5000\n1991,6000\n',
      'cod/survey.png': PNG,
      'cod/.DS_Store': PNG,
      'cod/catage.csv': CATCH,
      'cod/survey_sw.csv': SURVEY,
      'cod/smh.csv': SURVEY.replace('14', '15'),
      'cod/surveytime.csv': 'sw,smh\n0,0.5\n0.25,0.75\n',
    })
    const used = Object.entries(rolesOf(outcome)).filter(([, role]) => role !== 'ignore')
    expect(used.join(' ')).toBe(
      'cod/wcatch.csv,catch-weights cod/maturity.csv,maturity cod/catage.csv,catch cod/survey_sw.csv,survey cod/smh.csv,survey cod/surveytime.csv,timing',
    )
    expect(outcome.stock.surveys.map(({ name, timing }) => [name, timing])).toEqual([
      ['survey_sw', 0.125],
      ['smh', 0.625],
    ])
    expect([outcome.stock.name, warningsOf(outcome)]).toEqual(['cod', []])
  })

  it.each([
    'survey,timing\nspring,0.3\n',
    'Fleet;Start;End\nSPRING;0,2;0,4\n',
    'spring\n0.3\n',
    'spring\t0.3\n',
    ',spring\nstart,0.2\nend,0.4\n',
  ])('reads timings from %j', async (table) => {
    const { surveys } = await stockOf({ 'catch.csv': CATCH, 'spring.csv': SURVEY, 'timing.csv': table })
    expect(surveys[0].timing).toBeCloseTo(0.3, 12)
  })

  it('asks between two catches, and takes either answer', async () => {
    const files = { 'catch_a.csv': CATCH, 'catch_b.csv': CATCH.replace('340', '34') }
    const [{ question }] = (await load(files)).problems
    const answered = question.answers
      .slice(0, 2)
      .map(({ part, value }) => stockOf(files, { parts: { [part]: { role: value } } }))
    expect((await Promise.all(answered)).map((stock) => stock.catch.source.file)).toEqual([
      'catch_a.csv',
      'catch_b.csv',
    ])
  })

  it('says when a role is a guess, or a table is left unused', async () => {
    expect(warningsOf(await load({ 'pasted.tsv': CATCH }))).toEqual(['role-guessed'])
    expect(warningsOf(await load({ 'catch.csv': CATCH, 'survey.csv': SURVEY, 'x.csv': CATCH }))).toEqual([
      'table-set-aside',
    ])
    expect(await faultsOf({ 'x.csv': CATCH, 'y.csv': SURVEY })).toEqual([['ambiguous-role']])
  })

  it('never counts a survey twice', async () => {
    const files = { 'catch.csv': CATCH, 'a.dat': TUNING }
    expect((await stockOf({ ...files, 'b.dat': TUNING })).surveys).toHaveLength(2)
    expect(await faultsOf({ ...files, 'b.dat': TUNING.replace('125', '126') })).toEqual([['ambiguous-role']])
  })

  it('stops for a damaged survey, a file in the wrong role, or no catch', async () => {
    expect(await faultsOf({ 'catch.csv': CATCH, 'survey.csv': PNG })).toEqual([['binary-file']])
    expect(await faultsOf({ 't.dat': TUNING }, { parts: { 't.dat': { role: 'catch' } } })).toEqual([
      ['wrong-role'],
    ])
    expect(await faultsOf({ 't.dat': TUNING })).toEqual([['no-catch']])
    expect(await faultsOf({})).toEqual([['no-catch']])
  })
})

it.each([
  ['cod/data/cn.dat', 'Herring', 'cod'],
  ['saithe.dat', 'Herring', 'saithe'],
  ['cn.dat', 'Fjord Herring catch-at-age - catch.n (units : thousands)', 'Fjord Herring'],
  ['CANUM.TXT', 'Catch at age (thousands); Fjord cod [plus group: none]', 'Fjord cod'],
  ['cn.dat', 'Total catch in numbers', 'Stock 1990-1992'],
])('a stock from %s, titled "%s", is named %s', async (file, title, name) => {
  expect((await stockOf({ [file]: matrix(title, 2) })).name).toBe(name)
})

describe("the user's choices", () => {
  const files = { 'catch.csv': CATCH, 'survey.csv': SURVEY, 'nm.dat': matrix('M', 5, '0.2\n', 3) }

  it('set the name, timing, plus group and mortality', async () => {
    const parts = { 'survey.csv': { surveyName: '__proto__' } }
    const choices = {
      name: 'Cod',
      parts,
      timing: JSON.parse('{"__proto__": 0.5}'),
      plusGroup: 'none',
      mortality: 0.3,
    }
    expect(await stockOf(files, choices)).toMatchObject({
      name: 'Cod',
      plusGroup: 'none',
      mortality: 0.3,
      surveys: [{ name: '__proto__', timing: 0.5 }],
    })
    expect(await faultsOf(files, { timing: { spring: 0.5, survey: 2 } })).toEqual([
      ['unknown-survey'],
      ['timing-out-of-range'],
    ])
  })

  it('leave a survey out', async () => {
    expect((await stockOf(files, { leaveOut: ['survey'] })).surveys[0].leftOut).toBe('left out by choice')
  })

  it('edit values after reading', async () => {
    const edits = [
      { table: 'catch', year: 1990, age: 1, value: null },
      { table: 'mortality', year: 1991, age: 1, value: 0.5 },
      { table: 'survey', survey: 'survey', year: 1989, age: 2, value: 9 },
    ]
    const stock = await stockOf(files, { edits })
    expect(stock.catch.cells[0]).toEqual({ year: 1990, age: 1, value: null, line: 2, column: 2 })
    expect(stock.mortality.cells.map(({ value }) => value).slice(2, 5)).toEqual([0.2, 0.5, 0.2])
    expect(valuesOf(stock.surveys[0])[0]).toEqual([1989, 2, 9])
    expect((await load(files, { edits })).notices[0].message).toContain(
      '3 values edited by hand: no value in 1990 at age 1, where catch.csv gives 1200.5; ',
    )
    expect(await faultsOf(files, { edits: [{ ...edits[2], survey: 'gone' }] })).toEqual([['unknown-table']])
  })

  it.each([
    ['semicolons', `sep=;\nTitle\n${CATCH.replaceAll(',', ';').replaceAll('.', ',')}`, '340'],
    ['spaces', CATCH.replaceAll(',', '   '), '340'],
    ['Lowestoft', matrix('Cod', 2), '340'],
    ['ASAP3', ASAP, '21'],
  ])('correct a flagged field in %s', async (_, text, number) => {
    const broken = { 'catch.dat': text.replace(number, 'x?') }
    const [{ place }] = (await load(broken)).problems
    const [raw] = await readRawSheets(toFiles(broken)[0])
    expect(raw.rows[place.line - 1][place.column - 1]).toBe('x?')
    const stock = await stockOf(broken, { corrections: [{ ...place, text: '7.5' }] })
    expect(stock.catch.cells.find(({ value, written }) => (written ?? value) === 7.5)).toMatchObject({
      line: place.line,
      column: place.column,
    })
  })
})

describe('suspect data', () => {
  const numbers = (year, age) => (1000 + (year % 7) * 100) / age
  const catches = grid(20, 6, numbers)
  const survey = grid(10, 6, (year, age) => numbers(year, age) / 50)

  it.each([
    [{}, []],
    [
      { 'catch.csv': grid(20, 6, (year, age) => numbers(year, age) * (year > 2010 ? 1000 : 1)) },
      ['unit-jump'],
    ],
    [{ 'catch.csv': survey, 'survey.csv': catches }, ['swapped-roles']],
    [{ 'survey.csv': grid(10, 6, (_, age) => age * age) }, ['survey-like-biomass']],
    [{ 'catch.csv': catches.replace(/2010,.*\n/, '') }, ['year-gap']],
    [{ 'm.csv': grid(20, 6, () => 20) }, ['mortality-high']],
  ])('case %#', async (changed, warnings) => {
    expect(warningsOf(await load({ 'catch.csv': catches, 'survey.csv': survey, ...changed }))).toEqual(
      warnings,
    )
  })

  it.each([
    [50, ['mortality-high']],
    [0.5, []],
  ])('judges a mortality of %d given as one number', async (mortality, warnings) => {
    expect(warningsOf(await load({ 'catch.csv': catches, 'survey.csv': survey }, { mortality }))).toEqual(
      warnings,
    )
  })

  it('doubts roles given against the names', async () => {
    const parts = { 'catch.csv': { role: 'survey' }, 'survey.csv': { role: 'catch' } }
    expect(warningsOf(await load({ 'catch.csv': CATCH, 'survey.csv': SURVEY }, { parts }))).toContain(
      'swapped-roles',
    )
  })
})

describe('limits', () => {
  it('refuses too many bytes, lines, files and surveys', async () => {
    const many = (count, make) => Array.from({ length: count + 1 }, (_, at) => make(at))
    expect(await faultsOf({ 'catch.csv': new Uint8Array(LIMITS.fileBytes + 1) })).toEqual([
      ['file-too-large'],
    ])
    expect(await faultsOf({ 'catch.csv': '1\n'.repeat(LIMITS.lines + 1) })).toEqual([['too-many-lines']])
    expect(await faultsOf(Object.fromEntries(many(LIMITS.folderFiles, (at) => [at, ''])))).toEqual([
      ['too-many-files'],
    ])
    const surveys = `survey,year,age,index\n${many(LIMITS.surveys, (at) => `s${at},1990,1,5`).join('\n')}`
    expect(await faultsOf({ 'catch.csv': CATCH, 's.csv': surveys })).toEqual([['too-many-surveys']])
  })
})

describe('readPaths', () => {
  function folderWith(files) {
    const root = mkdtempSync(join(tmpdir(), 'taufit-paths-'))
    onTestFinished(() => rmSync(root, { recursive: true }))
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true })
      writeFileSync(join(root, name), typeof content === 'string' ? content : '')
      if (typeof content === 'number') truncateSync(join(root, name), content)
    }
    return async (...paths) =>
      (await readPaths(paths.map((path) => join(root, path)))).map(({ name }) => name)
  }

  it('names files by as little of their path as tells them apart', async () => {
    const namesOf = folderWith({
      'a/s.csv': '',
      'b/s.csv': '',
      'b/in/c.csv': '',
      'b/.git/x': '',
      'b/big.pdf': LIMITS.fileBytes + 1,
    })
    expect(await namesOf('a/s.csv', 'b/s.csv', 'b/in/c.csv')).toEqual(['a/s.csv', 'b/s.csv', 'c.csv'])
    expect(await namesOf('b')).toEqual(['b/big.pdf', 'b/in/c.csv', 'b/s.csv'])
  })

  it('brings the files that an index lists, in any case, but none from above its folder', async () => {
    const namesOf = folderWith({
      'a/i.dat': 'Cod\n1\nCN.DAT\n../up.dat\ntun\\t.dat\n',
      'a/cn.dat': '',
      'a/tun/t.dat': '',
      'a/x.dat': '',
      'up.dat': '',
    })
    expect(await namesOf('a/i.dat')).toEqual(['i.dat', 'cn.dat', 'tun/t.dat'])
  })

  it('reports every path that it cannot take', async () => {
    const error = await folderWith({ 'big.csv': LIMITS.fileBytes + 1 })('big.csv', 'absent.csv').catch(
      (thrown) => thrown,
    )
    expect(error.problems.map(({ code }) => code)).toEqual(['file-too-large', 'unreadable-path'])
  })
})
