/**
 * Closing any handle on a file drops all of this process's POSIX locks on it, SQLite's included. Another process
 * then takes the store for unused, and deletes its log. So code that opens a user's path asks here first.
 */
import { InputError } from '@shared/stock/messages'
import { belongsToStore, storeAsInput } from '@shared/stock/stray-files'
import { readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'

const stores = new Set<string>()

export function guardStore(path: string): void {
  stores.add(path)
}

/** Runs a file system query. Undefined if it fails, as when the file is missing or may not be read. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}

/** A key that is the same for every name of one file: through a hard or symbolic link, or in another letter case. */
function identityOf(path: string): string | undefined {
  return attempt(() => {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network drives give every file inode 0.
    return ino === 0n ? realpathSync.native(path) : `${dev} ${ino}`
  })
}

/**
 * Lists a store's own files. If its path is a link, both folders are searched: SQLite's side files lie beside the
 * target, and backups beside the link.
 */
function filesOf(store: string): string[] {
  return [...new Set([store, attempt(() => realpathSync.native(store)) ?? store])].flatMap((path) =>
    (attempt(() => readdirSync(dirname(path))) ?? [basename(path), `${basename(path)}-shm`])
      .filter((name) => belongsToStore(name, basename(path)))
      .map((name) => join(dirname(path), name)),
  )
}

/**
 * Whether the path is a store or one of its side files, even one that SQLite has not made yet. By default it checks
 * every store that this process guards.
 */
export function isStoreFile(path: string, of: string[] = [...stores]): boolean {
  const identity = identityOf(path)
  const isNamedAs = (store: string): boolean =>
    resolve(dirname(path)) === resolve(dirname(store)) && belongsToStore(basename(path), basename(store))
  return of.some(
    (store) =>
      isNamedAs(store) ||
      (identity !== undefined && filesOf(store).some((own) => identityOf(own) === identity)),
  )
}

export function refuseStoreFile(path: string): void {
  if (isStoreFile(path)) throw new InputError(storeAsInput(path))
}
