import { realpathSync, statSync, type Stats } from 'node:fs'
import { resolve } from 'node:path'

/** Undefined wherever the path leads to nothing, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

/** Sees through links and other spellings of a path. */
function isSameFile(a: string, b: string): boolean {
  if (resolve(a) === resolve(b)) return true
  const [first, second] = [a, b].map(statOf)
  return first !== undefined && first.ino !== 0 && first.ino === second?.ino && first.dev === second.dev
}

/** Whether `path` is the store, or one of the files that SQLite keeps beside it. */
export function isStoreFile(path: string, store: string): boolean {
  const target = statOf(store) ? realpathSync(store) : store
  return ['', '-wal', '-shm', '-journal'].some((suffix) => isSameFile(path, target + suffix))
}
