import type { Store } from '@main/store'
import { sha256 } from '@main/store/hash'
import { ArchiveWriter } from './archive'
import { ENTRIES, type StockEntry, type VersionEntry } from './entries'

/**
 * A stock with all its versions, their files and its runs, oldest first. One run is held at a time, and other calls go
 * on meanwhile: the list is made first, and what it names is never changed or removed.
 */
export async function* exportProject(
  store: Store,
  id: number,
  onShare: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  const { summary, uid, runs } = store.read(() => ({
    summary: store.stocks.summary(id),
    uid: store.stocks.uidOf(id),
    runs: store.runs.labelsOf(id),
  }))
  const { name, simulated, createdAt, version: versions } = summary
  const writer = new ArchiveWriter(name)
  const stockEntry: StockEntry = { uid, name, simulated, createdAt, versions, runs: runs.length }
  yield await writer.addJson(ENTRIES.stock, stockEntry)

  for (let version = 1; version <= versions; version++) {
    const { createdAt, hash, stock, choices, parts, notices, observations } = store.stocks.get(id, version)
    const sources = store.stocks.files(id, version)
    const files = sources.map(({ name, bytes }) => ({ name, sha256: sha256(bytes) }))
    for (const [at, { bytes }] of sources.entries())
      yield await writer.add(ENTRIES.file(files[at].sha256), bytes)
    const entry: VersionEntry = { createdAt, hash, files, stock, choices, parts, notices, observations }
    yield await writer.addJson(ENTRIES.version(version), entry)
    onShare(version / (versions + runs.length))
  }

  for (const [position, { id: runId, ...label }] of runs.entries()) {
    const content =
      label.kind === 'fit' ? store.fits.content(runId) : { content: store.records.content(runId) }
    const entry = { ...label, version: label.version ?? versions, ...content }
    yield await writer.addJson(ENTRIES.run(position + 1), entry)
    onShare((versions + position + 1) / (versions + runs.length))
  }
  yield await writer.finish()
}
