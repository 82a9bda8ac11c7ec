/** Opens the store's file: identifies it before writing a byte, then brings its schema up to date. */
import { renameFile } from '@main/replace-file'
import { InputError, messageOf } from '@shared/stock/messages'
import Database from 'better-sqlite3'
import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { explainStoreError, storeFaultOf, storeError } from './errors'
import { APPLICATION_ID, MIGRATIONS } from './schema'
import { logHoldsPage, restoreWriteAccess, sideFiles } from './side-files'

const BUSY_MILLISECONDS = 15_000
const MIN_DATABASE_BYTES = 512
/** Checking every page of a larger store would slow each command; its damage is found where it is read. */
const CHECKED_BYTES = 32 * 2 ** 20

export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Database.Database {
  const bytes = prepareFile(path)
  let database: Database.Database | undefined
  try {
    if (bytes > 0 && existsSync(sideFiles(path).log)) {
      // Check the file read-only first: a writable connection would copy a leftover write-ahead log into it on
      // closing.
      database = new Database(path, { readonly: true, timeout: BUSY_MILLISECONDS })
      identify(database, migrations, bytes)
      database.close()
      database = new Database(path, { timeout: BUSY_MILLISECONDS })
    } else {
      database = new Database(path, { timeout: BUSY_MILLISECONDS })
      identify(database, migrations, bytes)
    }
    enableLog(database)
    database.pragma('synchronous = FULL')
    if (schemaVersion(database, migrations) < migrations.length) migrate(database, migrations)
    return database
  } catch (error) {
    database?.close()
    throw explainStoreError(error, path)
  }
}

/** Makes the folder, and returns the file's size. */
function prepareFile(path: string): number {
  let stats
  try {
    mkdirSync(dirname(path), { recursive: true })
    stats = statSync(path, { throwIfNoEntry: false })
  } catch (error) {
    throw storeError('unavailable', path, messageOf(error))
  }
  if (!stats) return 0
  if (!stats.isFile()) throw storeError('unavailable', path, 'it is not a file')
  // Refuse a tiny file here, since SQLite would take a file of one byte for an empty database.
  if (stats.size > 0 && stats.size < MIN_DATABASE_BYTES) throw storeError('foreign', path)
  restoreWriteAccess(path)
  return stats.size
}

/**
 * Whether the file is cut off in the middle of a page. SQLite notices a missing page, but reads zeros for the
 * missing end of one.
 */
function endsInsidePage(database: Database.Database, bytes: number): boolean {
  const pageBytes = database.pragma('page_size', { simple: true }) as number
  const lastPage = Math.ceil(bytes / pageBytes)
  return (
    bytes % pageBytes !== 0 &&
    lastPage <= (database.pragma('page_count', { simple: true }) as number) &&
    // A disk that fills during a checkpoint also leaves such a file, but the log then still holds the page.
    !logHoldsPage(database.name, lastPage, pageBytes)
  )
}

function identify(database: Database.Database, migrations: readonly string[], bytes: number): void {
  const isOld = schemaVersion(database, migrations) < migrations.length
  if (endsInsidePage(database, bytes)) throw storeError('damaged', database.name, 'its end is cut off')
  if ((isOld || bytes <= CHECKED_BYTES) && database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
    throw storeError('damaged', database.name)
  }
}

/**
 * The store's schema version, or 0 for an empty file. One statement reads it all, as another process may be
 * creating the store.
 */
function schemaVersion(database: Database.Database, migrations: readonly string[]): number {
  const [owner, version, objects] = database
    .prepare(
      `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
       FROM pragma_application_id, pragma_user_version`,
    )
    .raw()
    .get() as number[]
  if (owner === 0 && version === 0 && objects === 0) return 0
  if (owner !== APPLICATION_ID) throw storeError('foreign', database.name)
  if (version > migrations.length) throw storeError('newer', database.name)
  if (version < 1) throw storeError('damaged', database.name)
  return version
}

function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

/**
 * Turns on write-ahead logging. It retries by itself, since SQLite does not wait for this lock when two processes
 * create a store at once.
 */
function enableLog(database: Database.Database): void {
  const deadline = Date.now() + BUSY_MILLISECONDS
  for (;;) {
    try {
      database.pragma('journal_mode = WAL')
      return
    } catch (error) {
      if (storeFaultOf(error) !== 'busy' || Date.now() > deadline) throw error
      sleepSync(5 + 20 * Math.random())
    }
  }
}

/** All steps share one transaction, so a failure leaves a store that the older Taufit still opens. */
function migrate(database: Database.Database, migrations: readonly string[]): void {
  const upgrade = database.transaction(() => {
    // Another process may have done it while this one waited for the lock.
    const from = schemaVersion(database, migrations)
    if (from === migrations.length) return
    if (from > 0) backUp(database.name, from)
    for (const script of migrations.slice(from)) database.exec(script)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${migrations.length}`)
  })
  try {
    upgrade.immediate()
  } catch (error) {
    if (error instanceof InputError || storeFaultOf(error)) throw error
    throw storeError('migration', database.name, messageOf(error))
  }
}

/**
 * Copies the store before a migration, under the caller's write lock. The copy gets its final name only once it is
 * whole.
 */
function backUp(path: string, version: number): void {
  const backup = `${path}.schema-${version}.backup`
  const partial = `${backup}.partial`
  const reader = new Database(path, { readonly: true, timeout: BUSY_MILLISECONDS })
  try {
    rmSync(partial, { force: true })
    reader.pragma('synchronous = FULL')
    reader.prepare('VACUUM INTO ?').run(partial)
    renameFile(partial, backup)
  } finally {
    reader.close()
    rmSync(partial, { force: true })
  }
}
