import { loadStock, readPaths } from '@main/formats'
import { chosenStructure } from '@shared/settings/state-space/settings'
import { filesToRead } from '@shared/stock/folder-files'
import { LIMITS } from '@shared/stock/limits'
import { withAnswer } from '@shared/stock/loading'
import { zipSync } from 'fflate'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { encoded, testService } from '../support/service'
import {
  A,
  B,
  cn,
  grid,
  index,
  inFolder,
  nm,
  scaled,
  set,
  tuning,
  under,
  usedIn,
  weights,
} from './folder-support'
import { ASAP, contentOf, load, matrix, SURVEY, toFiles, warningsOf } from './support'

const BINARY = Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 3, 4])
const RESULTS = 'Year,Index,Age,logObs,Pred\n1990,1,1,6.6,6.7\n1990,1,2,5.9,6.0\n1990,2,1,4.6,4.7\n'
const SET = Object.keys(set())
const namesOf = (files) => Object.keys(files).sort()
const configuration = (flag) => `# Saved\n$minAge\n1\n$maxAge\n3\n$corFlag\n${flag}\n`

describe('beside a whole set', () => {
  it.each(
    Object.entries({
      results: { 'tab.csv': RESULTS, 'run1/tab.csv': RESULTS, 'fits/x.csv': grid(B) },
      notes: {
        'todo.txt': 'To do: take index month 0 as the start of the year, with a notice.\nCheck this.\n',
      },
      documents: {
        'survey.pdf': BINARY,
        'catch.docx': BINARY,
        'catch.R': grid(B),
        'run.log': 'x',
        '__MACOSX/cn.dat': BINARY,
      },
      'files that cannot be opened': {
        'catch.xls': BINARY,
        'VPA.dat': 'MODEL\n1 2 3\n',
        'fit.RData': BINARY,
        'old.zip': BINARY,
      },
      'an older set': set('last_year/', 2),
      'a set in any subfolder': set('2019/', 2),
      'single tables in subfolders': {
        'extra/cn.dat': cn(B),
        'alt/survey.dat': tuning(7),
        'x/nm.dat': 'broken',
      },
      variants: {
        'cn_old.dat': cn(B),
        'cn2.dat': cn(scaled(A, 1.01)),
        'nm_high.dat': nm(0.4),
        'survey_2019.dat': tuning(7),
      },
      'a damaged variant': { 'cn (1).dat': cn().slice(0, 60), 'survey_v2.dat': tuning('x'), 'nm_b.dat': '' },
      'a variant set': { 'cn_trial.dat': cn(B), 'survey_trial.dat': tuning(7), 'nm_trial.dat': nm(0.3) },
      'copies under other names': { 'canum.dat': cn(), 'natmor.dat': nm() },
      "the tuning file's sources": { 'surveys/acoustic.csv': SURVEY, 'surveys/ibts.csv': 'year,1\n1990,x\n' },
      'ASAP3 files': { 'cod.dat': ASAP, 'ASAP/run.dat': ASAP },
      exports: { 'catch.csv': grid(B), 'mortality.csv': '1,2,3\n0.3,0.2,0.2\n' },
      'an index of other files': { 'index.txt': index('a.txt', 'b.txt', 'c.txt', 'd.txt', 'e.txt') },
    }),
  )('%s are set aside, with one notice', async (_, extra) => {
    const outcome = await inFolder({ ...extra, ...set() })
    expect(outcome.problems).toEqual([])
    expect(contentOf(outcome.stock)).toEqual(contentOf((await inFolder(set())).stock))
    expect(outcome.notices.map(({ code }) => code)).toEqual(['files-set-aside'])
  })

  it('a table that only looks like a survey is set aside with a warning', async () => {
    const outcome = await inFolder({ ...set(), 'cpue_per_haul.csv': 'year,age,cpue\n1990,1,5\n1990,1,6\n' })
    expect([outcome.stock.surveys.length, warningsOf(outcome)]).toEqual([2, ['file-set-aside']])
  })

  it('the user may overrule it', async () => {
    const files = { ...set(), ...set('old/', 2), 'cn_v2.dat': cn(B), 'survey_v2.dat': tuning(7) }
    const using = (id, role) => usedIn(files, { parts: { [`wg/${id}`]: { role } } })
    expect(await using('cn_v2.dat', 'catch')).toEqual(['cn_v2.dat', 'nm.dat', 'survey.dat'])
    expect(await using('survey_v2.dat', 'survey')).toEqual(['cn.dat', 'nm.dat', 'survey_v2.dat'])
    expect(await using('old/cn.dat', 'catch')).toEqual(namesOf(set('old/')))
    expect(await using('old/nm.dat', 'mortality')).toEqual(['cn.dat', 'old/nm.dat', 'survey.dat'])
    const asap = await usedIn({ ...set(), 'cod.dat': ASAP }, { parts: { 'wg/cod.dat': { role: 'stock' } } })
    expect(asap).toEqual(['cod.dat'])
  })
})

describe('the best stock', () => {
  const taf = (prefix) =>
    under(prefix, { 'catage.csv': grid(), 'natmort.csv': '1,2,3\n0.3,0.2,0.2\n', 'survey_a.csv': SURVEY })
  it.each([
    [
      'a TAF repository',
      taf('data/'),
      {
        ...set('bootstrap/data/'),
        ...set('bootstrap/initial/data/'),
        ...taf('report/'),
        'output/natage.csv': grid(B),
        'data/catage_full.csv': grid(scaled(A, 1.01)),
        'data.R': 'x',
      },
    ],
    [
      'one with only its first data whole',
      set('boot/data/'),
      { 'data/latage.csv': grid(B), 'data/survey_a.csv': SURVEY, ...set('boot/initial/data/') },
    ],
    [
      'stockassessment.org',
      { ...set('data/'), 'conf/model.cfg': configuration(0) },
      {
        ...set('baserun/', 2),
        'run/model.cfg': configuration(1),
        'res/tab1.csv': RESULTS,
        'src/datascript.R': 'x',
      },
    ],
    [
      'a folder for each table',
      { 'catch/cn.dat': cn(), 'surveys/a.dat': tuning(), 'other/nm.dat': nm() },
      { 'old/nm.dat': nm(0.3) },
    ],
    [
      'more surveys in a folder of them',
      { 'catch.csv': grid(), 'survey.csv': grid(B), 'surveys/acoustic.csv': SURVEY },
      {},
    ],
    [
      'surveys that are named alike',
      { 'catch.csv': grid(), 'survey.csv': SURVEY, 'survey_autumn.csv': grid(B) },
      { 'survey_old.csv': grid(B) },
    ],
    [
      'two indexes',
      {
        'index.txt': index('a.txt', 'natmor.txt', 'fleet_b.txt'),
        'a.txt': cn(),
        'natmor.txt': nm(),
        'fleet_b.txt': tuning(),
      },
      { 'index_raw.txt': index('canum.txt', 'natmor.txt'), 'canum.txt': cn(B), 'fleet.txt': tuning(7) },
    ],
    [
      'an index above its files',
      { 'i.txt': index('in/x.txt', 'in/nm.dat'), 'in/x.txt': cn(), 'in/nm.dat': nm(), 'in/t.dat': tuning() },
      {},
    ],
    [
      'prefixed names',
      { ...set('COD_'), 'COD_cw.dat': weights(1) },
      { 'COD_cn_noDK.dat': cn(B), 'COD_cw_raw.dat': weights(2), 'COD_ASAP.dat': ASAP },
    ],
    [
      'an index for the catch and one for the landings',
      { 'ic.dat': index('cn.dat', 'sw_c.dat'), 'sw_c.dat': weights(1), ...set() },
      { 'il.dat': index('ln.dat', 'sw_l.dat'), 'ln.dat': cn(B), 'sw_l.dat': weights(2) },
    ],
    ['identical folders', set('a/'), set('b/')],
    [
      'ASAP3 with its peels',
      { 'run.dat': ASAP },
      { 'run_001.dat': ASAP.replace('10 20', '9 20'), 'catch_results.csv': grid() },
    ],
  ])('is found in %s', async (_, wanted, rest) => {
    expect(await usedIn({ ...rest, ...wanted })).toEqual(namesOf(wanted))
  })

  it('is in doubt if the top level has a catch but no survey', async () => {
    const { problems } = await inFolder({ 'cn.dat': cn(), ...set('2019/', 2) })
    expect(problems[0].question.answers.map(({ parts }) => parts)).toEqual([
      ['wg/cn.dat'],
      ['wg/2019/cn.dat'],
    ])
  })

  it('gets a warning if its only catch is an old one', async () => {
    const outcome = await inFolder({ 'survey.dat': tuning(), 'old/cn.dat': cn() })
    expect(warningsOf(outcome)).toEqual(['catch-from-subfolder'])
  })

  it('gets no warning for listed files that no model uses', async () => {
    const outcome = await inFolder({
      ...set(),
      'index.txt': index('cn.dat', 'nm.dat', 'f.txt', 'n.txt', 'caton.txt'),
    })
    expect(outcome.notices).toEqual([])
  })
})

describe('a faulty file that the stock needs refuses it, though there is an old copy', () => {
  const text = { 'canum.txt': cn(), 'natmor.txt': nm(), 'fleet.txt': tuning() }
  const copies = { 'canum_2019.txt': cn(B), 'natmor_2019.txt': nm(), 'fleet_2019.txt': tuning(7) }
  const damages = [
    () => '',
    () => BINARY,
    () => 'To come\n',
    (good) => good.replace(/0\.2\n$|600|125/, '6OO\n'),
  ]
  it.each([...SET, ...Object.keys(text)])('%s', async (name) => {
    const good = SET.includes(name) ? set() : text
    const olds = SET.includes(name)
      ? [set('old/', 2), { [name.replace('.', '_old.')]: set('', 2)[name] }]
      : [copies, under('old/', text)]
    for (const old of olds) {
      for (const damage of damages) {
        const { problems } = await inFolder({ ...old, ...good, [name]: damage(good[name]) })
        expect([...new Set(problems.map(({ place }) => place?.file))], String(damage)).toEqual([`wg/${name}`])
      }
    }
  })

  it('as does one that is too large to read, or that an index lists and is gone', async () => {
    const files = toFiles(under('wg/', { ...set(), ...set('old/', 2) }))
    files[0] = { name: 'wg/cn.dat', bytes: new Uint8Array(), unreadSize: LIMITS.fileBytes + 1 }
    expect((await loadStock(files, {})).problems.map(({ code }) => code)).toEqual(['file-too-large'])
    const gone = {
      'i.txt': index('canum.txt', 'nm.dat'),
      'canum_old.txt': cn(),
      'nm.dat': nm(),
      'survey.dat': tuning(),
    }
    expect((await inFolder(gone)).problems.map(({ code }) => code)).toEqual(['listed-file-missing'])
  })
})

describe('a real choice', () => {
  async function answersTo(files) {
    const { problems } = await inFolder(files)
    expect(problems).toHaveLength(1)
    const [{ question }] = problems
    const used = await Promise.all(
      question.answers.map((one) => usedIn(files, withAnswer({}, question, one))),
    )
    return { answers: question.answers, used }
  }

  it('between tuning files is asked once, and shows how they differ', async () => {
    const { answers, used } = await answersTo({
      'cn.dat': cn(),
      'a.dat': tuning(10),
      'b.dat': tuning(20),
      'c.dat': tuning(30),
    })
    expect(used.map((ids) => ids.join())).toEqual([
      'a.dat,cn.dat',
      'b.dat,cn.dat',
      'c.dat,cn.dat',
      'a.dat,b.dat,c.dat,cn.dat',
    ])
    expect(answers[1].detail).toContain('Spring 1990–1991, total 23.50')
  })

  it('between mortalities shows their means', async () => {
    const { answers, used } = await answersTo({
      'cn.dat': cn(),
      'nm_low.dat': nm(0.1),
      'nm_high.dat': nm(0.4),
    })
    expect(answers.map(({ detail }) => detail.slice(0, 10))).toEqual(['mean 0.100', 'mean 0.400'])
    expect(used[1]).toEqual(['cn.dat', 'nm_high.dat'])
  })

  it('between stocks in folders offers them all', async () => {
    const stocks = [set('cod/'), set('haddock/data/', 2), { 'plaice/run.dat': ASAP }]
    const { answers, used } = await answersTo(
      Object.assign({ 'summary/tab.csv': RESULTS }, set('cod/old/', 3), ...stocks),
    )
    expect(answers.map(({ stock }) => stock.folder).sort()).toEqual(['wg/cod', 'wg/haddock', 'wg/plaice'])
    expect(used.toSorted()).toEqual(stocks.map(namesOf))
    expect(answers[0]).toMatchObject({
      label: 'cod',
      detail: '1990–1992, ages 1–3, total catch 2930, 2 surveys',
    })
  })

  it('between stocks in one folder keeps their files apart', async () => {
    const stocks = [
      { ...set('cod'), 'codcw.dat': weights(1) },
      { ...set('had', 2), 'hadsurvey.dat': tuning(7).replace('Spring', 'Summer') },
    ]
    const { answers, used } = await answersTo(Object.assign({}, ...stocks))
    expect(answers.map(({ stock }) => stock?.name)).toEqual(['cod', 'had', undefined])
    expect(used.slice(0, 2)).toEqual(stocks.map(namesOf))
  })

  it('between configurations in subfolders is left for a state-space fit', async () => {
    const files = {
      ...set(),
      'SAM/model.cfg': configuration(0),
      'SAM_b/model.cfg': configuration(2),
      'SAM_c/model.cfg': `#\n${configuration(0)}`,
    }
    const outcome = await inFolder(files)
    expect(outcome.stock.configurations.map(({ file }) => file)).toEqual([
      'wg/SAM/model.cfg',
      'wg/SAM_b/model.cfg',
    ])
    expect(warningsOf(outcome)).toEqual([])
    expect(() => chosenStructure({}, outcome.stock)).toThrow(
      expect.objectContaining({
        problems: [
          expect.objectContaining({
            question: expect.objectContaining({
              answers: [expect.anything(), expect.objectContaining({ detail: 'Differs in corFlag' })],
            }),
          }),
        ],
      }),
    )
  })
})

describe('archives and R files', () => {
  const zipped = (files) =>
    zipSync(Object.fromEntries(toFiles(files).map(({ name, bytes }) => [name, bytes])))

  it('a zipped folder opens as the folder does, and several stocks in it keep apart', async () => {
    const untidy = { ...set('cod/'), ...set('cod/old/', 2), 'cod/run1/tab.csv': RESULTS }
    expect(await usedIn({ 'a.zip': zipped(untidy) })).toEqual(namesOf(set('a.zip/cod/')))
    const others = { ...set('had/', 3), 'had/a/x.cfg': configuration(0), 'had/b/x.cfg': configuration(1) }
    const files = { 'a.zip': zipped({ ...untidy, ...others }) }
    const [{ question }] = (await inFolder(files)).problems
    expect(await usedIn(files, withAnswer({}, question, question.answers[0]))).toEqual(
      namesOf(set('a.zip/cod/')),
    )
  })

  it('a stray archive neither refuses a stock nor joins it', async () => {
    const stray = {
      'backup.zip': zipped(set('', 2)),
      'more.zip': zipped({ 'survey_x.csv': SURVEY, 'sw.dat': weights(1) }),
    }
    expect(await usedIn({ ...stray, ...set('assessment/') })).toEqual(namesOf(set('assessment/')))
    expect(await usedIn({ ...stray, ...set() })).toEqual(SET)
  })

  it('nor does a saved fit, though it is used where there is nothing else', async (context) => {
    needRealData(context)
    const saved = Object.fromEntries(
      readdirSync(join(realDataFolder, 'r')).map((name) => [
        name,
        readFileSync(join(realDataFolder, 'r', name)),
      ]),
    )
    expect(await usedIn({ ...saved, ...set() })).toEqual(SET)
    expect(await usedIn({ ...saved, ...set('data/') })).toEqual(namesOf(set('data/')))
    expect((await inFolder(saved)).problems[0].question.answers).toHaveLength(3)
  })
})

describe('the limits count what is used', () => {
  it('so any number of results do no harm, and are not opened', async () => {
    const results = Array.from({ length: LIMITS.files + 1 }, (_, at) => [`sims/${at}.csv`, RESULTS])
    const { stock, parts } = await inFolder({ ...set(), ...Object.fromEntries(results) })
    expect(stock.surveys).toHaveLength(2)
    expect(parts.filter(({ format }) => format !== 'unknown')).toHaveLength(3)
  })

  it('so results are the first to go unread', () => {
    const big = (name) => ({ name, size: LIMITS.fileBytes, isInFolder: true })
    const results = Array.from({ length: 12 }, (_, at) => big(`wg/output/${at}.csv`))
    const read = [...filesToRead([...results, big('wg/plot.png'), big('wg/data/catch.csv')])]
    expect([read.length, read[0].name]).toEqual([10, 'wg/data/catch.csv'])
  })
})

it('stores what could be used, so that the choice can be overruled later', async () => {
  const service = testService()
  const bulk = Array.from({ length: 30 }, (_, at) => [`out/${at}.csv`, 'x'.repeat(100_000)])
  const given = under('wg/', {
    ...set(),
    'cn_old.dat': cn(B) + ' '.repeat(200_000),
    ...Object.fromEntries(bulk),
  })
  const files = [
    ...Object.entries(given).map(([name, text]) => encoded(name, text)),
    { name: 'wg/a.pdf', base64: '', unreadSize: 9 },
  ]
  const { id, parts } = await service.call('stocks.create', { files, choices: {} })
  expect(parts.length).toBeLessThan(30)
  const choices = { parts: { 'wg/cn_old.dat': { role: 'catch' } } }
  const { stock } = await service.call('stocks.revise', { id, files: [], choices })
  expect(stock.catch.cells[0].value).toBe(B[0][0])
})

it('reads a stored version again with the tables that it had', async () => {
  const files = toFiles(under('wg/', { ...set(), 'extra/acoustic.csv': SURVEY }))
  const { parts } = await loadStock(files, { parts: { 'wg/extra/acoustic.csv': { role: 'survey' } } })
  expect((await loadStock(files, {})).stock.surveys).toHaveLength(2)
  expect((await loadStock(files, {}, parts)).stock.surveys).toHaveLength(3)
})

it('joins a survey that is added to a folder, and asks about an added catch', async () => {
  expect((await load({ ...set('wg/'), 'acoustic.csv': SURVEY })).stock.surveys).toHaveLength(3)
  const { problems } = await load({ ...set('wg/'), 'new.dat': matrix('Catch in numbers', 2) })
  expect(problems.map(({ code }) => code)).toEqual(['ambiguous-role'])
})

it("reads a working group's folder as its tidy copy", async (context) => {
  needRealData(context)
  const read = async (kind, choices) =>
    (await loadStock(await readPaths([join(realDataFolder, kind, 'gulf-of-maine-cod')]), choices)).stock
  const [tidy, untidy] = [await read('assessments', {}), await read('untidy', {})]
  expect(contentOf({ ...untidy, configurations: [] })).toEqual(contentOf({ ...tidy, configurations: [] }))
  expect(untidy.configurations.map(({ text }) => text)).toContain(tidy.configurations[0].text)
})
