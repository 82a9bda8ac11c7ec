import type { DraftSummary, StockSummary, StockVersion } from '@shared/results/runs'
import type { SourceFile } from '@shared/stock/loading'
import { randomUUID } from 'node:crypto'
import { pack, packBytes, type Connection } from './connection'
import { notFound } from './errors'
import { readDraftHeadline } from './headlines'
import { dataHash, sha256 } from './hash'

/** What a version holds beside its files. */
export type VersionContent = Pick<StockVersion, 'stock' | 'choices' | 'parts' | 'notices' | 'observations'>

export interface NewStock {
  name: string
  simulated: boolean
  example?: string
  uid?: string
  createdAt?: string
}

type StockRow = Omit<StockSummary, 'simulated' | 'draft'> &
  Pick<DraftSummary, 'stockVersion' | 'keptAs'> & { simulated: number; estimate: string | null }

const NEWEST_HASH = 'SELECT hash FROM stock_versions v WHERE v.stock_id = s.id AND v.version = s.version'

export class Stocks {
  constructor(private readonly db: Connection) {}

  /** A draft whose run has been deleted counts as not kept. */
  private select(condition: string, ...values: unknown[]): StockSummary[] {
    const rows = this.db.all<StockRow>(
      `SELECT s.id, s.name, simulated, s.version, s.created_at AS createdAt,
         d.estimate, d.version AS stockVersion, r.id AS keptAs
       FROM stocks s
         LEFT JOIN drafts d ON d.stock_id = s.id
         LEFT JOIN runs r ON r.id = kept_as AND r.deleted_at IS NULL
       WHERE s.deleted_at IS NULL AND ${condition} ORDER BY s.id DESC`,
      ...values,
    )
    return rows.map(({ simulated, estimate, stockVersion, keptAs, ...stock }) => ({
      ...stock,
      simulated: simulated === 1,
      draft:
        estimate === null
          ? null
          : { ...readDraftHeadline(this.db, stock.id, estimate), stockVersion, keptAs },
    }))
  }

  /** Newest first. */
  list(): StockSummary[] {
    return this.select('TRUE')
  }

  summary(id: number): StockSummary {
    const stock = this.select('s.id = ?', id).at(0)
    if (!stock) throw notFound(`stock ${id}`)
    return stock
  }

  findExample(example: string): StockSummary | undefined {
    return this.select('example = ?', example).at(0)
  }

  /**
   * Finds a stock of this name whose newest version has this `dataHash`. An older store may hold its `valuesHash`
   * instead.
   */
  findSame(name: string, hash: string, valuesHash: string = hash): StockSummary | undefined {
    return this.select(`s.name = ? AND (${NEWEST_HASH}) IN (?, ?)`, name, hash, valuesHash).find(
      ({ id }) => dataHash(this.get(id).stock) === hash,
    )
  }

  /** The newest version of each stock that has this name, or one of these hashes. Newest stock first. */
  findAlike(name: string, hashes: string[]): StockVersion[] {
    const condition = `(s.name = ? OR (${NEWEST_HASH}) IN (SELECT value FROM json_each(?)))`
    return this.select(condition, name, JSON.stringify(hashes)).map(({ id }) => this.get(id))
  }

  uidOf(id: number): string {
    return this.db.all<{ uid: string }>('SELECT uid FROM stocks WHERE id = ?', id)[0].uid
  }

  /**
   * The stocks that share this `uid`, being copies of one original. Deleted ones come last. Each has its versions'
   * `dataHash` in order.
   */
  copiesOf(uid: string): { id: number; hashes: string[] }[] {
    return this.db
      .all<{ id: number }>('SELECT id FROM stocks WHERE uid = ? ORDER BY deleted_at IS NOT NULL, id', uid)
      .map(({ id }) => ({
        id,
        hashes: this.db
          .all<{ content: Buffer }>(
            'SELECT content FROM stock_versions WHERE stock_id = ? ORDER BY version',
            id,
          )
          .map(({ content }) => dataHash((this.db.unpack(content) as VersionContent).stock)),
      }))
  }

  /** Reads a version of a stock, by default the newest. It carries the stock's current name. */
  get(id: number, wanted?: number): StockVersion {
    const { name, version: latestVersion } = this.summary(id)
    const version = wanted ?? latestVersion
    const row = this.db
      .all<{ createdAt: string; hash: string; content: Buffer }>(
        'SELECT created_at AS createdAt, hash, content FROM stock_versions WHERE stock_id = ? AND version = ?',
        id,
        version,
      )
      .at(0)
    if (!row) throw notFound(`version ${version} of stock ${id}`)
    const content = this.db.unpack(row.content) as VersionContent
    const { createdAt, hash } = row
    return { id, version, latestVersion, createdAt, hash, ...content, stock: { ...content.stock, name } }
  }

  files(id: number, version: number): SourceFile[] {
    return this.db
      .all<{ name: string; content: Buffer }>(
        `SELECT name, content FROM version_files JOIN files USING (sha256)
         WHERE stock_id = ? AND version = ? ORDER BY position`,
        id,
        version,
      )
      .map(({ name, content }) => ({ name, bytes: new Uint8Array(this.db.unpackBytes(content)) }))
  }

  /** Adds a stock with no versions. The caller must add the first in the same transaction. */
  add({
    name,
    simulated,
    example,
    uid = randomUUID(),
    createdAt = new Date().toISOString(),
  }: NewStock): number {
    return this.db.run(
      'INSERT INTO stocks (uid, name, simulated, example, version, created_at) VALUES (?, ?, ?, ?, 0, ?)',
      uid,
      name,
      Number(simulated),
      example ?? null,
      createdAt,
    )
  }

  /** Adds a stock's next version. An import passes `createdAt` and `hash`, to keep those that the version had. */
  addVersion(
    id: number,
    { stock, choices, parts, notices, observations }: VersionContent,
    files: SourceFile[],
    createdAt: string = new Date().toISOString(),
    hash: string = dataHash(stock),
  ): void {
    const content = pack({ stock, choices, parts, notices, observations })
    this.db.write(() => {
      const version = this.summary(id).version + 1
      this.db.run('UPDATE stocks SET version = ? WHERE id = ?', version, id)
      this.db.run(
        'INSERT INTO stock_versions (stock_id, version, created_at, hash, content) VALUES (?, ?, ?, ?, ?)',
        ...[id, version, createdAt, hash, content],
      )
      files.forEach(({ name, bytes }, position) => {
        this.db.run(
          'INSERT INTO version_files (stock_id, version, position, name, sha256) VALUES (?, ?, ?, ?, ?)',
          ...[id, version, position, name, this.addFile(bytes)],
        )
      })
    })
  }

  /** Stores a file under its hash, so that versions share one that has not changed. Returns the hash. */
  private addFile(bytes: Uint8Array): string {
    const hash = sha256(bytes)
    if (this.db.all('SELECT 1 FROM files WHERE sha256 = ?', hash).length === 0) {
      this.db.run('INSERT INTO files (sha256, content) VALUES (?, ?)', hash, packBytes(bytes))
    }
    return hash
  }

  rename(id: number, name: string): void {
    if (this.summary(id).name !== name) this.db.run('UPDATE stocks SET name = ? WHERE id = ?', name, id)
  }

  /**
   * Marks the stock as deleted, which hides its runs too. They are not marked, so restoring it brings back only
   * those that were not deleted themselves.
   */
  delete(id: number): void {
    this.summary(id)
    this.db.run('UPDATE stocks SET deleted_at = ? WHERE id = ?', new Date().toISOString(), id)
  }

  restore(id: number): void {
    this.db.run('UPDATE stocks SET deleted_at = NULL WHERE id = ? AND deleted_at IS NOT NULL', id)
    this.summary(id)
  }
}
