/** Reads files that were dropped or picked in the page, refusing past the limits before reading any. */
import type { CallResults, EncodedFile } from '@shared/api'
import type { PickKind } from '@shared/desktop'
import { tooManyInFolder } from '@shared/stock/file-limits'
import { filesToRead } from '@shared/stock/folder-files'
import { InputError } from '@shared/stock/messages'
import { baseName, belongsToStore, isLitter, isStray, storeAsInput } from '@shared/stock/stray-files'
import { decodeBytes, encodeFile } from './encoding'
import { desktop, http, unwrap } from './transport'

interface NamedFile {
  name: string
  file: File
  /** Whether it was found in a folder that the user gave, and not chosen itself. */
  isInFolder?: boolean
}

/**
 * Stands for an unreadable file in a folder. The readers set an empty file aside, unless its name says that the
 * stock needs it.
 */
const unreadable = (name: string): NamedFile => ({ name, file: new File([], name), isInFolder: true })

async function readOne({ name, file, isInFolder }: NamedFile): Promise<EncodedFile> {
  try {
    return encodeFile(name, new Uint8Array(await file.arrayBuffer()))
  } catch {
    if (isInFolder) return readOne(unreadable(name))
    throw new InputError({
      code: 'unreadable-file',
      place: { file: name },
      cause: 'The file could not be read.',
      remedy: 'Check that it is still there and that you may open it.',
    })
  }
}

/**
 * Filters out the store's own files. Electron reads the page's files in the process that has the store open, and
 * opening the store a second time would drop SQLite's locks.
 */
async function withoutStore(files: NamedFile[]): Promise<NamedFile[]> {
  const { store } = unwrap(await (desktop ?? http).call('app.info', {})) as CallResults['app.info']
  const isOwn = ({ name }: NamedFile): boolean => belongsToStore(baseName(name), baseName(store))
  const given = files.filter((file) => isOwn(file) && !file.isInFolder)
  if (given.length > 0) throw new InputError(given.map(({ name }) => storeAsInput(name)))
  return files.filter((file) => !isOwn(file))
}

async function readAll(found: NamedFile[]): Promise<EncodedFile[]> {
  const files = (await withoutStore(found))
    .map((named) => ({ ...named, size: named.file.size }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
  const wanted = filesToRead(files)
  return Promise.all(
    files.map(async (file) =>
      wanted.has(file) ? readOne(file) : { name: file.name, base64: '', unreadSize: file.size },
    ),
  )
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader()
  const entries: FileSystemEntry[] = []
  // `readEntries` gives the entries in batches, and an empty batch at the end.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (batch.length === 0) return entries
    entries.push(...batch)
  }
}

async function collect(entry: FileSystemEntry, found: NamedFile[]): Promise<void> {
  const name = entry.fullPath.slice(1)
  try {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      )
      const tooMany = tooManyInFolder(found.push({ name, file, isInFolder: true }))
      if (tooMany) throw new InputError(tooMany)
      return
    }
    const children = await entriesOf(entry as FileSystemDirectoryEntry)
    const names = new Set(children.map((child) => child.name))
    for (const child of children) if (!isStray(child.name, names)) await collect(child, found)
  } catch (error) {
    if (error instanceof InputError) throw error
    found.push(unreadable(name))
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
    isInFolder: kind === 'folder',
  }))
  if (kind !== 'folder') return readAll(picked)
  const names = new Set(picked.map(({ name }) => name))
  const isWanted = ({ name }: NamedFile): boolean =>
    !isStray(name, names) && !name.split('/').slice(1).some(isLitter)
  return readAll(picked.filter(isWanted))
}

export function download(file: EncodedFile): void {
  downloadBlob(new File([decodeBytes(file)], file.name, { type: 'application/octet-stream' }))
}

export function downloadBlob(file: File): void {
  const url = URL.createObjectURL(file)
  Object.assign(document.createElement('a'), { href: url, download: file.name }).click()
  // Keep the URL alive for a while, since the browser may still be asking where to save the file.
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}
