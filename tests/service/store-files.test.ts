import { loadStock } from '@main/formats'
import { readPaths } from '@main/service'
import { spawnSync } from 'node:child_process'
import { existsSync, linkSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { CATCH, SURVEY } from '../formats/support'
import { createStock, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const namesIn = async (path) => (await readPaths([path])).map(({ name }) => basename(name))

function dataFolder() {
  const folder = join(dirname(temporaryStore()), 'cod')
  mkdirSync(folder)
  writeFileSync(join(folder, 'catch.csv'), CATCH)
  writeFileSync(join(folder, 'survey.csv'), SURVEY)
  return folder
}

/** The last process to close a store deletes its log, and takes itself for the last if it finds no locks. */
function visitFromAnotherProcess(store) {
  const script = `const db = new (require('better-sqlite3'))(process.argv[1]); db.pragma('user_version'); db.close()`
  expect(spawnSync(process.execPath, ['-e', script, store], { cwd: import.meta.dirname }).status).toBe(0)
}

test('reading the folder that holds the store leaves its locks in place', async () => {
  const folder = dataFolder()
  const store = join(folder, 'runs.dat')
  await createStock(testService(store))
  for (const suffix of ['.study-3.lock', '.schema-2.backup']) writeFileSync(store + suffix, '')
  const names = await namesIn(folder)
  visitFromAnotherProcess(store)
  expect(existsSync(`${store}-wal`)).toBe(true)
  expect(names).toEqual(['catch.csv', 'survey.csv'])
})

test('the store is known through links, and in an index', async (context) => {
  context.skip(process.platform === 'win32', 'making links needs special rights')
  const [folder, store] = [dataFolder(), temporaryStore()]
  writeFileSync(store, '')
  symlinkSync(store, `${store}.link`)
  await createStock(testService(`${store}.link`))
  symlinkSync(store, join(folder, 'soft.csv'))
  linkSync(`${store}-shm`, join(folder, 'hard.csv'))
  writeFileSync(join(folder, 'index.dat'), 'Cod\n1\ncatch.csv\nsoft.csv\nhard.csv\n')

  expect(await namesIn(folder)).toEqual(['catch.csv', 'index.dat', 'survey.csv'])
  expect(await namesIn(join(folder, 'index.dat'))).toEqual(['index.dat', 'catch.csv'])
  for (const path of [store, `${store}-wal`, join(folder, 'hard.csv')])
    await expect(readPaths([path])).rejects.toMatchObject({ problems: [{ code: 'store-as-input' }] })
  visitFromAnotherProcess(store)
  expect(existsSync(`${store}-wal`)).toBe(true)
})

test('litter and other databases are not read', async () => {
  const folder = dataFolder()
  mkdirSync(join(folder, '__MACOSX'))
  const litter = ['~$book.xlsx', 'catch.csv~', 'Thumbs.db', '__MACOSX/catch.csv', 'a.sqlite', 'b', 'b-wal']
  for (const name of litter) writeFileSync(join(folder, name), CATCH)
  expect(await namesIn(folder)).toEqual(['catch.csv', 'survey.csv'])
})

test('an unreadable file stops a folder only if it is named as data', async (context) => {
  context.skip(process.platform === 'win32', 'making links needs special rights')
  const folder = dataFolder()
  // A broken link cannot be read even by an administrator, as a file without permissions can.
  const loadWith = async (name) => {
    symlinkSync(join(folder, 'gone'), join(folder, name))
    return loadStock(await readPaths([folder]), {})
  }
  const { problems, notices } = await loadWith('plots.xlsx')
  expect(problems).toEqual([])
  expect(notices[0].message).toBe('cod/plots.xlsx is set aside. The file is empty, or could not be read.')
  expect((await loadWith('survey_2.csv')).problems).toMatchObject([{ place: { file: 'cod/survey_2.csv' } }])
})
