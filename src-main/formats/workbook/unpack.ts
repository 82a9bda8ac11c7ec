import { megabytes } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { Unzip, UnzipInflate, unzipSync } from 'fflate'

/** Deflate packs at most about a thousandfold, so one piece unpacks to 16 MB at worst. */
const PIECE_BYTES = 2 ** 14
const MAX_ENTRIES = 10_000

/**
 * Unpacks a workbook's XML files. Their stated sizes are checked against the limit first, and then enforced, since
 * they may be false.
 */
export function unpackXml({ name, bytes }: SourceFile): Map<string, Uint8Array> {
  const tooLarge = new InputError({
    code: 'workbook-too-large',
    place: { file: name },
    cause: `The workbook unpacks to more than the limit of ${megabytes(LIMITS.unpackedWorkbookBytes)}.`,
    remedy: 'Copy the tables that are needed to a new workbook.',
  })
  const sizes = new Map<string, number>()
  let [total, count] = [0, 0]
  unzipSync(bytes, {
    filter: (entry) => {
      total += entry.originalSize
      if (total > LIMITS.unpackedWorkbookBytes || ++count > MAX_ENTRIES) throw tooLarge
      if (/\.(xml|rels)$/.test(entry.name)) sizes.set(entry.name, entry.originalSize)
      return false
    },
  })

  const files = new Map<string, Uint8Array>()
  const unzip = new Unzip((entry) => {
    const size = sizes.get(entry.name)
    if (size === undefined || files.has(entry.name)) return
    const content = new Uint8Array(size)
    let filled = 0
    files.set(entry.name, content)
    entry.ondata = (error, piece) => {
      if (error) throw error
      // This throws if the entry outgrows its stated size.
      content.set(piece, filled)
      filled += piece.length
    }
    entry.start()
  })
  unzip.register(UnzipInflate)
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    unzip.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length)
  }
  return files
}
