import type { FitSnapshot } from '@main/engine/models/model'
import type { Study } from '@main/engine/study/simulate'
import { countFinished, summariseScenarios } from '@main/engine/study/scenarios'
import type { RunStatus } from '@shared/results/runs'
import type { RunSummary } from '@shared/runs'
import { countedFromOne, type StudyRun, type StudySource } from '@shared/runs/study/schema'
import type { StudyDesign } from '@shared/settings/study'
import { countFits } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import type { Batch } from './batches'
import { pack, type Connection } from './connection'
import { notFound } from './errors'
import { Replicates } from './replicates'
import type { Runs } from './runs'
import type { StudyLocks } from './study-locks'

/** A study that compares estimators lists every fit, as the paper's Table 6.2 does, if it has at most this many. */
const MAX_LISTED_FITS = 150

/** A study ready to run anywhere: it refers to nothing in a store. */
export interface StudyPlan extends Study {
  name: string
  source?: StudySource
  appVersion: string
  engineVersion: number
}

interface StudyRow extends Pick<StudyRun, 'appVersion' | 'engineVersion' | 'seconds'> {
  design: string
  source: string | null
  error: string | null
}

export class Studies {
  readonly replicates: Replicates

  constructor(
    private readonly db: Connection,
    private readonly runs: Runs,
    private readonly locks: StudyLocks,
  ) {
    this.replicates = new Replicates(db)
  }

  /**
   * Adds a study, which counts as running in this process until `finish`. `partsOf` is the plan's fingerprint, for
   * a study that is merged from parts.
   */
  begin(plan: StudyPlan, partsOf: string | null = null): number {
    const { design, basis, source, name, appVersion, engineVersion } = plan
    return this.locking((lock) => {
      const none = { stockId: null, stockVersion: null, estimate: null }
      const id = this.runs.add({ kind: 'study', status: 'running', name, ...none })
      lock(id)
      this.db.run(
        `INSERT INTO studies (run_id, design, app_version, engine_version, source, basis, parts_of)
         VALUES (?, ?, ?, ?, ?, ?, ?)`,
        ...[id, JSON.stringify(design), appVersion, engineVersion],
        ...[source ? JSON.stringify(source) : null, basis ? pack(basis) : null, partsOf],
      )
      this.replicates.begin(id, design)
      return id
    })
  }

  /** Like `begin`, for a study that has stopped. */
  reopen(id: number): void {
    const refuseIfRunning = (): void => {
      if (!this.locks.isHeld(id)) return
      const remedy = 'Wait for it to end, or cancel it first.'
      throw new InputError({ code: 'study-running', cause: `Study ${id} is still running.`, remedy })
    }
    // Mark it as interrupted first. While it is marked as running, other processes delete its stale lock file, and
    // could delete the new one too.
    this.db.write(() => {
      refuseIfRunning()
      this.db.run(`UPDATE runs SET status = 'interrupted' WHERE id = ? AND status = 'running'`, id)
    })
    this.locking((lock) => {
      refuseIfRunning()
      lock(id)
      this.setStatus(id, 'running')
    })
    this.runs.unsavedEndings.delete(id)
  }

  /** Runs a write transaction in which `work` may lock studies. The locks are released if the transaction fails. */
  private locking<Result>(work: (lock: (id: number) => void) => Result): Result {
    const taken: number[] = []
    try {
      return this.db.write(() =>
        work((id) => {
          this.locks.take(id)
          taken.push(id)
        }),
      )
    } catch (error) {
      for (const id of taken) this.locks.release(id)
      throw error
    }
  }

  /** `seconds` is the study's whole time so far. */
  append(id: number, batches: Batch[], seconds: number): void {
    this.db.write(() => {
      this.replicates.append(id, batches)
      this.db.run('UPDATE studies SET seconds = ? WHERE run_id = ?', seconds, id)
    })
  }

  finish(id: number, status: RunStatus, error?: string): void {
    try {
      this.db.write(() => this.setStatus(id, status, error))
    } catch {
      this.runs.unsavedEndings.set(id, error === undefined ? { status } : { status, error })
    } finally {
      this.locks.release(id)
    }
  }

  private setStatus(id: number, status: RunStatus, error?: string): void {
    this.db.run('UPDATE runs SET status = ? WHERE id = ?', status, id)
    this.db.run('UPDATE studies SET error = ?, cancel_requested = 0 WHERE run_id = ?', error ?? null, id)
  }

  requestCancel(id: number): void {
    this.db.run('UPDATE studies SET cancel_requested = 1 WHERE run_id = ?', id)
  }

  isCancelRequested(id: number): boolean {
    return this.db.all('SELECT 1 FROM studies WHERE run_id = ? AND cancel_requested', id).length > 0
  }

  /** The study into which parts with this fingerprint have been merged before. */
  findMerged(fingerprint: string): number | undefined {
    const sql = `SELECT id FROM runs JOIN studies ON run_id = id
      WHERE parts_of = ? AND deleted_at IS NULL ORDER BY id DESC`
    return this.db.all<{ id: number }>(sql, fingerprint).at(0)?.id
  }

  basis(id: number): FitSnapshot | undefined {
    const row = this.db.all<{ basis: Buffer | null }>('SELECT basis FROM studies WHERE run_id = ?', id).at(0)
    return row?.basis ? (this.db.unpack(row.basis) as FitSnapshot) : undefined
  }

  get(id: number, evenIfDeleted = false): StudyRun {
    return this.runs.readWith(id, (summary) => this.withResults(summary), evenIfDeleted)
  }

  private withResults(summary: RunSummary): StudyRun {
    const { id } = summary
    const sql = `SELECT design, app_version AS appVersion, engine_version AS engineVersion, source, seconds, error
      FROM studies WHERE run_id = ?`
    const row = this.db.all<StudyRow>(sql, id).at(0)
    if (!row) throw notFound(`study ${id}`)
    const { source, error, ...facts } = row
    const design = this.db.parse(row.design) as StudyDesign
    const tallies = this.replicates.tallies(id)
    const scenarios = summariseScenarios(design, tallies)
    const total = countFits(design)
    for (const [series, { estimators = [] }] of total <= MAX_LISTED_FITS ? scenarios.entries() : [])
      estimators.forEach(
        (one, estimator) => (one.fits = this.replicates.list({ id, series, estimator }).map(countedFromOne)),
      )
    return {
      ...summary,
      ...facts,
      kind: 'study',
      design,
      finished: countFinished(tallies),
      total,
      scenarios,
      ...(source === null ? {} : { source: this.db.parse(source) as StudySource }),
      ...(error === null ? {} : { error }),
      ...this.runs.unsavedEndings.get(id),
    }
  }
}
