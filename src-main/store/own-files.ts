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

/** Undefined if there is no such file, or it may not be looked at. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}

/** The same for every name of a file, whether by a link of either kind or in another letter case. */
function identityOf(path: string): string | undefined {
  return attempt(() => {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network drives number no files.
    return ino === 0n ? realpathSync.native(path) : `${dev} ${ino}`
  })
}

/** SQLite keeps the side files beside the store itself, and backups are made beside a link to it. */
function filesOf(store: string): string[] {
  return [...new Set([store, attempt(() => realpathSync.native(store)) ?? store])].flatMap((path) =>
    (attempt(() => readdirSync(dirname(path))) ?? [basename(path), `${basename(path)}-shm`])
      .filter((name) => belongsToStore(name, basename(path)))
      .map((name) => join(dirname(path), name)),
  )
}

/** By default of any store that this process has. A side file counts even before SQLite has made it. */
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
