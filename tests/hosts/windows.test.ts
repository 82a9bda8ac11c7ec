/** What differs on Windows, against a file system that is made to answer as it does. */
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { replaceFile } from '@main/replace-file'
import { defaultStorePath } from '@main/store/location'
import { openDatabase } from '@main/store/open'
import { MIGRATIONS } from '@main/store/schema'
import { afterEach, expect, test, vi } from 'vitest'
import { pretend } from '../support/pretend'
import { scratchFolder } from './scratch'

vi.mock('node:fs', async (original) => {
  const fs = await original()
  // Packages are not given the mocked module, so they get the mock through the real one.
  fs.default.renameSync = vi.fn(fs.renameSync)
  return { ...fs, existsSync: vi.fn(fs.existsSync), renameSync: fs.default.renameSync }
})
afterEach(() => vi.resetAllMocks())

const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code })
}

function earlierReport(platform) {
  const folder = scratchFolder({ 'report.csv': 'earlier' })
  pretend('platform', platform)
  const path = join(folder, 'report.csv')
  return {
    replace: () => replaceFile(path, Buffer.from('later')),
    state: () => [readdirSync(folder), readFileSync(path, 'utf8')],
  }
}

test('a file that a scanner holds for a moment is replaced', () => {
  const { replace, state } = earlierReport('win32')
  for (const code of ['EPERM', 'EBUSY', 'EACCES']) renameSync.mockImplementationOnce(failWith(code))
  replace()
  expect(state()).toEqual([['report.csv'], 'later'])
})

test('a file that stays open elsewhere is given up, and left whole', () => {
  const { replace, state } = earlierReport('win32')
  renameSync.mockImplementation(failWith('EBUSY'))
  expect(replace).toThrow('EBUSY')
  expect(state()).toEqual([['report.csv'], 'earlier'])
})

test.for([
  ['win32', 'ENOSPC'],
  ['linux', 'EPERM'],
])('on %s, %s is not tried again', ([platform, code]) => {
  renameSync.mockImplementationOnce(failWith(code))
  expect(earlierReport(platform).replace).toThrow(code)
})

test('the backup before an upgrade waits for a scanner too', () => {
  const path = join(scratchFolder(), 'store.sqlite')
  openDatabase(path).close()
  pretend('platform', 'win32')
  renameSync.mockImplementationOnce(failWith('EPERM'))
  openDatabase(path, [...MIGRATIONS, 'CREATE TABLE later (x)']).close()
  expect(existsSync(`${path}.schema-${MIGRATIONS.length}.backup`)).toBe(true)
})

const [LOCAL, ROAMING] = ['Local', 'Roaming'].map(
  (name) => `C:\\Users\\a\\AppData\\${name}\\Taufit\\store\\taufit.sqlite`,
)

test.for([
  ['a new store is local', [], LOCAL],
  ['a roaming store is still found', [ROAMING], ROAMING],
  ['a roaming store that arrives later does not hide the local one', [LOCAL, ROAMING], LOCAL],
])('%s', ([, present, expected]) => {
  existsSync.mockImplementation((path) => present.includes(path))
  const env = { LOCALAPPDATA: 'C:\\Users\\a\\AppData\\Local', APPDATA: 'C:\\Users\\a\\AppData\\Roaming' }
  expect(defaultStorePath('win32', env, 'D:\\elsewhere')).toBe(expected)
  expect(defaultStorePath('win32', {}, 'C:\\Users\\a')).toBe(expected)
})
