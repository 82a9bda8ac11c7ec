import type { Draft } from '@shared/api'
import type { Fit, FitRun } from '@shared/runs/fit/schema'
import type { RunSummary } from '@shared/runs'
import { upgradeResult } from '@shared/results/upgrade'
import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { AnalysisTable, packAnalyses, type PackedAnalyses } from './analyses'
import { pack, type Connection } from './connection'
import { notFound } from './errors'
import { cohortHash, hasStateSpaceData } from './hash'
import { headlineOf } from './headlines'
import type { RunLabel, Runs } from './runs'
import type { Stocks } from './stocks'

/** A fit without its data, which are stored with the stock's version. */
export type FitContent = Omit<Fit, 'data'>
type FitToSave = FitContent & { data: Pick<Fit['data'], 'id' | 'version'> }

const packFit = ({ settings, result, appVersion }: FitContent): Buffer =>
  pack({ settings, result, appVersion })

/** A fit and its analyses, ready to be stored as a run. */
export interface PackedFit extends Pick<RunSummary, 'status' | 'estimate'> {
  content: Buffer
  analyses: PackedAnalyses
}

export function packWholeFit(fit: FitContent): PackedFit {
  return {
    status: fit.result.converged ? 'done' : 'not-converged',
    estimate: headlineOf(fit.result),
    content: packFit(fit),
    analyses: packAnalyses(fit),
  }
}

/** Gives a cohort fit's data the hash of only what that model reads. */
export function withOwnHash<Whole extends Pick<Fit, 'data' | 'result'>>(fit: Whole): Whole {
  const { data, result } = fit
  if (result.model.family === 'state-space' || !hasStateSpaceData(data.stock)) return fit
  return {
    ...fit,
    data: { ...data, hash: cohortHash(data.stock), versionHash: data.versionHash ?? data.hash },
  }
}

export class Fits {
  readonly runAnalyses: AnalysisTable
  readonly draftAnalyses: AnalysisTable

  constructor(
    private readonly db: Connection,
    private readonly stocks: Stocks,
    private readonly runs: Runs,
  ) {
    this.runAnalyses = new AnalysisTable(db, 'run_additions')
    this.draftAnalyses = new AnalysisTable(db, 'draft_additions')
  }

  add(fit: FitToSave, label: RunLabel): number {
    return this.addPacked(packWholeFit(fit), fit.data, label)
  }

  addPacked({ content, analyses, ...outcome }: PackedFit, data: FitToSave['data'], label: RunLabel): number {
    return this.db.write(() => {
      const id = this.runs.add({
        ...label,
        kind: 'fit',
        ...outcome,
        stockId: data.id,
        stockVersion: data.version,
      })
      this.db.run('INSERT INTO fits (run_id, content) VALUES (?, ?)', id, content)
      this.runAnalyses.appendPacked(id, analyses)
      return id
    })
  }

  content(id: number): FitContent {
    const row = this.db.all<{ content: Buffer }>('SELECT content FROM fits WHERE run_id = ?', id).at(0)
    if (!row) throw notFound(`fit ${id}`)
    return { ...this.unpackFit(row.content), ...this.runAnalyses.get(id) }
  }

  private unpackFit(packed: Buffer): FitContent {
    const fit = this.db.unpack(packed) as FitContent
    return { ...fit, result: upgradeResult(fit.result) }
  }

  get(id: number): FitRun {
    return this.runs.readWith(id, (summary: RunSummary) => {
      if (summary.stockId === null || summary.stockVersion === null) throw notFound(`fit ${id}`)
      const data = this.stocks.get(summary.stockId, summary.stockVersion)
      return withOwnHash({ ...summary, kind: 'fit' as const, data, ...this.content(id) })
    })
  }

  /** Finds a run with the same data, settings, result and Taufit version as this fit. */
  private findIdenticalRun({ data, settings, result, appVersion }: FitToSave): number | null {
    const twin = this.runs.fitsEndingAt(data.id, data.version, result.tau).find((id) => {
      const kept = this.content(id)
      const isAsFull = Boolean(kept.result.profile) === Boolean(result.profile)
      return isAsFull && kept.appVersion === appVersion && isDeepStrictEqual(kept.settings, settings)
    })
    return twin ?? null
  }

  /**
   * Saves a stock's draft fit. If a run already holds the same fit, the draft counts as kept and gets that run's
   * analyses. Otherwise it keeps the last draft's assumptions.
   */
  saveDraft(fit: FitToSave): Pick<Draft, 'draftId' | 'keptAs'> {
    const draftId = randomUUID()
    const estimate = JSON.stringify({ ...headlineOf(fit.result), draftId })
    const sql = 'INSERT OR REPLACE INTO drafts (stock_id, version, estimate, content) VALUES (?, ?, ?, ?)'
    return this.db.write(() => {
      const { assumptions } = this.draftAnalyses.get(fit.data.id)
      this.draftAnalyses.clear(fit.data.id)
      this.db.run(sql, fit.data.id, fit.data.version, estimate, packFit(fit))
      const twin = this.findIdenticalRun(fit)
      if (twin !== null) {
        this.markKept(fit.data.id, twin)
        this.draftAnalyses.append(fit.data.id, this.runAnalyses.get(twin))
      } else this.draftAnalyses.append(fit.data.id, { assumptions })
      return { draftId, keptAs: twin }
    })
  }

  draft(stockId: number): Draft | null {
    return this.db.read(() => {
      const { draft } = this.stocks.summary(stockId)
      if (!draft) return null
      const [{ content }] = this.db.all<{ content: Buffer }>(
        'SELECT content FROM drafts WHERE stock_id = ?',
        stockId,
      )
      const data = this.stocks.get(stockId, draft.stockVersion)
      const analyses = this.draftAnalyses.get(stockId)
      const fit = withOwnHash({ data, ...this.unpackFit(content) })
      return { ...fit, ...analyses, draftId: draft.draftId, keptAs: draft.keptAs }
    })
  }

  markKept(stockId: number, runId: number): void {
    this.db.run('UPDATE drafts SET kept_as = ? WHERE stock_id = ?', runId, stockId)
  }
}
