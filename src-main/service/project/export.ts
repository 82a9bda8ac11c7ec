import type { Store } from '@main/store'
import { sha256 } from '@main/store/hash'
import { ArchiveWriter } from './archive'
import { ENTRIES, type StockEntry, type VersionEntry } from './entries'

/** A stock with all its versions, their files and its runs, oldest first. */
export function exportProject(store: Store, id: number): Uint8Array {
  const archive = store.read(() => {
    const { name, simulated, createdAt, version: versions } = store.stocks.summary(id)
    const runs = store.runs.list({ stockId: id }).runs.reverse()
    const writer = new ArchiveWriter(name)
    const uid = store.stocks.uidOf(id)
    writer.addJson(ENTRIES.stock, {
      uid,
      name,
      simulated,
      createdAt,
      versions,
      runs: runs.length,
    } satisfies StockEntry)

    for (let version = 1; version <= versions; version++) {
      const { createdAt, hash, stock, choices, parts, notices, observations } = store.stocks.get(id, version)
      const files = store.stocks.files(id, version).map(({ name, bytes }) => {
        const file = { name, sha256: sha256(bytes) }
        writer.add(ENTRIES.file(file.sha256), bytes)
        return file
      })
      const entry: VersionEntry = { createdAt, hash, files, stock, choices, parts, notices, observations }
      writer.addJson(ENTRIES.version(version), entry)
    }

    runs.forEach(({ id: runId, kind, name, notes, createdAt, stockVersion }, position) => {
      const label = { uid: store.runs.uidOf(runId), name, notes, createdAt }
      const content = kind === 'fit' ? store.fits.content(runId) : { content: store.records.content(runId) }
      const entry = { kind, ...label, version: stockVersion ?? versions, ...content }
      writer.addJson(ENTRIES.run(position + 1), entry)
    })
    return writer
  })
  return archive.finish()
}
