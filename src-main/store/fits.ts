import type { Draft } from '@shared/api'
import type { Fit, FitRun, RunSummary } from '@shared/results/runs'
import { pack, type Connection } from './connection'
import { notFound } from './errors'
import type { RunLabel, Runs } from './runs'
import type { Stocks } from './stocks'

/** A fit but for its data, which its stock's version holds. */
export type FitContent = Omit<Fit, 'data'>
type FitToSave = FitContent & { data: Pick<Fit['data'], 'id' | 'version'> }

const packFit = ({ settings, result, appVersion }: FitContent): Buffer =>
  pack({ settings, result, appVersion })

export class Fits {
  constructor(
    private readonly db: Connection,
    private readonly stocks: Stocks,
    private readonly runs: Runs,
  ) {}

  add(fit: FitToSave, label: RunLabel): number {
    const { tau, tauAtBound, converged, identified } = fit.result
    const content = packFit(fit)
    return this.db.write(() => {
      const id = this.runs.add({
        ...label,
        kind: 'fit',
        status: converged ? 'done' : 'not-converged',
        stockId: fit.data.id,
        stockVersion: fit.data.version,
        estimate: { tau, tauAtBound, converged, identified },
      })
      this.db.run('INSERT INTO fits (run_id, content) VALUES (?, ?)', id, content)
      return id
    })
  }

  content(id: number): FitContent {
    const row = this.db.all<{ content: Buffer }>('SELECT content FROM fits WHERE run_id = ?', id).at(0)
    if (!row) throw notFound(`fit ${id}`)
    return this.db.unpack(row.content) as FitContent
  }

  get(id: number): FitRun {
    return this.runs.readWith(id, (summary: RunSummary) => {
      if (summary.stockId === null || summary.stockVersion === null) throw notFound(`fit ${id}`)
      const data = this.stocks.get(summary.stockId, summary.stockVersion)
      return { ...summary, kind: 'fit', data, ...this.content(id) }
    })
  }

  saveDraft(fit: FitToSave): void {
    const sql = 'INSERT OR REPLACE INTO drafts (stock_id, version, content) VALUES (?, ?, ?)'
    this.db.run(sql, fit.data.id, fit.data.version, packFit(fit))
  }

  /** A draft whose run has been deleted counts as not kept. */
  draft(stockId: number): Draft | null {
    this.stocks.summary(stockId)
    const row = this.db
      .all<{ version: number; keptAs: number | null; content: Buffer }>(
        `SELECT version, r.id AS keptAs, content
         FROM drafts d LEFT JOIN runs r ON r.id = kept_as AND deleted_at IS NULL WHERE d.stock_id = ?`,
        stockId,
      )
      .at(0)
    if (!row) return null
    const data = this.stocks.get(stockId, row.version)
    return { data, ...(this.db.unpack(row.content) as FitContent), keptAs: row.keptAs }
  }

  markKept(stockId: number, runId: number): void {
    this.db.run('UPDATE drafts SET kept_as = ? WHERE stock_id = ?', runId, stockId)
  }
}
