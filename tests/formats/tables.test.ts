import { describe, expect, it } from 'vitest'
import {
  CATCH,
  CATCH_VALUES,
  catchOf,
  faultsOf,
  load,
  stockOf,
  SURVEY,
  valuesOf,
  warningsOf,
} from './support'

const LONG = `year,age,catch\n${CATCH_VALUES.map(([year, age, value]) => `${year},${age},${value ?? 'NA'}`).join('\n')}\n`
const NORDIC = CATCH.replaceAll(',', ';').replaceAll('.', ',')
const header = (text, table = CATCH) => table.replace(/.*/, text)
const eachLine = (table, change) => table.trim().split('\n').map(change).join('\n') + '\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

describe('a table, however it is saved', () => {
  it.each(
    Object.entries({
      'year by age': CATCH,
      long: LONG,
      'age by year': 'age,1990,1991,1992\n1,1200.5,1500,900.75\n2,340,0,410\n3,56.25,70,\n',
      'age by year from R':
        '"","X1990","X1991","X1992"\n"age1",1200.5,1500,900.75\n"age2",340,0,410\n"age3",56.25,70,NA\n',
      'years with thousands separators':
        ';1.990;1.991;1.992\n1;1.200,5;1.500;900,75\n2;340;0;410\n3;56,25;70;\n',
      'decimal commas': NORDIC,
      'a space after each comma': CATCH.replaceAll(',', ', '),
      'prefixed ages': header('Year,N_age1,N_age2,N_age3'),
      'age groups': header('År,1-gr,2-gr,3-gruppe'),
      'decimal commas and tabs': NORDIC.replaceAll(';', '\t'),
      'decimal commas and spaces': NORDIC.replaceAll(';', ' '),
      'quoted decimal commas': NORDIC.replace(/\d+,\d+/g, '"$&"').replaceAll(';', ','),
      'thousands points': NORDIC.replace('1200', '1.200').replace('1500', '1.500'),
      'thousands spaces': NORDIC.replace('1200', '1 200').replace('1500', '1\u00A0500'),
      'thousands spaces and tabs': CATCH.replaceAll(',', '\t')
        .replace('1200', '1 200')
        .replace('1500', '1 500'),
      'thousands commas': CATCH.replace('1200.5', '"1,200.5"').replace('1500', '"1,500"'),
      'aligned spaces':
        'Year       1    2      3\n1990  1200.5  340  56.25\n1991    1500    0     70\n1992  900.75  410\n',
      'no heading over row names': '1 2 3\n1990 1200.5 340 56.25\n1991 1500 0 70\n1992 900.75 410 NA\n',
      "R's write.table": eachLine(
        LONG,
        (line, at) => `${at > 0 ? `"${at}" ` : ''}${line.replaceAll(',', ' ')}`,
      ),
      'row numbers': eachLine(CATCH, (line, at) => `${at || ''},${line}`),
      'row numbers last': eachLine(LONG, (line, at) => `${line},${at || ''}`),
      'a byte-order mark': `\uFEFF${LONG}`,
      'UTF-16': utf16(`\uFEFF${header('År\t1\t2\t3', CATCH.replaceAll(',', '\t'))}`),
      'UTF-16 without a mark': utf16(LONG),
      'big-endian UTF-16': utf16(`\uFEFF${LONG}`).swap16(),
      'Windows-1252': Buffer.from(header('År,Alder,Fangst', LONG).replace('NA', '\x96'), 'latin1'),
      'old Mac line ends': CATCH.replaceAll('\n', '\r'),
      'a sep= line': `sep=;\r\n${NORDIC}`,
      'titles and notes': `Cod, 1990-1992; "final\nExported,2024\n\n${CATCH}\nSource: ICES, 2019\n1992 is preliminary, see notes\n`,
      'titles and notes around spaces': `Catch 1990 to 1992\n${CATCH.replaceAll(',', '  ')}1992 revised in 2019\n`,
      'empty rows and columns': `,,,,,\n${eachLine(CATCH, (line) => `,${line.replace(/,([^,]*)$/, ',,$1')},\n,,,,,`)}`,
      'an empty column after the years': eachLine(CATCH, (line) => line.replace(',', ',,')),
      'an empty column in a long table': eachLine(LONG, (line) => line.replaceAll(',', ',,')),
      'rows and columns in reverse':
        '3,2,1,YEAR\nNA,410,900.75,1992\n70,0,1500,1991\n56.25,340,1200.5,1990\n',
      'age headings': header('yr,age1,Age 2,AGE_3'),
      "R's headings": header('Year,X1,X2,X3.'),
      'an unknown corner': header('Рік,1,2,3'),
      'a header of two rows': header('Year,Age,,\n,1,2,3'),
      'units in the headings': header('Year,Age (years),Catch (thousands)', LONG),
      'a remark among the rows': CATCH.replaceAll(',', ' ').replace('1991', '# new from this year on\n1991'),
      'a header in a comment': `# ${LONG.replaceAll(',', ' ')}`,
      'units of "000"': header('year,1,2,3\nyr,000,000,000'),
      'units in the age headings': header('year,Age 1 (thousands),catch_2,3 (thousands)'),
      'a row of units': header('year,age,catch\n,years,1000s', LONG),
      totals: `${eachLine(CATCH, (line, at) => `${line},${at ? 9999 : 'Total'}`)}Total,3601.25,750,126.25,1\n`,
      'a subtotal of ages': eachLine(CATCH, (line, at) => `${line},${at ? 400 : '2+'}`),
      'a dash for missing': CATCH.replace('NA', '-'),
      'a point for missing': NORDIC.replace('NA', '.'),
      'a repeated row': `${CATCH}1991,1500,0,70\n`,
      'a repeated header': LONG.replace('1991,1', 'year,age,catch\n1991,1'),
      'a column of weights': eachLine(LONG, (line, at) => `${line},${at ? 0.5 : 'weight'}`),
    }),
  )('%s', async (_, content) => {
    expect(await catchOf(content)).toEqual(CATCH_VALUES)
  })

  it('keeps the place of each value, past a line break in quotes', async () => {
    const stock = await stockOf({ 'catch.csv': `"A title\non two lines"\n${CATCH}` })
    expect(stock.catch.cells[1]).toEqual({ year: 1990, age: 2, value: 340, line: 4, column: 3 })
  })

  it('places the values of aligned columns around a gap', async () => {
    const values = await catchOf('Year    1    2    3\n1990  100  200  300\n1991       210  310\n')
    expect(values.slice(3).map((cell) => cell[2])).toEqual([null, 210, 310])
  })

  it.each(['3+', 'X3.', '+gp', '3plus'])('marks %s as a plus group', async (label) => {
    expect((await stockOf({ 'catch.csv': header(`year,1,2,${label}`) })).catch.plusAge).toBe(3)
  })

  it("reads a printed table's plus group, however its values run", async () => {
    const values = await catchOf(
      'YEAR, 1990, 1991,\n\nAGE\n 1, 10, 11,\n +gp, 3, 4,\nTOTALNUM, 13, 15,\nTONSLAND, 1, 2,\n',
    )
    expect(values.join(' ')).toBe('1990,1,10 1990,2,3 1991,1,11 1991,2,4')
  })

  it('reads years counted from 1', async () => {
    expect((await catchOf(CATCH.replaceAll('199', '')))[3]).toEqual([1, 1, 1500])
  })

  it('reads cohorts, long or as a grid', async () => {
    for (const table of [
      'year,cohort,catch\n1990,1988,5\n1991,1988,4\n1991,1989,7\n',
      'year,1988,1989\n1990,5,\n1991,4,7\n',
      'cohort,1990,1991\n1988,5,4\n1989,-1,7\n',
    ]) {
      const stock = await stockOf({ 'catch.csv': table })
      expect([stock.catch.axis, valuesOf(stock.catch).join(' ')]).toEqual([
        'cohort',
        '1990,2,5 1991,2,7 1991,3,4',
      ])
    }
  })
})

it('takes no spaced row of whole numbers for a Lowestoft header', async () => {
  const rows = [
    '1990, 3058.5, 8.5',
    '1991, 3178.5, 9.5',
    '1992, 3299, 7.5',
    '1993, 3104, 8.5',
    '1994, 3.5, 2.5',
  ]
  expect((await catchOf(`year, 1, 2\n${rows.join('\n')}\n`))[4]).toEqual([1992, 1, 3299])
})

describe('surveys, mortality and covariates', () => {
  it('reads no row numbers as a covariate, and drops no column of percentages', async () => {
    const { covariates } = await stockOf({
      'catch.csv': CATCH,
      'covariates.csv': 'X,year,ice\n1,1990,4\n2,1991,6\n',
    })
    expect(covariates.series.map(({ name }) => name)).toEqual(['ice'])
    expect(await faultsOf({ 'catch.csv': CATCH, 'covariates.csv': 'year,ice,t\n1990,4%,1\n' })).toEqual([
      ['not-a-number', 2, 2],
    ])
  })

  it.each([
    ['covariate-code', 'covariates.csv', 'year,t\n1990,-99.9\n1991,-0.5\n'],
    ['effort-not-used', 'survey.csv', 'year,age,effort,index\n1990,1,10,5\n1991,1,20,6\n'],
    ['negative-value', 'survey.csv', SURVEY.replace('14', '-14').replace('12.5', '-9')],
    ['long-row', 'catch.csv', CATCH.replace('900.75,410,NA', '900,75,410,')],
  ])('warns of %s', async (code, name, content) => {
    expect(warningsOf(await load({ 'catch.csv': CATCH, [name]: content }))).toEqual([code])
  })

  it.each(
    Object.entries({
      long: 'survey,year,age,index\nB,1990,1,5\nA,1990,1,7\nB,1990,2,6\nA,1990,2,8\n',
      'names headed "index"': 'index,year,age,value\nB,1990,1,5\nB,1990,2,6\nA,1990,1,7\nA,1990,2,8\n',
      'year by age': 'Fleet,Year,1,2\nB,1990,5,6\nA,1990,7,8\n',
      'age by year': 'survey,age,1990\nB,1,5\nB,2,6\nA,1,7\nA,2,8\n',
      stacked: 'B\nyear,1,2\n1990,5,6\n\nA\nyear,1,2\n1990,7,8\n',
    }),
  )('many surveys in a file: %s', async (_, table) => {
    for (const choices of [{}, { parts: { 'surveys.csv': { role: 'survey' } } }]) {
      const { surveys } = await stockOf({ 'catch.csv': CATCH, 'surveys.csv': table }, choices)
      expect(surveys.map(({ name, cells }) => [name, ...cells.map(({ value }) => value)].join())).toEqual([
        'B,5,6',
        'A,7,8',
      ])
    }
  })

  it('keeps a timing that differs from the rest of its survey', async () => {
    const table = 'year,age,timing,index\n1992,1,0.5,3\n1990,1,0.25,5\n1991,1,0.25,4\n'
    const [survey] = (await stockOf({ 'catch.csv': CATCH, 'spring.csv': table })).surveys
    expect([survey.name, survey.timing, ...survey.cells.map(({ timing }) => timing)]).toEqual([
      'spring',
      0.25,
      undefined,
      undefined,
      0.5,
    ])
  })

  it.each(['1,2,3\n0.4,0.3,0.2\n', 'Age;1;2;3\nM;0,4;0,3;0,2\n', 'age,m\n1,0.4\n2,0.3\n3,0.2\n'])(
    'spreads one mortality for each age over the catch years: %j',
    async (table) => {
      const { mortality } = await stockOf({ 'catch.csv': CATCH, 'natmort.csv': table })
      expect(valuesOf(mortality)).toEqual(
        CATCH_VALUES.map(([year, age]) => [year, age, [0.4, 0.3, 0.2][age - 1]]),
      )
    },
  )

  it.each(['0,2', '\n0,2\r\n', ',2', '2,0e-1', 'M\n0,2', 'M 0,2', 'M = 0,2', 'M1: 0,2', 'M\t0,2', 'M,0.2'])(
    'reads %j as one mortality',
    async (text) => expect((await stockOf({ 'catch.csv': CATCH, 'm.csv': text })).mortality).toBe(0.2),
  )

  it('asks what a mortality of 1,234 is', async () => {
    const { problems } = await load({ 'catch.csv': CATCH, 'm.csv': '1,234' })
    expect(problems).toMatchObject([{ code: 'ambiguous-decimal' }])
  })

  it('spreads one mortality for each year over the catch ages', async () => {
    const { mortality } = await stockOf({
      'catch.csv': CATCH,
      'm.csv': 'year,m\n1990,0.1\n1991,0.2\n1992,0.3\n',
    })
    expect(valuesOf(mortality)[5]).toEqual([1991, 3, 0.2])
  })

  it('keeps -1 in a covariate, but not -999', async () => {
    const { covariates } = await stockOf({
      'catch.csv': CATCH,
      'covariates.csv': 'year,x1,x2\n1991,-1,2\n1990,-0.5,-999\n',
    })
    expect(covariates.series.map(({ name, values }) => [name, ...values.map(({ value }) => value)])).toEqual([
      ['x1', -0.5, -1],
      ['x2', null, 2],
    ])
  })
})

describe('an ambiguous table asks, and takes the answer', () => {
  it.each([
    ['year;1;2\n1990;1,234;567\n', 'decimal', { point: 1234, comma: 1.234 }],
    ['year;1;2\n1990;1.234;567\n', 'decimal', { point: 1.234, comma: 1234 }],
    ['year,1,2\n1990,"1,234",567\n', 'decimal', { point: 1234, comma: 1.234 }],
    ['year,age,catch,landings\n1990,1,5,4\n', 'valueColumn', { catch: 5, landings: 4 }],
    ['year,age,a,b\n1990,1,5,4\n', 'valueColumn', { a: 5, b: 4 }],
  ])('%j', async (table, key, firstValues) => {
    const [{ question, remedy, flag }, ...others] = (await load({ 'catch.csv': table })).problems
    expect(others).toEqual([])
    expect(question).toMatchObject({ part: 'catch.csv', key })
    expect(remedy).not.toContain('--')
    expect(flag).toBe(question.flag)
    expect(question.answers.map(({ value }) => value)).toEqual(Object.keys(firstValues))
    for (const [answer, value] of Object.entries(firstValues)) {
      expect((await catchOf(table, { parts: { 'catch.csv': { [key]: answer } } }))[0][2]).toBe(value)
    }
  })

  it('which way the years run', async () => {
    const table = ',1,2,3\n1,10,20,30\n2,40,50,60\n'
    expect(await faultsOf({ 'catch.csv': table })).toEqual([['ambiguous-layout', 1]])
    const second = async (layout) => (await catchOf(table, { parts: { 'catch.csv': { layout } } }))[1]
    expect([await second('years-down'), await second('years-across')]).toEqual([
      [1, 2, 20],
      [1, 2, 40],
    ])
  })

  it('but never reads years as ages', async () => {
    const outcome = await load({ 'catch.csv': CATCH }, { parts: { 'catch.csv': { layout: 'years-across' } } })
    expect([warningsOf(outcome), valuesOf(outcome.stock.catch)]).toEqual([
      ['layout-impossible'],
      CATCH_VALUES,
    ])
  })
})

describe('a broken table', () => {
  it.each([
    [
      'letters in numbers',
      CATCH.replace('340', '34O').replace('70', 'Inf'),
      [
        ['not-a-number', 2, 3],
        ['not-a-number', 3, 4],
      ],
    ],
    ['a letter in a year', CATCH.replace('1992', '199Z'), [['bad-label', 4, 1]]],
    ['a letter in the first year', CATCH.replace('1990', 'l990'), [['bad-label', 2, 1]]],
    ['a letter in an age', LONG.replace('1991,2', '1991,z'), [['bad-label', 6, 2]]],
    ['a bad heading', header('year,l,2,3'), [['bad-label', 1, 2]]],
    ['a lost heading', header('year,,2,3'), [['bad-label', 1, 2]]],
    ['a year given twice', `${CATCH}1991,1500,1,70\n`, [['duplicate-cell', 5, 3]]],
    ['one short row', CATCH.replace('340,', ''), [['short-row', 2, 4]]],
    ['a last row cut short', CATCH.slice(0, -6), [['truncated', 4, 4]]],
    ['an unquoted decimal comma', CATCH.replace('56.25', '56,25'), [['long-row', 2, 5]]],
    [
      'unquoted decimal commas throughout',
      'year,age,catch\n1990,1,5,5\n1990,2,4,5\n',
      [
        ['long-row', 2, 4],
        ['long-row', 3, 4],
      ],
    ],
    ['a gap among single spaces', 'year 1 2 3\n1990 5 4\n1991 6 5 4\n', [['short-row', 2, 4]]],
    ['two decimal marks', NORDIC.replace('56,25', '56.25'), [['mixed-decimal-marks', 2, 4]]],
    ['fleets', 'fleet,year,age,catch\nA,1990,1,5\nB,1990,1,5\n', [['split-table', 1, 1]]],
    ['no header', LONG.replace(/.*\n/, ''), [['no-table', 1]]],
    ['no rows', 'year,age,catch\n', [['no-rows', 1]]],
    ['nothing', ' \n', [['empty-file']]],
    ['binary', Uint8Array.from({ length: 999 }, (_, at) => (at * 37) % 256), [['binary-file']]],
    ['too many years', CATCH.replace('1992', '19920'), [['too-many-years', 4]]],
    ['too many ages', LONG.replace('1991,2', '1991,222'), [['too-many-ages', 6]]],
  ])('%s', async (_, content, faults) => {
    expect(await faultsOf({ 'catch.csv': content })).toEqual(faults)
  })

  it('has all its faults reported with those of the other files', async () => {
    const { problems } = await load({
      'catch.csv': CATCH.replace('340', 'x'),
      'survey.csv': SURVEY.replace('14', 'y'),
      'timing.csv': 'survey,timing\nsurvey,4\n',
      'm.csv': '',
    })
    expect(problems.map(({ place }) => place.file)).toEqual([
      'catch.csv',
      'survey.csv',
      'timing.csv',
      'm.csv',
    ])
    expect(problems.every(({ remedy }) => remedy)).toBe(true)
  })

  it('has its faults counted past the twentieth', async () => {
    const rows = Array.from({ length: 50 }, (_, at) => `${1950 + at},x1,2`)
    const { problems } = await load({ 'catch.csv': `year,1,2\n${rows.join('\n')}` })
    expect([problems.length, problems[20].cause]).toEqual([21, 'It has 30 more problems of the same kind.'])
  })
})
