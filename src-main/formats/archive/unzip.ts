/** Unpacks a zip archive in memory. Its stated sizes are checked against the limits first, and then enforced. */
import { isUtf8 } from 'node:buffer'
import { buffer } from 'node:stream/consumers'
import { crc32 } from 'node:zlib'
import { sum } from '@shared/statistics'
import { fileTooLarge, megabytes } from '@shared/stock/file-limits'
import { neverHoldsTables } from '@shared/stock/folder-files'
import { LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { isLitter, isStray } from '@shared/stock/stray-files'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { quoted } from '../read-log'

const UTF8_NAME_FLAG = 0x800
/** Office and OpenDocument files are zips too. Each has one of these entries. */
const DOCUMENT_ENTRY = /^(\[Content_Types\]\.xml|xl\/workbook\.xml|mimetype)$/
const DOCUMENT_START = /^(\[Content_Types\]|_rels\/|xl\/|docProps\/|mimetype)/
const FIRST_NAME_OFFSET = 30

/** A file, or the reason that its bytes could not be had. */
export interface UnpackedFile extends SourceFile {
  fault?: Problem
}

/** What is left of the limits. An archive shares them with those inside it. */
export interface Allowance {
  bytes: number
  files: number
}

export function startsAsZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && [0x0304, 0x0506].includes(bytes[2] * 256 + bytes[3])
}

function refusal(file: string, code: string, cause: string, remedy: string): InputError {
  return new InputError({ code, place: { file }, cause, remedy })
}

function tooLarge(file: string, what: string): InputError {
  const remedy = 'Unpack it, and choose only the files of the stock.'
  return refusal(file, 'archive-too-large', `The archive ${what}.`, remedy)
}

function tooManyEntries(file: string): InputError {
  return tooLarge(file, `has more entries than the limit of ${LIMITS.folderFiles}`)
}

function damaged(file: string, detail = 'is damaged or cut short'): InputError {
  return refusal(file, 'damaged-archive', `The zip archive ${detail}.`, 'Copy or pack it again.')
}

/** An entry's path, which can only lead down from its archive. */
function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  // macOS writes UTF-8 without saying so.
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_NAME_FLAG : 0)
  const path = yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false).replace(/\p{Cc}/gu, '')
  return path.endsWith('/')
    ? ''
    : path
        .split('/')
        .filter((step) => !/^\.{0,2}$/.test(step))
        .join('/')
}

interface Listing {
  zip: ZipFile
  entries: { path: string; entry: Entry }[]
}

async function list({ name, bytes }: SourceFile): Promise<Listing> {
  const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const zip = await yauzl.fromBufferPromise(content, { lazyEntries: true, decodeStrings: false })
  if (zip.entryCount > LIMITS.folderFiles) throw tooManyEntries(name)
  const entries: Listing['entries'] = []
  for await (const entry of zip.eachEntry()) entries.push({ path: pathOf(entry), entry })
  return { zip, entries }
}

/** Whether it is a zip of files, and not a workbook or another document. */
export async function isArchive(file: SourceFile): Promise<boolean> {
  if (!startsAsZip(file.bytes)) return false
  try {
    return !(await list(file)).entries.some(({ path }) => DOCUMENT_ENTRY.test(path))
  } catch {
    const start = String.fromCharCode(...file.bytes.subarray(FIRST_NAME_OFFSET, FIRST_NAME_OFFSET + 20))
    return !DOCUMENT_START.test(start) && !/\.(xls[xmb]|ods)$/i.test(file.name)
  }
}

async function readEntry(zip: ZipFile, entry: Entry, name: string): Promise<UnpackedFile> {
  const bytes = await zip
    .openReadStreamPromise(entry)
    .then(buffer)
    .catch(() => null)
  if (bytes && crc32(bytes) === entry.crc32) return { name, bytes }
  return { name, bytes: new Uint8Array(), fault: damaged(name, 'is damaged in this file').problems[0] }
}

/** The files of an archive, named as if it were their folder. Throws an InputError if it cannot be opened. */
export async function unzip(file: SourceFile, allowance: Allowance): Promise<UnpackedFile[]> {
  const { name } = file
  if (file.bytes.length > LIMITS.fileBytes) throw new InputError(fileTooLarge(name, file.bytes.length))
  const { zip, entries } = await list(file).catch((error: unknown) => {
    throw error instanceof InputError ? error : damaged(name)
  })
  const paths = new Set(entries.map(({ path }) => path))
  if (paths.has('manifest.json') && paths.has('stock.json')) {
    const remedy = 'Open it as a project, under a name that ends in .taufit.'
    throw refusal(name, 'project-as-data', 'This is a Taufit project, and not a file of data.', remedy)
  }
  const wanted = entries
    .filter(({ path }) => path !== '' && !isStray(path, paths) && !path.split('/').some(isLitter))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
  // As in a folder, a report or a huge file goes by its name alone, and refuses only a stock that needs it.
  const toRead = new Set(
    wanted.filter(({ path, entry }) => entry.uncompressedSize <= LIMITS.fileBytes && !neverHoldsTables(path)),
  )
  const size = sum([...toRead].map(({ entry }) => entry.uncompressedSize))
  if (size > allowance.bytes)
    throw tooLarge(name, `unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}`)
  if (wanted.length > allowance.files) throw tooManyEntries(name)
  if (wanted.length === 0)
    throw refusal(name, 'empty-archive', 'The archive has no files that could hold data.', 'Pack them again.')
  const locked = [...toRead].find(({ entry }) => !entry.canDecodeFileData())
  if (locked) {
    const cause = `In the archive, ${quoted(locked.path)} has a password, or is packed in an unusual way.`
    throw refusal(name, 'locked-archive', cause, 'Unpack it first, and choose its folder.')
  }
  allowance.bytes -= size
  allowance.files -= wanted.length
  const files: UnpackedFile[] = []
  for (const one of wanted) {
    const unread = {
      name: `${name}/${one.path}`,
      bytes: new Uint8Array(),
      unreadSize: one.entry.uncompressedSize,
    }
    files.push(toRead.has(one) ? await readEntry(zip, one.entry, unread.name) : unread)
  }
  return files
}
