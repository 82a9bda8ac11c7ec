/**
 * The files that SQLite keeps beside a store. Closing any descriptor of the store or its `-shm` file drops this
 * process's locks on it, so neither is ever opened here.
 */
import { accessSync, chmodSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { dirname } from 'node:path'

const OWNER_WRITE = 0o200
/** In bytes, from section 4.1 of SQLite's "Database File Format". */
const LOG = { header: 32, headerSalt: 16, frameHeader: 24, frameSalt: 8 }

/** The paths of the write-ahead log and its index. If the store's path is a link, they lie beside its target. */
export function sideFiles(store: string): { log: string; index: string } {
  const target = existsSync(store) ? realpathSync(store) : store
  return { log: `${target}-wal`, index: `${target}-shm` }
}

function isReadOnly(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    return false
  } catch {
    return existsSync(path)
  }
}

/** Those of the store, its side files and its folder that this user may not write. */
export function readOnlyPaths(store: string): string[] {
  const { log, index } = sideFiles(store)
  return [store, log, index, dirname(log)].filter(isReadOnly)
}

/**
 * Makes the side files writable if the store is. They get its permissions when they are made, so those made while
 * it was read-only would keep it so.
 */
export function restoreWriteAccess(store: string): void {
  if (isReadOnly(store)) return
  for (const file of Object.values(sideFiles(store)).filter(isReadOnly)) {
    try {
      chmodSync(file, statSync(file).mode | OWNER_WRITE)
    } catch {
      // The file is another user's. The first write will fail, with a message that names it.
    }
  }
}

/** Whether the log has a copy of this page, which SQLite then reads in place of the store's own. */
export function logHoldsPage(store: string, page: number, pageBytes: number): boolean {
  const { log } = sideFiles(store)
  if (!existsSync(log)) return false
  const bytes = readFileSync(log)
  const frameBytes = LOG.frameHeader + pageBytes
  for (let at = LOG.header; at + frameBytes <= bytes.length; at += frameBytes) {
    // Frames with another salt are left over from an earlier use of the file.
    if (bytes.readBigUInt64BE(at + LOG.frameSalt) !== bytes.readBigUInt64BE(LOG.headerSalt)) break
    if (bytes.readUInt32BE(at) === page) return true
  }
  return false
}
