/** The container of a project file: a zip whose manifest holds the format's version and each entry's checksum. */
import { sha256 } from '@main/store/hash'
import { z } from '@shared/schema'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { unzipSync, zipSync } from 'fflate'
import { appVersion } from '../app'

const FORMAT = 'taufit-project'
const FORMAT_VERSION = 1
const MANIFEST = 'manifest.json'

export const PROJECT_LIMITS = {
  bytes: 100 * 2 ** 20,
  unpackedBytes: 500 * 2 ** 20,
  entries: 50_000,
} as const

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.int().min(1),
  sha256: z.record(z.string(), z.string()).optional().catch(undefined),
})

function tooLarge(file: string, remedy: string): InputError {
  const { bytes, unpackedBytes, entries } = PROJECT_LIMITS
  return new InputError({
    code: 'project-too-large',
    place: { file },
    cause: `A project file may be at most ${bytes / 2 ** 20} MB, or ${unpackedBytes / 2 ** 20} MB in ${entries.toLocaleString('en')} entries when unpacked.`,
    remedy,
  })
}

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

export class ArchiveWriter {
  private readonly entries: Record<string, Uint8Array> = {}
  private readonly refusal = (): InputError =>
    tooLarge(this.name, 'Delete the runs that you do not need to share.')
  private readonly count = sizeGuard(this.refusal)

  constructor(private readonly name: string) {}

  add(entry: string, bytes: Uint8Array): void {
    if (!(entry in this.entries)) this.count(bytes.length)
    this.entries[entry] = bytes
  }

  addJson(entry: string, value: unknown): void {
    this.add(entry, Buffer.from(JSON.stringify(value)))
  }

  finish(): Uint8Array {
    const sums = Object.fromEntries(
      Object.entries(this.entries).map(([entry, bytes]) => [entry, sha256(bytes)]),
    )
    this.addJson(MANIFEST, { format: FORMAT, formatVersion: FORMAT_VERSION, appVersion, sha256: sums })
    const zip = zipSync(this.entries, { level: 4 })
    if (zip.length > PROJECT_LIMITS.bytes) throw this.refusal()
    return zip
  }
}

export class ArchiveReader {
  private readonly name: string
  private readonly entries: Map<string, Uint8Array>
  private readonly unchecked = new Map<string, string>()
  private readonly checked = new Set([MANIFEST])

  constructor({ name, bytes }: SourceFile) {
    this.name = name
    this.entries = unzip(name, bytes)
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
}

function unzip(name: string, bytes: Uint8Array): Map<string, Uint8Array> {
  const refusal = (): InputError => tooLarge(name, 'Ask for a project with fewer runs.')
  if (bytes.length > PROJECT_LIMITS.bytes) throw refusal()
  const count = sizeGuard(refusal)
  try {
    // The first pass reads the sizes and unpacks nothing. No entry can then outgrow the size it declared.
    unzipSync(bytes, {
      filter: ({ size, originalSize }) => {
        count(Math.max(size, originalSize))
        return false
      },
    })
    return new Map(Object.entries(unzipSync(bytes)))
  } catch (error) {
    throw error instanceof InputError ? error : malformed(name, 'it cannot be unpacked as a zip.')
  }
}
