import { describe, expect, it } from 'vitest'
import {
  CATCH_ROWS,
  CATCH_VALUES,
  faultsOf,
  load,
  matrix,
  rolesOf,
  stockOf,
  TUNING,
  valuesOf,
  warningsOf,
} from './support'

const CN = matrix('Catch', 2)
const surveysOf = async (tuning) =>
  (await stockOf({ 'cn.dat': CN, 'fleets.txt': tuning })).surveys.map(
    ({ name, timing, cells }) => `${name} ${timing}: ${cells.map(({ value }) => value ?? 'NA').join(' ')}`,
  )

describe('a Lowestoft matrix', () => {
  it.each(
    Object.entries({
      plain: CN,
      'no title': matrix('', 2),
      'a title of numbers': matrix('1990 1992', 2),
      'remarks in the header': 'Cod\n1 2 sex, type\n1990 1992 years\n1 3 # ages\n1 format\n' + CATCH_ROWS,
      'comments, notes and Ctrl-Z': `${matrix('Cod', 2, CATCH_ROWS.replaceAll('\n', ' # 19\n\n'))}2016 revised 2014, new data\n\x1a`,
      'surplus columns': matrix('Cod', 2, CATCH_ROWS.replaceAll('\n', ' 9 9\n')),
      'folded rows': matrix('Cod', 2, '1200.5 340\n56.25\n1500 0\n70\n900.75 410\nNA\n'),
      'years before the rows': matrix(
        'Cod',
        2,
        '1990 1200.5 340 56.25\n1991 1500 0 70\n1992 900.75 410 NA\n',
      ),
      commas: CN.replaceAll(' ', ',').replaceAll('\n', ',,\r\n'),
      'decimal commas': CN.replaceAll('.', ','),
      'semicolons and decimal commas': CN.replaceAll(' ', ';').replaceAll('.', ','),
      'commas with and without spaces': CN.replaceAll(' ', ', ').replace('0, 70', '0,70'),
      'commas in the rows alone': matrix('Cod', 2, CATCH_ROWS.replaceAll(' ', ', ')),
      'no-break spaces in thousands': CN.replace('1200', '1\u00A0200').replace('1500', '1\u202F500'),
      'no-break spaces between fields': CN.replaceAll(' ', '\u00A0'),
      "Fortran's exponent": CN.replace('1500', '1.5D+03'),
    }),
  )('%s', async (_, content) => {
    expect(valuesOf((await stockOf({ 'cod.dat': content })).catch)).toEqual(CATCH_VALUES)
  })

  it.each([
    [2, '.4 .3 .2 .2\n', 0.3],
    [3, '.12\n', 0.12],
    [5, '0.1\n0.2\n0.3\n', 0.3],
    [5, '0.1 0.2 0.3\n', 0.3],
  ])('expands mortality in format %i', async (format, rows, value) => {
    const { mortality } = await stockOf({ 'cn.dat': CN, 'x.dat': matrix('Cod', 5, rows, format) })
    expect([mortality.cells.length, valuesOf(mortality)[7]]).toEqual([9, [1992, 2, value]])
  })

  it.each([
    ['a letter', CN.replace('340', '3A0'), [['not-a-number', 6, 2]]],
    ['a lost value', CN.replace('1500 ', ''), [['short-row', 7, 3]]],
    ['a lost row', CN.replace('1500 0 70\n', ''), [['truncated', 7]]],
    ['a letter in the years', CN.replace('1992', '199Z'), [['bad-header', 3, 2]]],
    ['spaces in thousands', CN.replaceAll(' ', '\t').replace('1500', '1 500'), [['split-number', 7, 1]]],
    ['a mistyped year', matrix('Cod', 2, '1990 1 2 3\n1981 1 2 3\n1992 1 2 3\n'), [['bad-label', 7, 1]]],
    ['other years', matrix('Cod', 2, '1991 1 2 3\n1992 1 2 3\n1993 1 2 3\n'), [['bad-label', 6, 1]]],
    ['format 4', matrix('Cod', 2, CATCH_ROWS, 4), [['bad-header', 5, 1]]],
    ['half a header', 'Cod\n1 2\n1990 1992\n', [['truncated', 3]]],
    ['a billion years', matrix('Cod', 2, '1\n', 3).replace('1992', '1000000000'), [['too-many-years', 3]]],
  ])('refuses %s', async (_, content, faults) => {
    expect(await faultsOf({ 'cn.dat': content })).toEqual(faults)
  })

  it('warns of a row under format 3, and of years in place of effort', async () => {
    const tuning = TUNING.replace('10 125', '1990 125').replace('10 140', '1991 140')
    const outcome = await load({
      'cn.dat': CN,
      'nm.dat': matrix('M', 5, '.4 .3 .2', 3),
      'survey.dat': tuning,
    })
    expect(warningsOf(outcome)).toEqual(['surplus-columns', 'effort-is-year'])
  })

  it('warns of a row too many, and of one long row', async () => {
    const outcome = await load({ 'cn.dat': `${CN.replace('1500', '1 500')}1 2 3\n` })
    expect(warningsOf(outcome)).toEqual(['surplus-rows', 'surplus-columns'])
  })
})

describe('a tuning file', () => {
  it.each(
    Object.entries({
      plain: TUNING,
      'a wrong count of fleets': TUNING.replace('102', '666'),
      'too few fleets counted': TUNING.replace('102', '101'),
      'blank lines and comments': TUNING.replace('Autumn', '\n# the second\n\nAutumn').replace(
        '45',
        '45 # 1991',
      ),
      'a name in a comment': TUNING.replace('Autumn', '# Autumn'),
      'a row too many': TUNING.replace('Autumn', '10 1 1\nAutumn'),
      'notes at the end': `${TUNING}\nRevised in 2019\n`,
      commas: TUNING.replace(/(?<=\d) /g, ','),
    }),
  )('%s', async (_, content) => {
    expect(await surveysOf(content)).toEqual(['Spring 0.25: 12.5 3 14 4.5', 'Autumn survey 0.75: 7 8'])
  })

  it('never divides a code for missing by another', async () => {
    const [spring] = await surveysOf(TUNING.replace('10 125 30', '-1 -1 30').replace('140', '-9'))
    expect(spring).toBe('Spring 0.25: -1 NA -9 4.5')
  })

  it('marks an index of biomass, and tells namesakes apart', async () => {
    const { surveys } = await stockOf({
      'cn.dat': CN,
      't.dat': TUNING.replace('2 2\n', '-1 -1\n').replace('Autumn survey', 'Spring'),
    })
    expect(surveys.map(({ name, biomass }) => [name, biomass])).toEqual([
      ['Spring', false],
      ['Spring (2)', true],
    ])
  })

  it.each([
    ['a lost row', TUNING.replace('10 140 45\n', ''), [['truncated', 7]]],
    ['a cut in a header', TUNING.slice(0, TUNING.indexOf('1 1 0.75')), [['truncated', 9]]],
    ['a letter in the years', TUNING.replace('1991 1992', '199l 1992'), [['bad-header', 10, 1]]],
    ['a letter in the timing', TUNING.replace('0.75 0.75', '0.75 O.75'), [['not-a-number', 11, 4]]],
    ['a timing past 1', TUNING.replace('0.3', '3'), [['timing-out-of-range', 5, 4]]],
  ])('refuses %s', async (_, content, faults) => {
    expect(await faultsOf({ 'cn.dat': CN, 'survey.dat': content })).toEqual(faults)
  })

  it("lets the user's timing replace a bad one", async () => {
    const { surveys } = await stockOf(
      { 'cn.dat': CN, 't.dat': TUNING.replace('0.3', '3') },
      { timing: { Spring: 0.4 } },
    )
    expect(surveys[0].timing).toBe(0.4)
  })
})

describe('a folder of Lowestoft files', () => {
  it('goes by names where every type code is 2', async () => {
    const names = ['cn', 'cw', 'dw', 'lf', 'lw', 'mo', 'nm', 'pf', 'pm', 'sw']
    const roles = rolesOf(
      await load(Object.fromEntries(names.map((name) => [`${name}.dat`, matrix('Cod', 2)]))),
    )
    expect(Object.entries(roles).filter(([, role]) => role !== 'ignore')).toEqual([
      ['cn.dat', 'catch'],
      ['cw.dat', 'catch-weights'],
      ['mo.dat', 'maturity'],
      ['nm.dat', 'mortality'],
      ['pf.dat', 'f-before-spawning'],
      ['pm.dat', 'm-before-spawning'],
      ['sw.dat', 'stock-weights'],
    ])
  })

  it('goes by type codes where every title is the same', async () => {
    const files = Object.fromEntries(
      [2, 3, 4, 5, 6].map((code) => [`f${code}.txt`, matrix('Cod catch data', code)]),
    )
    expect(Object.values(rolesOf(await load(files)))).toEqual([
      'catch',
      'catch-weights',
      'stock-weights',
      'mortality',
      'maturity',
    ])
  })

  const index = (...names) => `Cod\n1\n${names.join('\n')}\n`

  it('takes the total catch that an index lists before its landings, and says so', async () => {
    const outcome = await load({
      'i.dat': index('****', 'C:\\VPA\\A.DAT', 'b.dat'),
      'a.dat': matrix('Cod', 2),
      'b.dat': matrix('Cod', 25),
      'unlisted.dat': matrix('Cod', 25),
    })
    expect(outcome.stock.catch.source.file).toBe('b.dat')
    expect(outcome.notices.find(({ code }) => code === 'total-catch-used').message).toContain('a.dat')
  })

  it.each(['0', '12', '0.5'])('does not take a covariate that starts at %s for an index', async (first) => {
    const later = Array.from({ length: 9 }, (_, k) => `${1991 + k},${k}.5\n`).join('')
    const stock = await stockOf({ 'cn.dat': CN, 'covariates.csv': `year,warmth\n1990,${first}\n${later}` })
    expect(stock.covariates.series[0].values).toHaveLength(10)
  })

  it('needs the mortality that an index lists, but not the weights', async () => {
    const files = { 'i.dat': index('la.dat', 'cn.dat', 'cw.dat', 'sw.dat', 'x.dat'), 'cn.dat': CN }
    expect(await faultsOf(files)).toEqual([['listed-file-missing', 7, 1]])
    expect((await stockOf(files, { mortality: 0.2 })).mortality).toBe(0.2)
  })
})
