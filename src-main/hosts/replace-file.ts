/** Writes beside a file and then renames, so that a failure leaves an earlier file whole. */
import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { renameFile } from '@main/rename-file'

interface Replacement {
  write(content: Uint8Array | string): void
  finish(): void
  /** Clears away whatever is unfinished. */
  close(): void
}

function begin(path: string): Replacement {
  const existing = fs.statSync(path, { throwIfNoEntry: false })
  // A pipe or a device must be written to, never replaced.
  const isDirect = existing !== undefined && !existing.isFile()
  const target = existing?.isFile() ? fs.realpathSync(path) : path
  // Renaming would get round a file's being read-only.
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

export async function replaceFileFrom(
  path: string,
  chunks: AsyncIterable<string>,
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
