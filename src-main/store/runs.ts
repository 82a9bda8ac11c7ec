/** The `runs` table: what every kind of run has in common, and what a list shows of it. */
import type { CallInput, CallResults } from '@shared/api'
import type { DeletedItem, RunSummary } from '@shared/runs'
import type { Headline } from '@shared/results/runs'
import type { StudyRun } from '@shared/runs/study/schema'
import { randomUUID } from 'node:crypto'
import { InputError } from '@shared/stock/messages'
import { foldCase, type Connection } from './connection'
import { notFound } from './errors'
import { readHeadline } from './headlines'
import type { StudyLocks } from './study-locks'

export type RunLabel = Pick<RunSummary, 'name'> &
  Partial<Pick<RunSummary, 'notes' | 'createdAt'>> & { uid?: string }
type ExportedLabel = Required<RunLabel> & Pick<RunSummary, 'id' | 'kind'> & { version: number | null }
type NewRun = RunLabel & Pick<RunSummary, 'kind' | 'status' | 'stockId' | 'stockVersion' | 'estimate'>
type RunRow = Omit<RunSummary, 'outdated' | 'estimate' | 'verdict'> & {
  outdated: number | null
  estimate: string | null
}

const COLUMNS = `r.id, kind, status, r.name, notes, r.created_at AS createdAt, stock_id AS stockId,
  stock_version AS stockVersion, stock_version < s.version AS outdated, estimate`
const TABLES = 'runs r LEFT JOIN stocks s ON s.id = stock_id'
const VISIBLE = 'r.deleted_at IS NULL AND s.deleted_at IS NULL'
const MATCHING = `${TABLES} WHERE ${VISIBLE} AND (@anyStock OR stock_id IS @stockId)
  AND (@kind IS NULL OR kind = @kind) AND kind IS NOT @exceptKind
  AND (@search = '' OR instr(fold(r.name || char(10) || notes || char(10) || coalesce(s.name, '')), @search))`

export class Runs {
  /**
   * How studies ended, for those whose status could not be saved, as on a full disk. Other processes see them as
   * interrupted.
   */
  readonly unsavedEndings = new Map<number, Pick<StudyRun, 'status' | 'error'>>()

  constructor(
    private readonly db: Connection,
    private readonly locks: StudyLocks,
  ) {}

  /**
   * Splits the studies marked as running into those that a process really is running, and those whose process has
   * died.
   */
  unfinished(): { live: number[]; abandoned: Set<number> } {
    const ids = this.db
      .all<{ id: number }>(`SELECT id FROM runs WHERE status = 'running'`)
      .map(({ id }) => id)
    const abandoned = new Set(ids.filter((id) => !this.locks.isHeld(id)))
    return { live: ids.filter((id) => !abandoned.has(id)), abandoned }
  }

  /**
   * Runs `work` in a read transaction, with a function that turns rows into summaries. The locks are tested first,
   * so that a study that ends in between is not taken for interrupted.
   */
  private reading<Result>(work: (toSummary: (row: RunRow) => RunSummary) => Result): Result {
    const { abandoned } = this.unfinished()
    return this.db.read(() =>
      work((row) => ({
        ...row,
        status:
          row.status === 'running' && abandoned.has(row.id)
            ? (this.unsavedEndings.get(row.id)?.status ?? 'interrupted')
            : row.status,
        outdated: row.outdated === 1,
        ...(row.estimate === null
          ? { estimate: null, verdict: null }
          : readHeadline(this.db, 'run', row.id, this.db.parse(row.estimate) as Partial<Headline>)),
      })),
    )
  }

  list({
    search = '',
    stockId,
    kind,
    exceptKind,
    offset = 0,
    limit = -1,
  }: CallInput<'runs.list'>): CallResults['runs.list'] {
    const filter = {
      search: foldCase(search.trim()),
      anyStock: Number(stockId === undefined),
      stockId: stockId ?? null,
      kind: kind ?? null,
      exceptKind: exceptKind ?? null,
    }
    return this.reading((toSummary) => ({
      runs: this.db
        .all<RunRow>(
          `SELECT ${COLUMNS} FROM ${MATCHING} ORDER BY r.created_at DESC, r.id DESC LIMIT @limit OFFSET @offset`,
          { ...filter, limit, offset },
        )
        .map(toSummary),
      total: this.db.all<{ total: number }>(`SELECT count(*) AS total FROM ${MATCHING}`, filter)[0].total,
    }))
  }

  /** Reads a run's summary and passes it to `more`, in one read transaction. */
  readWith<Result>(id: number, more: (summary: RunSummary) => Result, evenIfDeleted = false): Result {
    const sql = `SELECT ${COLUMNS} FROM ${TABLES} WHERE r.id = ? AND (? OR ${VISIBLE})`
    return this.reading((toSummary) => {
      const row = this.db.all<RunRow>(sql, id, Number(evenIfDeleted)).at(0)
      if (!row) throw this.absent(id)
      return more(toSummary(row))
    })
  }

  /** Whether it, or its stock, has been deleted. False for a run that never was. */
  isDeleted(id: number): boolean {
    return this.db.all(`SELECT 1 FROM ${TABLES} WHERE r.id = ? AND NOT (${VISIBLE})`, id).length > 0
  }

  private absent(id: number): InputError {
    if (!this.isDeleted(id)) return notFound(`run ${id}`)
    return new InputError({
      code: 'not-found',
      cause: `Run ${id} has been deleted.`,
      remedy: 'Restore it from the deleted items.',
      flag: `taufit runs ${id} --restore`,
    })
  }

  summary(id: number): RunSummary {
    return this.readWith(id, (summary) => summary)
  }

  /** The ids of the undeleted fits to this data version whose estimate is exactly this τ, newest first. */
  fitsEndingAt(stockId: number, version: number, tau: number): number[] {
    const sql = `SELECT r.id, estimate FROM ${TABLES} WHERE ${VISIBLE} AND kind = 'fit'
      AND stock_id = ? AND stock_version = ? ORDER BY r.id DESC`
    return this.db
      .all<{ id: number; estimate: string }>(sql, stockId, version)
      .filter(({ estimate }) => (this.db.parse(estimate) as Headline).tau === tau)
      .map(({ id }) => id)
  }

  /** A stock's undeleted runs, oldest first. It unpacks nothing, so it is quick however many there are. */
  labelsOf(stockId: number): ExportedLabel[] {
    const sql = `SELECT r.id, kind, r.uid, r.name, notes, r.created_at AS createdAt, stock_version AS version
      FROM ${TABLES} WHERE ${VISIBLE} AND stock_id = ? ORDER BY r.created_at, r.id`
    return this.db.all<ExportedLabel>(sql, stockId)
  }

  /** Finds the stock's run with this `uid`, even if it is deleted. */
  findCopy(stockId: number, uid: string): number | undefined {
    const sql = 'SELECT id FROM runs WHERE stock_id = ? AND uid = ?'
    return this.db.all<{ id: number }>(sql, stockId, uid).at(0)?.id
  }

  add({ uid = randomUUID(), notes = '', createdAt = new Date().toISOString(), ...run }: NewRun): number {
    return this.db.run(
      `INSERT INTO runs (uid, kind, status, name, notes, created_at, stock_id, stock_version, estimate)
       VALUES (@uid, @kind, @status, @name, @notes, @createdAt, @stockId, @stockVersion, @estimate)`,
      { ...run, uid, notes, createdAt, estimate: run.estimate && JSON.stringify(run.estimate) },
    )
  }

  update({ id, name, notes }: CallInput<'runs.update'>): RunSummary {
    return this.db.write(() => {
      const sql = 'UPDATE runs SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?'
      this.db.run(sql, name ?? null, notes ?? null, id)
      return this.summary(id)
    })
  }

  delete(id: number): void {
    this.summary(id)
    this.db.run('UPDATE runs SET deleted_at = ? WHERE id = ?', new Date().toISOString(), id)
  }

  deleted(limit = -1): DeletedItem[] {
    return this.db.all<DeletedItem>(
      `SELECT kind, r.id AS id, r.name, s.name AS stock, r.deleted_at AS deletedAt
       FROM ${TABLES} WHERE r.deleted_at IS NOT NULL
       UNION ALL SELECT 'stock', id, name, NULL, deleted_at FROM stocks WHERE deleted_at IS NOT NULL
       ORDER BY deletedAt DESC, id DESC LIMIT ?`,
      limit,
    )
  }

  /** A run cannot be seen without its stock, so that comes back too. */
  restore(id: number): void {
    this.db.write(() => {
      this.db.run('UPDATE runs SET deleted_at = NULL WHERE id = ? AND deleted_at IS NOT NULL', id)
      this.db.run(
        `UPDATE stocks SET deleted_at = NULL
         WHERE id = (SELECT stock_id FROM runs WHERE id = ?) AND deleted_at IS NOT NULL`,
        id,
      )
      this.summary(id)
    })
  }
}
