import { ScenarioTally, type TallyState } from '@main/engine/study/summary'
import type { RunStatus, RunSummary, StudyRun } from '@shared/results/runs'
import type { Replicate } from '@shared/results/study'
import { expandScenarios, type StudyDesign } from '@shared/settings/study'
import { decodeBatch, encodeBatch, type Batch, type BatchRow } from './batches'
import type { Connection } from './connection'
import { notFound } from './errors'
import type { Runs } from './runs'
import type { StudyLocks } from './study-locks'

/** A design has one model, so every replicate is the first estimator's. */
const SCENARIO = 'run_id = ? AND scenario = ? AND estimator = 0'

export class Studies {
  constructor(
    private readonly db: Connection,
    private readonly runs: Runs,
    private readonly locks: StudyLocks,
  ) {}

  /** The study counts as running in this process until `finish`. */
  begin(design: StudyDesign, name: string, appVersion: string): number {
    let id: number | undefined
    try {
      return this.db.write(() => {
        id = this.runs.add({
          kind: 'study',
          status: 'running',
          name,
          stockId: null,
          stockVersion: null,
          estimate: null,
        })
        this.locks.take(id)
        const sql = 'INSERT INTO studies (run_id, design, app_version) VALUES (?, ?, ?)'
        this.db.run(sql, id, JSON.stringify(design), appVersion)
        for (const [scenario, truth] of expandScenarios(design).entries()) {
          this.db.run(
            'INSERT INTO tallies (run_id, scenario, estimator, state) VALUES (?, ?, 0, ?)',
            ...[id, scenario, JSON.stringify(ScenarioTally.empty(truth).save())],
          )
        }
        return id
      })
    } catch (error) {
      if (id !== undefined) this.locks.release(id)
      throw error
    }
  }

  /** Replicates and their tallies are saved together, so a summary always counts exactly what is stored. */
  append(id: number, batches: Batch[], seconds: number): void {
    this.db.write(() => {
      for (const [scenario, ofScenario] of Map.groupBy(batches, (batch) => batch.scenario)) {
        const [{ state }] = this.db.all<{ state: string }>(
          `SELECT state FROM tallies WHERE ${SCENARIO}`,
          id,
          scenario,
        )
        const tally = this.tallyOf(state)
        for (const { replicates } of ofScenario) {
          for (const replicate of replicates) tally.add(replicate)
          this.db.run(
            `INSERT INTO replicate_batches (run_id, scenario, estimator, first, count, fields, numbers, failures)
             VALUES (@id, @scenario, 0, @first, @count, @fields, @numbers, @failures)`,
            { id, scenario, ...encodeBatch(replicates) },
          )
        }
        this.db.run(
          `UPDATE tallies SET state = ? WHERE ${SCENARIO}`,
          JSON.stringify(tally.save()),
          id,
          scenario,
        )
      }
      this.db.run('UPDATE studies SET seconds = ? WHERE run_id = ?', seconds, id)
    })
  }

  finish(id: number, status: RunStatus, error?: string): void {
    try {
      this.db.write(() => {
        this.db.run('UPDATE runs SET status = ? WHERE id = ?', status, id)
        this.db.run('UPDATE studies SET error = ?, cancel_requested = 0 WHERE run_id = ?', error ?? null, id)
      })
    } catch {
      this.runs.unsavedEndings.set(id, error === undefined ? { status } : { status, error })
    } finally {
      this.locks.release(id)
    }
  }

  requestCancel(id: number): void {
    this.db.run('UPDATE studies SET cancel_requested = 1 WHERE run_id = ?', id)
  }

  isCancelRequested(id: number): boolean {
    return this.db.all('SELECT 1 FROM studies WHERE run_id = ? AND cancel_requested', id).length > 0
  }

  get(id: number, evenIfDeleted = false): StudyRun {
    return this.runs.readWith(id, (summary) => this.withResults(summary), evenIfDeleted)
  }

  private withResults(summary: RunSummary): StudyRun {
    const { id } = summary
    const row = this.db
      .all<{ design: string; appVersion: string; seconds: number; error: string | null }>(
        'SELECT design, app_version AS appVersion, seconds, error FROM studies WHERE run_id = ?',
        id,
      )
      .at(0)
    if (!row) throw notFound(`study ${id}`)
    const design = this.db.parse(row.design) as StudyDesign
    const scenarios = this.db
      .all<{ state: string }>(
        'SELECT state FROM tallies WHERE run_id = ? AND estimator = 0 ORDER BY scenario',
        id,
      )
      .map(({ state }) => this.tallyOf(state).summary())
    return {
      ...summary,
      kind: 'study',
      design,
      appVersion: row.appVersion,
      seconds: row.seconds,
      finished: scenarios.reduce((sum, { replicates }) => sum + replicates, 0),
      total: scenarios.length * design.replicates,
      scenarios,
      ...(row.error === null ? {} : { error: row.error }),
      ...this.runs.unsavedEndings.get(id),
    }
  }

  /** In order of number. A study that was stopped may have gaps. */
  replicates(id: number, scenario: number): Replicate[] {
    const sql = `SELECT * FROM replicate_batches WHERE ${SCENARIO} ORDER BY first`
    return this.db.all<BatchRow>(sql, id, scenario).flatMap(decodeBatch)
  }

  private tallyOf(state: string): ScenarioTally {
    return new ScenarioTally(this.db.parse(state) as TallyState)
  }
}
