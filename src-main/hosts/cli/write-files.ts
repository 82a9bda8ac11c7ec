import { mkdirSync, readFileSync, statSync, type Stats } from 'node:fs'
import { dirname } from 'node:path'
import { defaultStorePath, isStoreFile, type StreamedFile } from '@main/service'
import { cancellation } from '@shared/results/wait'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { replaceFile, replaceFileFrom } from '@main/replace-file'
import { onInterrupt } from './session'
import { fileError } from './values'

/** Like `statSync`, but undefined on any failure. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

export interface ProtectedFiles {
  store: string | undefined
  inputs?: SourceFile[]
}

export function refuseToOverwrite(file: string, what: string): never {
  throw new InputError({
    code: 'would-overwrite',
    place: { file },
    cause: `Writing here would overwrite ${what}.`,
    remedy: 'Choose another --out.',
  })
}

/** Refuses if a different file has that name. */
export function refuseToReplace({ name, bytes }: SourceFile): void {
  const existing = statOf(name)
  if (existing && !(existing.isFile() && existing.size === bytes.length && readFileSync(name).equals(bytes)))
    refuseToOverwrite(name, 'a different file')
}

function check(
  { name: path, bytes }: SourceFile,
  { store = defaultStorePath(), inputs = [] }: ProtectedFiles,
): void {
  if (isStoreFile(path, [store])) refuseToOverwrite(path, 'the store')
  const size = statOf(path)?.size
  const alike = inputs.filter((input) => input.bytes.length === size)
  if (alike.length === 0 || !statOf(path)?.isFile()) return
  const existing = readFileSync(path)
  if (!existing.equals(bytes) && alike.some((input) => existing.equals(input.bytes)))
    refuseToOverwrite(path, 'an input file')
}

/** Writes files named by their paths, or none of them if one would replace the store or an input. */
export function writeFiles(files: SourceFile[], guarded: ProtectedFiles): void {
  for (const file of files) check(file, guarded)
  for (const { name: path, bytes } of files) {
    try {
      mkdirSync(dirname(path), { recursive: true })
      replaceFile(path, bytes)
    } catch (error) {
      throw fileError(path, 'written', error)
    }
  }
}

/** Ctrl-C cancels it, and leaves any earlier file as it was. */
export async function streamFile(
  path: string,
  { chunks }: StreamedFile,
  guarded: ProtectedFiles,
): Promise<void> {
  check({ name: path, bytes: new Uint8Array() }, guarded)
  const abort = new AbortController()
  const stopListening = onInterrupt(() => abort.abort(cancellation()))
  try {
    mkdirSync(dirname(path), { recursive: true })
    await replaceFileFrom(path, chunks, abort.signal)
  } catch (error) {
    throw error instanceof InputError ? error : fileError(path, 'written', error)
  } finally {
    stopListening()
  }
}
