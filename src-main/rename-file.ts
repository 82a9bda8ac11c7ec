import { renameSync } from 'node:fs'

/** What Windows answers while a virus scanner, the indexer or a sync client has either file open. */
const IN_USE_CODES = ['EPERM', 'EACCES', 'EBUSY']
/** About three seconds in all. A file held for longer is open in a program that the user must close. */
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800, 1600]

/** Blocks this thread. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

/** `renameSync`, which on Windows waits for other programs to let go of a file that was just written. */
export function renameFile(from: string, to: string): void {
  for (const delay of process.platform === 'win32' ? RETRY_DELAYS_MS : []) {
    try {
      renameSync(from, to)
      return
    } catch (error) {
      if (!IN_USE_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
      sleepSync(delay)
    }
  }
  renameSync(from, to)
}
