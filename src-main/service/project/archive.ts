/** The container of a project file: a zip whose manifest holds the format's version and each entry's checksum. */
import { sha256 } from '@main/store/hash'
import { z } from '@shared/schema'
import { projectTooLarge } from '@shared/stock/file-limits'
import { PROJECT_LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { unzipSync, Zip, type UnzipFileInfo, type ZipInputFile } from 'fflate'
import { promisify } from 'node:util'
import { crc32, deflateRaw } from 'node:zlib'
import { appVersion } from '../app'

const FORMAT = 'taufit-project'
const FORMAT_VERSION = 1
const MANIFEST = 'manifest.json'
/** The zip format's number for that method. */
const DEFLATED = 8
/** Each unpacking reads the zip's whole directory, so it takes this much at a time. */
const UNPACK_BYTES = 4 * 2 ** 20

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.int().min(1),
  sha256: z.record(z.string(), z.string()).optional().catch(undefined),
})

export function malformed(file: string, detail: string): InputError {
  return new InputError({
    code: 'project-malformed',
    place: { file },
    cause: `This is not a Taufit project file, or it is damaged: ${detail}`,
    remedy: 'Export it again from the store that holds the stock.',
  })
}

/** Counts entries as they come, so that too much is refused before it is held in memory. */
function sizeGuard(refusal: () => InputError): (bytes: number) => void {
  let entries = 0
  let total = 0
  return (bytes) => {
    entries += 1
    total += bytes
    if (entries > PROJECT_LIMITS.entries || total > PROJECT_LIMITS.unpackedBytes) throw refusal()
  }
}

const deflate = promisify(deflateRaw)

/** Each method gives the next bytes of the file, and keeps only the entry's place and checksum. */
export class ArchiveWriter {
  private readonly sums: Record<string, string> = {}
  private readonly ready: Uint8Array[] = []
  private readonly zip = new Zip((error, chunk) => {
    if (error) throw error
    this.ready.push(chunk)
  })
  private written = 0
  private readonly refusal = (): InputError =>
    new InputError(projectTooLarge(this.name, 'Delete the runs that you do not need to share.'))
  private readonly count = sizeGuard(this.refusal)

  constructor(private readonly name: string) {}

  /** An entry that is there already adds nothing. */
  async add(entry: string, bytes: Uint8Array): Promise<Uint8Array> {
    if (entry in this.sums) return this.take()
    this.count(bytes.length)
    this.sums[entry] = sha256(bytes)
    // Node's own deflate is quicker than fflate's, and runs off this thread.
    const packed = await deflate(bytes, { level: 4 })
    const file: ZipInputFile = {
      filename: entry,
      size: bytes.length,
      crc: crc32(bytes),
      compression: DEFLATED,
    }
    this.zip.add(file)
    file.ondata?.(null, packed, true)
    return this.take()
  }

  addJson(entry: string, value: unknown): Promise<Uint8Array> {
    return this.add(entry, Buffer.from(JSON.stringify(value)))
  }

  async finish(): Promise<Uint8Array> {
    const manifest = { format: FORMAT, formatVersion: FORMAT_VERSION, appVersion, sha256: this.sums }
    const last = await this.addJson(MANIFEST, manifest)
    this.zip.end()
    return Buffer.concat([last, this.take()])
  }

  private take(): Uint8Array {
    const bytes = Buffer.concat(this.ready.splice(0))
    this.written += bytes.length
    if (this.written > PROJECT_LIMITS.bytes) throw this.refusal()
    return bytes
  }
}

export class ArchiveReader {
  private readonly name: string
  private readonly sizes = new Map<string, number>()
  private readonly entries: Map<string, Uint8Array>
  private readonly unchecked = new Map<string, string>()
  private readonly checked = new Set([MANIFEST])

  /** The entries that are `many` stay packed, until `eachOf` comes to them. */
  constructor(
    private readonly file: SourceFile,
    many: (entry: string) => boolean,
  ) {
    const { name } = file
    this.name = name
    const refusal = (): InputError => new InputError(projectTooLarge(name))
    if (file.bytes.length > PROJECT_LIMITS.bytes) throw refusal()
    const count = sizeGuard(refusal)
    // The first pass reads the sizes and unpacks nothing. No entry can then outgrow the size it declared.
    this.unzip(({ name: entry, size, originalSize }) => {
      count(Math.max(size, originalSize))
      this.sizes.set(entry, originalSize)
      return false
    })
    this.entries = this.unzip(({ name: entry }) => !many(entry))
    const manifest = manifestSchema.safeParse(this.json(MANIFEST)).data
    if (!manifest) throw malformed(name, `${MANIFEST} does not describe a project.`)
    if (manifest.formatVersion > FORMAT_VERSION) {
      throw new InputError({
        code: 'project-newer',
        place: { file: name },
        cause: 'This project was written by a newer version of Taufit.',
        remedy: 'Update Taufit to open it.',
      })
    }
    for (const [entry, sum] of Object.entries(manifest.sha256 ?? {})) this.unchecked.set(entry, sum)
  }

  /** Gives these entries' names in turn. Each can be read until the next is asked for. */
  *eachOf(entries: string[]): Generator<string> {
    for (let next = 0; next < entries.length;) {
      const some = new Set<string>()
      for (let bytes = 0; bytes < UNPACK_BYTES && next < entries.length; next++) {
        some.add(entries[next])
        bytes += this.sizes.get(entries[next]) ?? 0
      }
      for (const [entry, bytes] of this.unzip(({ name }) => some.has(name))) this.entries.set(entry, bytes)
      for (const entry of some) {
        yield entry
        this.entries.delete(entry)
      }
    }
  }

  bytes(entry: string): Uint8Array {
    const bytes = this.entries.get(entry)
    if (!bytes) throw malformed(this.name, `${entry} is missing.`)
    if (!this.checked.has(entry) && sha256(bytes) !== this.unchecked.get(entry)) {
      throw malformed(this.name, `${entry} does not match its checksum.`)
    }
    this.checked.add(entry)
    return bytes
  }

  json(entry: string): unknown {
    const text = new TextDecoder().decode(this.bytes(entry))
    try {
      return JSON.parse(text)
    } catch {
      throw malformed(this.name, `${entry} is not JSON.`)
    }
  }

  private unzip(filter: (entry: UnzipFileInfo) => boolean): Map<string, Uint8Array> {
    try {
      return new Map(Object.entries(unzipSync(this.file.bytes, { filter })))
    } catch (error) {
      throw error instanceof InputError ? error : malformed(this.name, 'it cannot be unpacked as a zip.')
    }
  }
}
