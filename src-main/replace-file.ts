/**
 * Atomic writes: content goes to a temporary file beside its target and is then renamed, so a failure leaves an
 * earlier file whole. The `atomically` package is not used for this: it takes a short write to a full disk for a
 * whole one, and its signal handlers would cut short the save that follows Ctrl-C.
 */
import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import stubborn from 'stubborn-fs'

/** A file that is held for longer than this is open in a program that the user must close. */
const WINDOWS_RETRY_MS = 3000

/** `renameSync`, retried on Windows, where a virus scanner or sync client briefly holds a file just written. */
export function renameFile(from: string, to: string): void {
  const timeout = process.platform === 'win32' ? WINDOWS_RETRY_MS : 0
  stubborn.retry.renameSync({ timeout })(from, to)
}

interface Replacement {
  write(content: Uint8Array | string): void
  finish(): void
  /** Closes the file, and deletes the temporary one if `finish` was not reached. */
  close(): void
}

function begin(path: string): Replacement {
  const existing = fs.statSync(path, { throwIfNoEntry: false })
  // A pipe or a device must be written to, never replaced.
  const isDirect = existing !== undefined && !existing.isFile()
  const target = existing?.isFile() ? fs.realpathSync(path) : path
  // A rename would replace even a read-only file, so check that it may be written.
  if (existing) fs.accessSync(target, fs.constants.W_OK)
  const partial = isDirect ? path : join(dirname(target), `.taufit-${randomUUID()}`)
  const file = fs.openSync(partial, 'w', existing?.mode)
  let isOpen = true
  const release = (): void => {
    if (isOpen) fs.closeSync(file)
    isOpen = false
  }
  return {
    write: (content) => fs.writeFileSync(file, content),
    finish() {
      if (isDirect) return
      fs.fsyncSync(file)
      release()
      renameFile(partial, target)
    },
    close() {
      release()
      if (!isDirect) fs.rmSync(partial, { force: true })
    },
  }
}

export function replaceFile(path: string, bytes: Uint8Array): void {
  const replacement = begin(path)
  try {
    replacement.write(bytes)
    replacement.finish()
  } finally {
    replacement.close()
  }
}

/** Like `replaceFile`, for content too large to hold in memory. */
export async function replaceFileFrom(
  path: string,
  chunks: AsyncIterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const replacement = begin(path)
  try {
    for await (const chunk of chunks) {
      signal?.throwIfAborted()
      replacement.write(chunk)
    }
    replacement.finish()
  } finally {
    replacement.close()
  }
}
