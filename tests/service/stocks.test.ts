import { unzipSync } from 'fflate'
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createStock, decoded, encoded, problemOf, referenceFiles, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const edits = [{ table: 'catch', year: 1990, age: 3, value: 1234 }]
const catchAt = ({ stock }) => stock.catch.cells.find(({ year, age }) => year === 1990 && age === 3).value
const rewritten = (name, change) =>
  referenceFiles('fished').map((file) =>
    file.name === name ? encoded(name, change(decoded(file).toString())) : file,
  )

test('the same data under the same name are one stock, however they were saved', async () => {
  const service = testService()
  const { id, hash } = await createStock(service, 'Sild', 'fished')
  const files = rewritten('catch.csv', (text) => {
    const [heading, ...rows] = text.trim().split('\n')
    return [heading, ...rows.reverse()].join('\r\n')
  })
  expect(await service.call('stocks.create', { files, choices: { name: 'Sild' } })).toMatchObject({
    id,
    hash,
  })
  await service.call('stocks.create', { files, choices: { name: 'Torsk' } })
  await service.call('stocks.create', { files, choices: { name: 'Sild', edits } })
  expect((await service.call('stocks.list', {})).map(({ name }) => name)).toEqual(['Sild', 'Torsk', 'Sild'])
})

test('an edit makes a version and leaves the old one; no change makes none', async () => {
  const service = testService()
  const first = await createStock(service, 'Sild', 'fished')
  const revise = (choices, files = []) => service.call('stocks.revise', { id: first.id, files, choices })
  expect(await revise({ name: 'Sild', edits: [] }, referenceFiles('fished'))).toEqual(first)
  await service.call('stocks.rename', { id: first.id, name: 'Vårsild' })

  const second = await revise({ name: 'Sild', edits })
  expect([second.version, catchAt(second), second.stock.name]).toEqual([2, 1234, 'Vårsild'])
  expect(second.hash).not.toBe(first.hash)
  expect(await service.call('stocks.get', { id: first.id, version: 1 })).toEqual({
    ...first,
    latestVersion: 2,
    stock: { ...first.stock, name: 'Vårsild' },
  })
  expect(await revise({ name: 'Høstsild', edits })).toMatchObject({ version: 2, stock: { name: 'Høstsild' } })
  expect(await revise({})).toMatchObject({ version: 3, hash: first.hash, stock: { name: 'Høstsild' } })
})

test('an older version comes back as the newest, with its files, and none is lost', async () => {
  const service = testService()
  const { id, hash } = await createStock(service, 'Sild', 'fished')
  const files = rewritten('catch.csv', (text) => text.replace('5242.226', '7'))
  const second = await service.call('stocks.revise', { id, files, choices: { edits } })
  const revert = () => service.call('stocks.revert', { id, version: 1 })
  expect(await revert()).toMatchObject({ version: 3, hash })
  expect((await revert()).version).toBe(3)
  expect((await service.call('stocks.get', { id, version: 2 })).hash).toBe(second.hash)
  expect(await service.call('stocks.revise', { id, files: [], choices: {} })).toMatchObject({
    version: 3,
    hash,
  })
  expect((await problemOf(service, 'stocks.revert', { id, version: 9 })).code).toBe('not-found')
})

test('each version keeps the files that it was read from', async () => {
  const service = testService()
  const { id } = await createStock(service, 'Sild', 'fished')
  await service.call('stocks.revise', {
    id,
    files: rewritten('catch.csv', (text) => text.replace('5242.226', '7')),
    choices: {},
  })
  const firstValue = async (version) =>
    (await service.call('files.raw', { stock: { id, version }, files: [], name: 'catch.csv' }))[0].rows[1][2]
  expect([await firstValue(1), await firstValue(2)]).toEqual(['5242.226', '7'])
})

test("a folder's unused bulk is not stored, and the stock can still be revised", async () => {
  const service = testService()
  const extras = [
    encoded('readme.txt', 'About these data'),
    encoded('chart.pdf', Buffer.alloc(2_000_000, '%PDF\0')),
  ]
  const stock = await service.call('stocks.create', {
    files: [...referenceFiles('fished'), ...extras],
    choices: { parts: { 'chart.pdf': { role: 'ignore' } } },
  })
  expect(stock.parts.map(({ file }) => file).sort()).toEqual([
    'catch.csv',
    'mortality.csv',
    'readme.txt',
    'survey.csv',
  ])
  expect(stock.notices.at(-1).message).toContain('chart.pdf')
  const raw = { stock: { id: stock.id }, files: [], name: 'chart.pdf' }
  expect((await problemOf(service, 'files.raw', raw)).code).toBe('not-found')
  const revised = await service.call('stocks.revise', {
    id: stock.id,
    files: [],
    choices: { ...stock.choices, edits },
  })
  expect(revised.version).toBe(2)
})

test.each([
  ['the reader', rewritten('catch.csv', (text) => text.replace('5242.226', '52x2')), 'catch.csv'],
  ['the data rules', rewritten('mortality.csv', (text) => text.replace('1990,3,0.2\n', '')), 'mortality.csv'],
])('a problem found by %s shows in the preview and changes nothing', async (_, files, file) => {
  const service = testService()
  const stock = await createStock(service, 'Sild', 'fished')
  const preview = await service.call('files.preview', { stockId: stock.id, files, choices: {} })
  expect(preview).toMatchObject({ stock: null, problems: [{ place: { file } }] })
  expect(await problemOf(service, 'stocks.create', { files, choices: {} })).toEqual(preview.problems[0])
  expect(await problemOf(service, 'stocks.revise', { id: stock.id, files, choices: {} })).toEqual(
    preview.problems[0],
  )
  expect(await service.call('stocks.list', {})).toMatchObject([{ version: 1 }])
})

test('of two edits made at once, neither is silently lost', async () => {
  const service = testService()
  const { id } = await createStock(service, 'Sild', 'fished')
  const replies = await Promise.all(
    [{ edits }, { mortality: 0.3 }].map((choices) =>
      service.reply('stocks.revise', { id, files: [], choices }),
    ),
  )
  expect(replies.map((reply) => reply.ok || reply.problems[0].code).sort()).toEqual(['stock-changed', true])
})

test('a stock without surveys is stored, and says why it cannot be fitted', async () => {
  const service = testService()
  const files = referenceFiles('fished').filter(({ name }) => name === 'catch.csv')
  const { id, observations } = await service.call('stocks.create', { files, choices: {} })
  expect(observations).toBe(0)
  expect((await problemOf(service, 'fits.refit', { stockId: id, settings: {} })).code).toBe('no-survey')
})

test('exported data read back as the same stock', async () => {
  const service = testService()
  const { id, hash } = await createStock(service, 'Sild: 1/2 "ny"', 'fished')
  const zip = await service.call('stocks.export', { id, format: 'csv' })
  expect(zip.name).toBe('Sild-1-2-ny-csv.zip')
  const files = Object.entries(unzipSync(decoded(zip))).map(([name, bytes]) => encoded(name, bytes))
  expect((await service.call('stocks.create', { files, choices: {} })).hash).toBe(hash)
})

test('every example opens once, and stays marked as simulated when edited', async () => {
  const service = testService()
  const examples = await service.call('examples.list', {})
  expect(examples.length).toBeGreaterThanOrEqual(2)
  for (const { id, name } of examples) {
    const opened = await service.call('examples.open', { id })
    expect(opened.stock).toMatchObject({ name, simulated: true })
    const edited = await service.call('stocks.revise', {
      id: opened.id,
      files: [],
      choices: { ...opened.choices, mortality: 0.33 },
    })
    expect(edited).toMatchObject({ version: 2, stock: { simulated: true } })
    expect(await service.call('examples.open', { id })).toEqual(edited)
  }
})

test('previews touch no store, and a bad store is a problem only until it is moved aside', async () => {
  const path = temporaryStore()
  const service = testService(path)
  expect((await service.call('files.preview', { files: referenceFiles(), choices: {} })).observations).toBe(
    160,
  )
  expect(existsSync(path)).toBe(false)
  writeFileSync(path, 'my notes')
  expect(await problemOf(service, 'stocks.list', {})).toMatchObject({
    code: 'store-foreign',
    place: { file: path },
  })
  expect(readFileSync(path, 'utf8')).toBe('my notes')
  rmSync(path)
  expect(await service.call('stocks.list', {})).toEqual([])
})

test.each([
  ['constructor', {}, 'There is no call named "constructor".'],
  ['stocks.get', { id: '1' }, '"id" must be a number, but is "1".'],
  ['stocks.get', { id: 4 }, 'There is no stock 4 in the store.'],
  ['stocks.rename', { id: 1, name: '  ' }, '"name" must not be empty.'],
  ['examples.open', { id: 'cod' }, 'There is no example "cod".'],
  [
    'stocks.create',
    { files: [{ name: 'a.csv', base64: 'year,age,catch' }], choices: {} },
    'The content is not valid base64.',
  ],
  ['figures.render', { figure: { id: 'a' }, format: 'svg' }, '"kind" is missing: it must be "figure".'],
])('%s explains %j', async (name, input, cause) => {
  expect((await problemOf(testService(), name, input)).cause).toBe(cause)
})
