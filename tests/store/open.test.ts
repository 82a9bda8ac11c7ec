import { Store } from '@main/store'
import { defaultStorePath } from '@main/store/location'
import { openDatabase } from '@main/store/open'
import { MIGRATIONS } from '@main/store/schema'
import Database from 'better-sqlite3'
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { temporaryStore } from '../support/temporary-store'

function storeWithStock() {
  const path = temporaryStore()
  const store = new Store(path)
  store.stocks.add({ name: 'Sild', simulated: false })
  store.close()
  return path
}

function query(path, sql) {
  const database = new Database(path)
  try {
    const statement = database.prepare(sql)
    return statement.reader ? statement.pluck().all() : statement.run()
  } finally {
    database.close()
  }
}

/** A store that was copied while `sql` was still in its log, and lost its last byte. */
function cutCopyWithLog(sql) {
  const [original, path] = [storeWithStock(), temporaryStore()]
  const database = new Database(original)
  database.exec(sql)
  for (const suffix of ['', '-wal', '-shm']) copyFileSync(original + suffix, path + suffix)
  database.close()
  truncateSync(path, statSync(path).size - 1)
  return path
}

function codeOf(work) {
  try {
    work()
    return 'no error'
  } catch (error) {
    return error.problems?.[0].code ?? error
  }
}

function expectRefusedUntouched(path, code) {
  const before = [readFileSync(path, 'hex'), readdirSync(dirname(path))]
  expect(codeOf(() => new Store(path))).toBe(code)
  expect([readFileSync(path, 'hex'), readdirSync(dirname(path))]).toEqual(before)
}

describe('a file that is not a usable store is explained and left alone', () => {
  test.each(['x', 'year,age,catch\n', 'year,age,catch\n'.repeat(500)])('text %#', (text) => {
    const path = temporaryStore()
    writeFileSync(path, text)
    expectRefusedUntouched(path, 'store-foreign')
  })

  test("another program's database", () => {
    const path = temporaryStore()
    query(path, 'CREATE TABLE hauls (weight)')
    expectRefusedUntouched(path, 'store-foreign')
  })

  test('a store that was cut short', () => {
    const path = storeWithStock()
    truncateSync(path, 10_000)
    expectRefusedUntouched(path, 'store-damaged')
  })

  test.each([1, 100, 4095])('a store that lacks the last %i bytes of its last page', (missing) => {
    const path = storeWithStock()
    truncateSync(path, statSync(path).size - missing)
    expectRefusedUntouched(path, 'store-damaged')
  })

  test('a store cut inside a page that its log does not hold', () => {
    const path = cutCopyWithLog(`UPDATE stocks SET name = 'Torsk'`)
    expectRefusedUntouched(path, 'store-damaged')
  })

  test('a store with a page of rubbish', () => {
    const path = storeWithStock()
    writeFileSync(path, readFileSync(path).fill(0xab, 5 * 4096, 6 * 4096))
    expectRefusedUntouched(path, 'store-damaged')
  })

  test('a newer store', () => {
    const path = storeWithStock()
    query(path, `PRAGMA user_version = ${MIGRATIONS.length + 1}`)
    expectRefusedUntouched(path, 'store-newer')
  })

  test('a newer store whose upgrade is still in its log', () => {
    const [original, path] = [storeWithStock(), temporaryStore()]
    const newer = openDatabase(original, [...MIGRATIONS, 'CREATE TABLE later (x)'])
    for (const suffix of ['', '-wal', '-shm']) copyFileSync(original + suffix, path + suffix)
    newer.close()
    const log = readFileSync(`${path}-wal`, 'hex')
    expectRefusedUntouched(path, 'store-newer')
    expect(readFileSync(`${path}-wal`, 'hex')).toBe(log)
  })

  test('a folder, or a path through a file', () => {
    const path = storeWithStock()
    expect(codeOf(() => new Store(dirname(path)))).toBe('store-unavailable')
    expect(codeOf(() => new Store(join(path, 'inner.sqlite')))).toBe('store-unavailable')
  })
})

test('a store cut inside a page that its log holds opens whole', () => {
  // Vacuuming writes every page to the log.
  const path = cutCopyWithLog('CREATE TABLE spare AS SELECT zeroblob(20000); VACUUM')
  const store = new Store(path)
  expect(store.stocks.list()).toMatchObject([{ name: 'Sild' }])
  store.close()
  expect(query(path, 'PRAGMA integrity_check')).toEqual(['ok'])
})

describe('migrations', () => {
  const backupOf = (path) => `${path}.schema-${MIGRATIONS.length}.backup`

  test('run in order, after a backup that the older version opens', () => {
    const path = storeWithStock()
    expect(readdirSync(dirname(path))).toEqual(['store.sqlite'])
    const later = [`UPDATE stocks SET name = name || ' 1'`, `UPDATE stocks SET name = name || ' 2'`]
    openDatabase(path, [...MIGRATIONS, ...later]).close()
    openDatabase(path, [...MIGRATIONS, ...later]).close()
    expect(query(path, 'SELECT name FROM stocks')).toEqual(['Sild 1 2'])
    const backup = new Store(backupOf(path))
    expect(backup.stocks.list()).toMatchObject([{ name: 'Sild' }])
    backup.close()
  })

  test('all roll back if one fails', () => {
    const path = storeWithStock()
    const later = [`UPDATE stocks SET name = 'changed'`, 'ALTER TABLE absent ADD x', 'CREATE TABLE last (x)']
    expect(codeOf(() => openDatabase(path, [...MIGRATIONS, ...later]))).toBe('store-migration')
    expect(query(path, 'SELECT name FROM stocks')).toEqual(['Sild'])
    expect(query(path, 'PRAGMA user_version')).toEqual([MIGRATIONS.length])
    expect(existsSync(backupOf(path))).toBe(true)
  })

  test('stop an older version that has the store open from writing', () => {
    const path = storeWithStock()
    const older = new Store(path)
    openDatabase(path, [...MIGRATIONS, 'CREATE TABLE later (x)']).close()
    expect(codeOf(() => older.stocks.rename(1, 'Torsk'))).toBe('store-newer')
    older.close()
  })
})

test('an empty file, or one in a new folder, becomes a store', () => {
  const empty = temporaryStore()
  writeFileSync(empty, '')
  for (const path of [empty, join(dirname(empty), 'ny mappe', 'blåkveite.db')]) {
    new Store(path).close()
    expect(query(path, 'PRAGMA journal_mode')).toEqual(['wal'])
  }
})

test.each([
  ['linux', {}, '/home/a', '/home/a/.config/Taufit/store/taufit.sqlite'],
  ['linux', { XDG_CONFIG_HOME: '/data' }, '/home/a', '/data/Taufit/store/taufit.sqlite'],
  ['darwin', {}, '/Users/a', '/Users/a/Library/Application Support/Taufit/store/taufit.sqlite'],
])('the default store on %s is in the user’s app data', (platform, env, home, expected) => {
  expect(defaultStorePath(platform, env, home)).toBe(expected)
})
