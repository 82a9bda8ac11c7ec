import { loadStock, writeLongCsv, writeLowestoft } from '@main/formats'
import { withAnswer } from '@shared/stock/loading'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import {
  A,
  added,
  B,
  cn,
  grid,
  index,
  inFolder,
  nm,
  numbersOf,
  scaled,
  set,
  tuning,
  under,
  usedIn,
} from './folder-support'
import { rFile, rFiles } from './r-support'
import { load, stockOf, toFiles, warningsOf } from './support'

const REST = { 'nm.dat': nm(), 'survey.dat': tuning() }
const SET = ['cn.dat', 'nm.dat', 'survey.dat']
const SERIES = { ...REST, 'cn_00001.dat': cn(A), 'cn_00002.dat': cn(B) }
const catchIn = async (files) => numbersOf((await inFolder(files)).stock.catch)
const warningsIn = async (files) => warningsOf(await inFolder(files))
const answersTo = async (files) =>
  (await inFolder(files)).problems[0].question.answers.map(({ label }) => label)

describe('fleets', () => {
  test.for(['cn_00002.txt', 'new_cn_00002.dat'])(
    '%s is not summed with the fleet that it copies',
    async (name) => {
      expect(await catchIn({ ...SERIES, [name]: cn(B) })).toEqual(added(A, B).flat())
    },
  )

  test("a total for the years before SAM's series joins it, and one for some of its years does not", async () => {
    const total = (year, row) => `year,1,2,3\n${year},${row.join()}\n`
    const sum = added(A, B)
    expect(await catchIn({ ...SERIES, 'cn_sum.csv': total(1989, [7, 8, 9]) })).toEqual([
      7,
      8,
      9,
      ...sum.flat(),
    ])
    const short = cn(sum.slice(0, 2)).replace('1992', '1991')
    expect(await catchIn({ ...SERIES, 'cn.dat': short })).toEqual(sum.flat())
  })

  test('a name or format never drops other fish unsaid', async () => {
    expect((await answersTo({ ...REST, 'cn_trawl.dat': cn(B), 'cn_nets.csv': grid(A) }))[0]).toMatch(/^Sum/)
    expect(await warningsIn({ ...REST, 'catch.csv': grid(A), 'catch_sport.csv': grid(B) })).toContain(
      'catch-left-out',
    )
  })

  test('folders that share their surveys may be summed', async () => {
    expect((await answersTo({ ...REST, 'trawl/cn.dat': cn(A), 'nets/cn.dat': cn(B) })).at(-1)).toMatch(/^Sum/)
  })

  test('the total is used, though each area has a survey', async () => {
    const files = {
      'cn.dat': cn(added(A, B)),
      'cn_north.dat': cn(A),
      'cn_south.dat': cn(B),
      'survey_north.csv': grid(A),
      'survey_south.csv': grid(B),
    }
    expect(await usedIn(files)).toEqual(['cn.dat', 'survey_north.csv', 'survey_south.csv'])
  })

  test('one fleet in shares is named', async () => {
    const shares = [
      [50, 30, 20],
      [60, 30, 10],
      [40, 35, 25],
    ]
    expect(await warningsIn({ ...SERIES, 'cn_00002.dat': cn(shares) })).toContain('catch-as-shares')
  })
})

describe('copies and other stocks', () => {
  test.for(['survey_v2', 'survey (1)', 'survey_2019', 'index_hat', 'survey_effort'])(
    '%s is no second survey',
    async (name) => {
      const files = { 'catch.csv': grid(A), 'survey.csv': grid(B), [`${name}.csv`]: grid(scaled(A, 2)) }
      expect(await usedIn(files)).toEqual(['catch.csv', 'survey.csv'])
    },
  )

  test.for(['name', 'fleet'])(
    'a column headed %s gives surveys only to a stock without any',
    async (heading) => {
      const table = `${heading},year,age,value\nA,1990,1,5\nA,1990,2,3\nA,1991,1,6\nA,1991,2,2\n`
      expect(await usedIn({ ...set(), 'tab.csv': table })).toEqual(SET)
      expect(await usedIn({ 'cn.dat': cn(), 'tab.csv': table })).toEqual(['cn.dat', 'tab.csv'])
    },
  )

  test('several faulty tables do not refuse a stock that has a tuning file', async () => {
    const table = 'year,age,value\n1990,1,5\n1990,1,3\n1991,1,6\n1991,1,2\n'
    expect(await usedIn({ ...set(), 'survey_boot1.csv': table, 'survey_boot2.csv': table })).toEqual(SET)
  })

  test('a variant with later years is named', async () => {
    const files = { ...REST, 'catch.csv': grid(A), 'catch_new.csv': grid([...A, B[0]]) }
    expect(await warningsIn(files)).toContain('later-years-set-aside')
  })

  test.for([
    { 'cn.dat': cn(), 'survey.dat': tuning(), 'nm_old.dat': nm() },
    { 'cn.dat': cn(), 'survey.dat': tuning(), 'high/nm.dat': nm() },
    { ...set(), 'cpue.csv': grid(B) },
  ])('a table that may not belong is named: %#', async (files) => {
    expect(await warningsIn(files)).toContain('table-doubted')
    expect(await warningsIn(set())).not.toContain('table-doubted')
  })

  test('an index says which catch and surveys are used, unless it is itself old', async () => {
    const files = { ...set(), 'cn_orig.dat': cn(B) }
    const listing = index('cn_orig.dat', 'nm.dat', 'survey.dat')
    expect(await usedIn({ ...files, 'index.txt': listing, 'cpue.csv': grid(B) })).toEqual([
      'cn_orig.dat',
      'index.txt',
      'nm.dat',
      'survey.dat',
    ])
    expect(await usedIn({ ...files, 'index_old.txt': listing })).toEqual(SET)
  })

  test('all stocks are offered, however short their names or few their files', async () => {
    const other = under('GM_', { 'cn.dat': cn(B), 'survey.dat': tuning(7) })
    expect((await answersTo({ ...set('GB_'), ...other })).slice(0, 2)).toEqual(['gb', 'gm'])
  })

  test("another stock's remains do not join", async () => {
    expect(await usedIn({ ...set('cod_'), 'had_cn.dat': cn(B), 'had_nm.dat': nm(0.4) })).toEqual(
      SET.map((name) => `cod_${name}`),
    )
    const files = { 'cod/cn.dat': cn(), 'cod/survey.dat': tuning(), ...under('had/', REST) }
    expect(await usedIn(files)).toEqual(['cod/cn.dat', 'cod/survey.dat'])
  })

  test('a stored stock keeps a mortality that was guessed in a subfolder', async () => {
    const files = toFiles(
      under('wg/', {
        'cn.dat': cn(),
        'survey.dat': tuning(),
        'x/tab.csv': grid(A.map(() => [0.3, 0.3, 0.3])),
      }),
    )
    const earlier = Object.entries({
      'cn.dat': 'catch',
      'survey.dat': 'survey',
      'x/tab.csv': 'mortality',
    }).map(([name, role]) => ({ id: `wg/${name}`, role }))
    expect((await loadStock(files, {})).stock.mortality).toBeNull()
    expect(numbersOf((await loadStock(files, {}, earlier)).stock.mortality)).toEqual(Array(9).fill(0.3))
  })
})

describe("R's files", () => {
  const idsOf = ({ parts }) =>
    parts
      .filter(({ role }) => role !== 'ignore')
      .map(({ object }) => object)
      .sort()

  test('old copies and lists of results are set aside', async () => {
    expect(idsOf(await load(rFiles('results.RData')))).toEqual(['catch', 'survey'])
  })

  test('a catch brings only the tables of its own list', async () => {
    const parts = { 'two-lists.RData#cod$catch': { role: 'catch' } }
    expect(idsOf(await load(rFiles('two-lists.RData'), { parts }))).toEqual(['cod$catch', 'cod$survey'])
  })

  test('a mortality may lie beside text files', async () => {
    const { stock } = await inFolder({ 'cn.dat': cn(), 'survey.dat': tuning(), 'M.rds': rFile('M.rds') })
    expect(stock.mortality).toBe(0.3)
  })

  test.for([writeLongCsv, writeLowestoft])('the ages of mean F are exported: %#', async (write) => {
    const stock = { ...(await stockOf(set())), meanFAges: [2, 3] }
    expect((await loadStock(write(stock), {})).stock.meanFAges).toEqual([2, 3])
  })
})

test('one mortality may have titles above it, but may not end a note or a table', async () => {
  const read = async (text) => (await load({ 'cn.dat': cn(), 'M.csv': text })).stock?.mortality
  expect(await read('Cod in 4\nNatural mortality, all ages\n\nM,0.2\n')).toBe(0.2)
  expect(await read('It was changed in\n2004\n')).toBeUndefined()
  expect(await read('high,0.3\nM,0.2\n')).toBeUndefined()
})

describe('a fleet that would lose', () => {
  const zipped = (name, text) => zipSync({ [name]: new TextEncoder().encode(text) })

  test.for([
    ['by its type code', { 'cn_A.dat': cn(A).replace('1 2\n', '1 25\n'), 'cn_B.dat': cn(B) }],
    ['as landings', { 'catch_trawl.csv': grid(A), 'landings_gillnet.csv': grid(B) }],
    ['in an archive', { 'cn_A.dat': cn(A), 'B.zip': zipped('cn_B.dat', cn(B)) }],
    [
      'for having an index of its own',
      { 'cn_north.dat': cn(A), 'cn_south.dat': cn(B), 'cpue_north.csv': grid(B) },
    ],
  ])('%s is offered for summing', async ([, catches]) => {
    const files = { ...REST, ...catches }
    const [{ question }] = (await inFolder(files)).problems
    const sum = question.answers.find(({ label }) => label.startsWith('Sum'))
    const { stock } = await inFolder(files, withAnswer({}, question, sum))
    expect(numbersOf(stock.catch)).toEqual(added(A, B).flat())
  })

  test.for([
    ['to a standard name', { 'cn.dat': cn(A), 'cn_recreational.dat': cn(B) }, 'catch-left-out'],
    [
      'to an index',
      { 'cn_A.dat': cn(A), 'cn_B.dat': cn(B), 'index.txt': index('****', 'cn_A.dat', 'nm.dat') },
      'catch-left-out',
    ],
    ['to the top level', { 'cn_Norway.dat': cn(A), 'Russia/cn.dat': cn(B) }, 'catch-left-out'],
    ['as standard errors', { 'cn_NW.dat': cn(A), 'cn_SE.dat': cn(B) }, 'table-set-aside'],
  ])('%s is named', async ([, catches, code]) => {
    const outcome = await inFolder({ ...REST, ...catches })
    expect([numbersOf(outcome.stock.catch), warningsOf(outcome)]).toEqual([A.flat(), [code]])
  })
})

describe('beside a stock in CSV', () => {
  const TABLES = { 'catch.csv': grid(A), 'survey.csv': grid(B) }
  const RATES = grid(A.map((row) => row.map(() => 0.5)))
  const OTHER = grid(added(A, B))
  const doubtsIn = async (files) =>
    (await inFolder(files)).notices
      .filter(({ code }) => code === 'table-doubted')
      .map(({ place }) => place.file)

  test.for([
    ...['lower', 'upper_95', 'stderr', 'sample_size', 'smoothed'].map((word) => `survey_${word}.csv`),
    ...['draft', 'preliminary', 'retro1', 'DO_NOT_USE'].map((word) => `survey_${word}.csv`),
    ...['survey - Kopie.csv', 'survey.csv.orig'],
  ])('%s is no second survey', async (name) => {
    expect(await usedIn({ ...TABLES, [name]: OTHER })).toEqual(['catch.csv', 'survey.csv'])
  })

  test.for(['F_mortality.csv', 'mortality_Z.csv', 'discard_mortality.csv'])(
    '%s is not natural mortality',
    async (name) => {
      expect(await usedIn({ ...TABLES, [name]: RATES })).toEqual(['catch.csv', 'survey.csv'])
    },
  )

  test.for(['catch_tonnes.csv', 'catch_forecast.csv'])('%s is not the catch in numbers', async (name) => {
    const files = { 'landings.csv': grid(A), 'survey.csv': grid(B), [name]: OTHER }
    expect(await catchIn(files)).toEqual(A.flat())
  })

  test('a table that may be a version of a survey, or of another stock, is used with a warning', async () => {
    expect(await doubtsIn({ ...TABLES, 'survey_JH.csv': OTHER })).toEqual(['wg/survey_JH.csv'])
    const files = { ...under('cod_', TABLES), 'haddock_survey.csv': OTHER, 'haddock_M.csv': RATES }
    expect(await doubtsIn(files)).toEqual(['wg/haddock_survey.csv', 'wg/haddock_M.csv'])
  })

  test('tables that look alike as mortality, and an emptied index, are named', async () => {
    const { stock, notices } = await inFolder({
      ...TABLES,
      'M1.csv': RATES,
      'M2.csv': RATES.replaceAll('0.5', '0.3'),
    })
    expect(stock.mortality).toBeNull()
    expect(notices.map(({ message }) => message).join()).toContain('wg/M1.csv and wg/M2.csv look like it')
    expect(await warningsIn({ ...set(), 'index.txt': '' })).toEqual(['file-set-aside'])
  })
})
