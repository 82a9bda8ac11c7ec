/** A study's replicates and their tallies. The `scenario` column holds a position in `seriesOf(design)`. */
import { ScenarioTally, type TallyState } from '@main/engine/study/summary'
import type { Replicate } from '@shared/runs/study/schema'
import type { StudyDesign } from '@shared/settings/study'
import { estimatorsOf, seriesOf } from '@shared/settings/study-work'
import { decodeRow, type Batch, type BatchRow, type ReplicateRange } from './batches'
import type { Connection } from './connection'

const CELL = 'run_id = @id AND scenario = @series AND estimator = @estimator'

export interface StudyCell {
  id: number
  series: number
  estimator: number
}

export class Replicates {
  constructor(private readonly db: Connection) {}

  begin(id: number, design: StudyDesign): void {
    const sql = 'INSERT INTO tallies (run_id, scenario, estimator, state) VALUES (?, ?, ?, ?)'
    const estimators = [...estimatorsOf(design).keys()]
    for (const [series, { truth }] of seriesOf(design).entries()) {
      const state = JSON.stringify(ScenarioTally.empty(truth).save())
      for (const estimator of estimators) this.db.run(sql, id, series, estimator, state)
    }
  }

  /**
   * Stores batches and updates their tallies. The caller holds the transaction, so the tallies always match what is
   * stored.
   */
  append(id: number, batches: Batch[]): void {
    for (const [series, ofSeries] of Map.groupBy(batches, (batch) => batch.series)) {
      for (const estimator of ofSeries[0].rows.keys()) {
        const cell = { id, series, estimator }
        const [{ state }] = this.db.all<{ state: string }>(`SELECT state FROM tallies WHERE ${CELL}`, cell)
        const tally = this.tallyOf(state)
        for (const { rows, tallies } of ofSeries) {
          tally.merge(new ScenarioTally(tallies[estimator]))
          this.db.run(
            `INSERT INTO replicate_batches (run_id, scenario, estimator, first, count, fields, numbers, failures)
             VALUES (@id, @series, @estimator, @first, @count, @fields, @numbers, @failures)`,
            { ...cell, ...rows[estimator] },
          )
        }
        const saved = JSON.stringify(tally.save())
        this.db.run(`UPDATE tallies SET state = @saved WHERE ${CELL}`, { ...cell, saved })
      }
    }
  }

  /** The study's tallies, indexed by series and then by estimator. */
  tallies(id: number): ScenarioTally[][] {
    const sql = 'SELECT scenario, state FROM tallies WHERE run_id = ? ORDER BY scenario, estimator'
    const rows = this.db.all<{ scenario: number; state: string }>(sql, id)
    return [...Map.groupBy(rows, ({ scenario }) => scenario).values()].map((series) =>
      series.map(({ state }) => this.tallyOf(state)),
    )
  }

  /**
   * For each series, the replicates that are not stored yet, in order. Workers finish out of turn, so there may be
   * gaps in the middle.
   */
  missing(id: number, design: StudyDesign): ReplicateRange[][] {
    // The query finds the gap after each batch. An empty batch is added at 0, so that a gap at the start is found
    // too.
    const sql = `SELECT * FROM (
        SELECT first + count AS first, lead(first, 1, @total) OVER (ORDER BY first, count) - first - count AS count
        FROM (SELECT first, count FROM replicate_batches WHERE ${CELL} UNION ALL SELECT 0, 0)
      ) WHERE count > 0`
    return seriesOf(design).map(({ replicates: total }, series) =>
      this.db.all<ReplicateRange>(sql, { id, series, estimator: 0, total }),
    )
  }

  /** Lists up to `limit` replicates in order, starting at number `from`. */
  list(cell: StudyCell, { from = 0, limit = Infinity, failedOnly = false } = {}): Replicate[] {
    const sql = `SELECT * FROM replicate_batches WHERE ${CELL} AND first > @after AND first + count > @from
      AND (NOT @failedOnly OR failures <> '[]') ORDER BY first LIMIT 50`
    const found: Replicate[] = []
    for (let after = -1; found.length < limit;) {
      const rows = this.db.all<BatchRow>(sql, { ...cell, after, from, failedOnly: Number(failedOnly) })
      if (rows.length === 0) break
      after = rows[rows.length - 1].first
      for (const row of rows) {
        if (found.length >= limit) break
        found.push(
          ...decodeRow(row).filter((one) => one.replicate >= from && (!failedOnly || one.tau === null)),
        )
      }
    }
    return found.slice(0, limit)
  }

  private tallyOf(state: string): ScenarioTally {
    return new ScenarioTally(this.db.parse(state) as TallyState)
  }
}
