import type { Store } from '@main/store'
import { pack } from '@main/store/connection'
import { packWholeFit, type PackedFit } from '@main/store/fits'
import { dataHash, valuesHash } from '@main/store/hash'
import { range } from '@shared/numbers'
import { parseWith } from '@shared/parse'
import type { StockSummary } from '@shared/results/runs'
import type { z } from '@shared/schema'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { setImmediate as yieldTurn } from 'node:timers/promises'
import { ArchiveReader, malformed } from './archive'
import {
  ENTRIES,
  isRunEntry,
  runEntrySchema,
  stockEntrySchema,
  versionEntrySchema,
  type RunEntry,
  type StockEntry,
  type VersionEntry,
} from './entries'
import { upgradeResult } from '@shared/results/upgrade'

/** Compressed as the store will hold it, so that thousands take little memory, and little time to store. */
type PackedRun = { label: Pick<RunEntry, 'uid' | 'name' | 'notes' | 'createdAt'>; version: number } & (
  { kind: 'fit'; fit: PackedFit } | { kind: Exclude<RunEntry['kind'], 'fit'>; content: Buffer }
)

function packRun(run: RunEntry): PackedRun {
  const { uid, name, notes, createdAt, version } = run
  const common = { label: { uid, name, notes, createdAt }, version }
  return run.kind === 'fit'
    ? { ...common, kind: run.kind, fit: packWholeFit({ ...run, result: upgradeResult(run.result) }) }
    : { ...common, kind: run.kind, content: pack(run.content) }
}

export interface Project {
  stock: StockEntry
  versions: (VersionEntry & { sources: SourceFile[] })[]
  runs: PackedRun[]
}

/** Checks the whole file before anything is stored. Other calls go on meanwhile. */
export async function readProject(file: SourceFile, onShare: (share: number) => void): Promise<Project> {
  const archive = new ArchiveReader(file, isRunEntry)
  const read = <Value>(entry: string, schema: z.ZodType<Value>): Value => {
    const value = archive.json(entry)
    try {
      parseWith(schema, value)
    } catch (error) {
      throw error instanceof InputError
        ? malformed(file.name, `in ${entry}, ${error.problems[0].cause}`)
        : error
    }
    // Not zod's copy, which lacks the keys that it does not know and any named "__proto__".
    return value as Value
  }

  const stock = read(ENTRIES.stock, stockEntrySchema)
  const versions = Array.from({ length: stock.versions }, (_, position) => {
    const entry = ENTRIES.version(position + 1)
    const version = read(entry, versionEntrySchema)
    if (dataHash(version.stock) !== version.hash && valuesHash(version.stock) !== version.hash)
      throw malformed(file.name, `${entry} does not match its hash.`)
    const sources = version.files.map(({ name, sha256 }) => ({
      name,
      bytes: archive.bytes(ENTRIES.file(sha256)),
    }))
    return { ...version, sources }
  })
  const runs: PackedRun[] = []
  for (const entry of archive.eachOf(range(stock.runs).map((position) => ENTRIES.run(position + 1)))) {
    await yieldTurn()
    onShare(runs.length / stock.runs)
    const run = read(entry, runEntrySchema)
    if (run.version > versions.length) throw malformed(file.name, `${entry} is of a version that is missing.`)
    runs.push(packRun(run))
  }
  return { stock, versions, runs }
}

function mergeRun(store: Store, stockId: number, run: PackedRun): void {
  const { label, version } = run
  const known = store.runs.findCopy(stockId, label.uid)
  if (known !== undefined) {
    store.runs.restore(known)
    if (run.kind === 'fit') store.fits.runAnalyses.appendPacked(known, run.fit.analyses)
  } else if (run.kind === 'fit') {
    store.fits.addPacked(run.fit, { id: stockId, version }, label)
  } else {
    store.records.addPacked(run.content, { ...label, kind: run.kind, stockId, stockVersion: version })
  }
}

/**
 * Adds what the store lacks to its copy of the stock, leaving names and notes as they are there. If the two
 * have been edited apart, the project becomes a stock of its own.
 */
export function mergeProject(store: Store, { stock, versions, runs }: Project): StockSummary {
  return store.write(() => {
    const copies = store.stocks.copiesOf(stock.uid)
    const hashes = versions.map((version) => dataHash(version.stock))
    const copy = copies.find((candidate) =>
      candidate.hashes.slice(0, hashes.length).every((hash, position) => hash === hashes[position]),
    )
    const { uid, simulated, createdAt } = stock
    const name = copies.length > 0 ? `${stock.name} (imported)` : stock.name
    const id = copy?.id ?? store.stocks.add({ uid, name, simulated, createdAt })
    store.stocks.restore(id)
    for (const version of versions.slice(copy?.hashes.length ?? 0)) {
      store.stocks.addVersion(id, version, version.sources, version.createdAt, version.hash)
    }
    for (const run of runs) mergeRun(store, id, run)
    return store.stocks.summary(id)
  })
}
