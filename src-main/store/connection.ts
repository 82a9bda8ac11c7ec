import type Database from 'better-sqlite3'
import { realpathSync } from 'node:fs'
import { deflateSync, inflateSync } from 'node:zlib'
import { explainStoreError, storeError } from './errors'
import { openDatabase } from './open'
import { MIGRATIONS } from './schema'

/** Folds case for searching. SQLite's own folding covers only ASCII. */
export function foldCase(text: string): string {
  return text.normalize('NFKC').toUpperCase()
}

/** Large values are stored compressed, which also gives each a checksum. */
export function packBytes(bytes: Uint8Array | string): Buffer {
  // A small result is a view of zlib's whole work buffer, which a copy lets go.
  return Buffer.from(deflateSync(bytes, { level: 3 }))
}

export function pack(value: unknown): Buffer {
  return packBytes(JSON.stringify(value))
}

/** An open database, with its statements prepared once and its faults explained. */
export class Connection {
  /** The store's path with links resolved, so that all processes agree on it. */
  readonly path: string
  private readonly database: Database.Database
  private readonly statements = new Map<string, Database.Statement>()

  constructor(path: string) {
    this.database = openDatabase(path)
    this.path = realpathSync(path)
    this.database.function('fold', { deterministic: true }, foldCase)
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.explained(() => this.prepare(sql).all(...values) as Row[])
  }

  /** Returns the id of the row that it inserted, if any. */
  run(sql: string, ...values: unknown[]): number {
    return this.write(() => Number(this.prepare(sql).run(...values).lastInsertRowid))
  }

  /** Runs `work` in a read transaction, so that it sees one state of the store whatever other processes write. */
  read<Result>(work: () => Result): Result {
    return this.explained(() => this.database.transaction(work).deferred())
  }

  /**
   * Runs `work` in a write transaction. It takes the lock at the start, since SQLite will not wait for it when a
   * read transaction turns into a write.
   */
  write<Result>(work: () => Result): Result {
    if (this.database.inTransaction) return work()
    const checked = (): Result => {
      // A newer Taufit may have upgraded the store since it was opened here.
      const [{ user_version }] = this.all<{ user_version: number }>('SELECT * FROM pragma_user_version')
      if (user_version > MIGRATIONS.length) throw storeError('newer', this.path)
      return work()
    }
    return this.explained(() => this.database.transaction(checked).immediate())
  }

  unpackBytes(packed: Buffer): Buffer {
    try {
      return inflateSync(packed)
    } catch {
      throw storeError('damaged', this.path)
    }
  }

  unpack(packed: Buffer): unknown {
    return this.parse(this.unpackBytes(packed).toString())
  }

  parse(json: string): unknown {
    try {
      return JSON.parse(json)
    } catch {
      throw storeError('damaged', this.path)
    }
  }

  close(): void {
    this.database.close()
  }

  private prepare(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw explainStoreError(error, this.path)
    }
  }
}
