/** Reads files that were dropped or picked in the page, refusing past the limits before reading any. */
import type { EncodedFile } from '@shared/api'
import type { PickKind } from '@shared/desktop'
import { fileTooLarge, hasDataExtension, setTooLarge } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'

import { decodeBytes, encodeFile } from './encoding'

interface NamedFile {
  name: string
  file: File
}

const isHidden = (name: string): boolean => name.startsWith('.')

/** A large report or saved model in a folder is no reason to refuse the data beside it. */
const isWorthReading = ({ name, file }: NamedFile): boolean =>
  file.size <= LIMITS.fileBytes || hasDataExtension(name)

function checkLimits(files: NamedFile[]): void {
  const oversized = files.filter(({ file }) => file.size > LIMITS.fileBytes)
  if (oversized.length > 0)
    throw new InputError(oversized.map(({ name, file }) => fileTooLarge(name, file.size)))
  const problem = setTooLarge(
    files.length,
    files.reduce((sum, { file }) => sum + file.size, 0),
  )
  if (problem) throw new InputError(problem)
}

async function readOne({ name, file }: NamedFile): Promise<EncodedFile> {
  try {
    return encodeFile(name, new Uint8Array(await file.arrayBuffer()))
  } catch {
    throw new InputError({
      code: 'unreadable-file',
      place: { file: name },
      cause: 'The file could not be read.',
      remedy: 'Check that it is still there and that you may open it.',
    })
  }
}

async function readAll(files: NamedFile[]): Promise<EncodedFile[]> {
  checkLimits(files)
  return Promise.all(files.toSorted((a, b) => a.name.localeCompare(b.name, 'en')).map(readOne))
}

async function collect(entry: FileSystemEntry, found: NamedFile[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    )
    const named = { name: entry.fullPath.slice(1), file }
    if (isWorthReading(named)) found.push(named)
    checkLimits(found)
    return
  }
  // A folder's entries come in batches, and an empty batch is the last.
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (batch.length === 0) return
    for (const child of batch) if (!isHidden(child.name)) await collect(child, found)
  }
}

/** Call this in the drop handler itself: the browser empties `transfer` as soon as the handler returns. */
export async function filesFromDrop(transfer: DataTransfer): Promise<EncodedFile[]> {
  const dropped = [...transfer.items].map((item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
  }))
  const found: NamedFile[] = []
  for (const { entry, file } of dropped) {
    if (entry?.isDirectory) await collect(entry, found)
    else if (file) found.push({ name: file.name, file })
  }
  if (found.length === 0 && dropped.some(({ entry }) => entry?.isDirectory)) {
    throw new InputError({ code: 'empty-folder', cause: 'The folder has no files that could hold data.' })
  }
  return readAll(found)
}

export async function pickInBrowser(kind: PickKind): Promise<EncodedFile[]> {
  const input = document.createElement('input')
  Object.assign(input, { type: 'file', multiple: true, hidden: true, webkitdirectory: kind === 'folder' })
  if (kind === 'project') input.accept = '.taufit'
  document.body.append(input)
  await new Promise((resolve) => {
    input.addEventListener('change', resolve)
    input.addEventListener('cancel', resolve)
    input.click()
  })
  input.remove()
  const picked = [...(input.files ?? [])].map((file) => ({
    name: file.webkitRelativePath || file.name,
    file,
  }))
  if (kind !== 'folder') return readAll(picked)
  return readAll(picked.filter(isWorthReading).filter(({ name }) => !name.split('/').slice(1).some(isHidden)))
}

export function download(file: EncodedFile): void {
  const url = URL.createObjectURL(new Blob([decodeBytes(file)], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href: url, download: file.name }).click()
  // The browser may still be asking where to put it.
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}
