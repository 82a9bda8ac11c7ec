import { readPaths } from '@main/formats'
import { agreementWithSaved, withSavedSeries } from '@shared/runs/fit/view/state-space/saved-fit'
import { savedModel } from '@shared/settings/state-space/settings'
import { unzipSync } from 'fflate'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { rFile } from '../formats/r-support'
import { contentOf, load } from '../formats/support'
import { needRealData, realDataFolder } from '../support/real-data'
import { decoded, encoded, testService } from '../support/service'

const ASSESSMENT = { family: 'state-space', preset: 'assessment' }
const create = (service, name) =>
  service.call('stocks.create', { files: [encoded(name, rFile(name))], choices: {} })
const fit = (service, { id }) =>
  service.call('fits.run', { stockId: id, settings: { model: ASSESSMENT }, profile: false })
const sentenceOf = (run) => agreementWithSaved(run)[0].text

test('a saved fit is compared with ours, and lasts through versions and a project file', async () => {
  const service = testService()
  const first = await create(service, 'sam-fit.RData')
  const run = await fit(service, first)
  expect(sentenceOf(run)).toMatch(/^This does not reproduce .* -123\.500 in SAM/)

  const seriesOf = (years, factor) => years.map(({ year, estimate }) => ({ year, value: estimate / factor }))
  const { logLik, ssb, meanF, model } = run.result
  const savedFit = { ...first.stock.savedFit, logLik, ssb: seriesOf(ssb, 1.00123), meanF: seriesOf(meanF, 1) }
  const same = { ...run, data: { ...run.data, stock: { ...first.stock, savedFit } } }
  expect(sentenceOf(same)).toMatch(/^This reproduces .* SSB is within 0\.13% and mean F is within 0\.01%/)
  const varying = { ...same, result: { ...run.result, model: { ...model, deviations: 'proportional' } } }
  expect(sentenceOf(varying)).toContain('adds to the assessment, so it need not agree')
  const [rings] = withSavedSeries(run, { id: 'ssb', chart: { series: [] } }).chart.series
  expect(rings.points[0]).toEqual({ x: 1985, y: expect.closeTo(20000) })

  const edits = [{ table: 'catch', year: 1990, age: 2, value: 1 }]
  const second = await service.call('stocks.revise', { id: first.id, files: [], choices: { edits } })
  expect([second.version, second.stock.savedFit]).toEqual([2, undefined])
  const other = testService()
  const file = await service.call('projects.export', { stockId: first.id })
  const { id } = await other.call('projects.import', { file })
  const copy = await other.call('stocks.get', { id, version: 1 })
  expect([copy.stock, copy.parts, copy.hash]).toEqual([first.stock, first.parts, first.hash])
})

test('the fit that repeats SAM’s fixes and ties what its map did', async () => {
  const service = testService()
  const choices = { parts: { 'sam-maps.RData#maps$usable': { role: 'stock' } } }
  const files = [encoded('sam-maps.RData', rFile('sam-maps.RData'))]
  const { id, stock } = await service.call('stocks.create', { files, choices })
  const settings = { model: savedModel(stock.savedFit) }
  const run = await service.call('fits.run', { stockId: id, settings, profile: false })
  const { estimates, model } = run.result
  const [{ name }] = stock.surveys
  const fixed = estimates.filter(({ status }) => status === 'fixed')
  expect(fixed.map((one) => [one.parameter, one.name, one.at, one.value])).toEqual([
    ['sigma', name, 1, expect.closeTo(0.513417, 12)],
    ['q', name, 1, expect.closeTo(0.606531, 12)],
    ['rhoF', undefined, undefined, expect.closeTo(0.761594, 12)],
    ['sdN', undefined, 2, expect.closeTo(0.135335, 12)],
  ])
  expect(model.structure.fleets[name].qGroups).toEqual([0, 1, 1, 2, 2, 2, null, null])
  expect(sentenceOf(run)).toMatch(/^This does not reproduce/)
  const free = { ...run, result: { ...run.result, model: { ...model, fix: undefined } } }
  expect(sentenceOf(free)).toMatch(/^This fit does not fix what SAM held fixed, so/)
})

test.for(['csv', 'lowestoft'])(
  'the %s export reads back as it is, and can be shown and edited',
  async (format) => {
    const service = testService()
    const original = await create(service, 'flr.RData')
    const file = await service.call('stocks.export', { id: original.id, format })
    const other = testService()
    const { id, stock } = await other.call('stocks.create', { files: [file], choices: {} })
    expect(contentOf(stock)).toEqual(contentOf(original.stock))
    expect(stock.name).toBe('Invented-dab')

    const { line, column } = stock.catch.cells[0]
    const name = stock.catch.source.file
    const [{ rows }] = await other.call('files.raw', { stock: { id }, files: [], name })
    expect(rows[line - 1][column - 1]).toBe('1200.5')
    const corrections = [{ file: name, line, column, text: '1100' }]
    const revised = await other.call('stocks.revise', { id, files: [], choices: { corrections } })
    expect(revised.stock.catch.cells[0].value).toBe(1100)
  },
)

test.for([{}, ASSESSMENT])('the export to R of a fit of %j reads back as its stock', async (model) => {
  const service = testService()
  const original = await create(service, 'sam-fit.RData')
  const run = await service.call('fits.run', { stockId: original.id, settings: { model }, profile: false })
  const file = await service.call('r.export', { target: { runId: run.id } })
  const copy = await testService().call('stocks.create', { files: [file], choices: {} })
  expect([copy.hash, copy.stock.name]).toEqual([original.hash, original.stock.name])

  // Earlier exports had only the tables after the data rules.
  const entries = Object.entries(unzipSync(decoded(file))).filter(([name]) => !name.startsWith('stock/'))
  const { problems } = await load(Object.fromEntries(entries.map(([name, bytes]) => [`cod/${name}`, bytes])))
  expect(problems.map(({ cause }) => cause)).toEqual([expect.stringContaining('export of a fit to R')])
})

test.for([
  { names: ['gulf-of-maine-cod-fit.RData'], logLik: -1038.8932, sentences: 1 },
  { names: ['nscodData.RData', 'nscodConf.RData'], logLik: -145.5167, sentences: 0 },
])('$names gives SAM’s log-likelihood', async ({ names, logLik, sentences }, context) => {
  needRealData(context)
  const service = testService()
  const read = await readPaths(names.map((name) => join(realDataFolder, 'r', name)))
  const files = read.map(({ name, bytes }) => encoded(name, bytes))
  const run = await fit(service, await service.call('stocks.create', { files, choices: {} }))
  expect(run.result.logLik).toBeCloseTo(logLik, 2)
  expect(agreementWithSaved(run).filter(({ text }) => text.startsWith('This reproduces'))).toHaveLength(
    sentences,
  )
})
