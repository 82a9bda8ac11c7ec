/** What a list shows of a fit, read without unpacking the fit itself. */
import type { Calibration } from '@shared/results/calibration'
import type { FitResult } from '@shared/results/fit'
import { upgradeResult } from '@shared/results/upgrade'
import type { DraftSummary, Headline } from '@shared/results/runs'
import { verdictOf, type Verdict } from '@shared/results/verdict'
import type { Connection } from './connection'

export function headlineOf(result: FitResult): Headline {
  const { tau, tauAtBound, tauFixed, likelihoodRatio, converged, identified, impossible } = result
  const warnings = result.warnings.map(({ code }) => code)
  const standing = { converged, identified, impossible, warnings }
  const family = result.model.family === 'state-space' && { family: result.model.family }
  return { tau, tauAtBound, ...(tauFixed && { tauFixed }), likelihoodRatio, ...standing, ...family }
}

/** The tables that hold the fit and the analyses of a run, and of a draft. */
const TABLES = {
  run: { content: 'fits WHERE run_id = ?', analyses: 'run_additions' },
  draft: { content: 'drafts WHERE stock_id = ?', analyses: 'draft_additions' },
}

/**
 * Reads the headline and verdict of a run or draft. `stored` is its `estimate` column. The verdict is worked out
 * each time, so it is never out of date.
 */
export function readHeadline(
  db: Connection,
  owner: keyof typeof TABLES,
  id: number,
  stored: Partial<Headline>,
): { estimate: Headline; verdict: Verdict } {
  const read = (source: string): unknown => {
    const row = db.all<{ content: Buffer }>(`SELECT content FROM ${source}`, id).at(0)
    return row && db.unpack(row.content)
  }
  const { content, analyses } = TABLES[owner]
  // Headlines in older stores lack fields that a verdict needs, so those are rebuilt from the fit.
  const estimate =
    stored.impossible === undefined
      ? headlineOf(upgradeResult((read(content) as { result: FitResult }).result))
      : (stored as Headline)
  const calibration = read(`${analyses} WHERE owner = ? AND name = 'calibration'`) as Calibration | undefined
  return { estimate, verdict: verdictOf({ result: estimate, calibration }) }
}

/** A draft's `estimate` column, which also holds its `draftId`. */
type DraftHeadline = Partial<Headline> & { draftId?: string }

export function readDraftHeadline(
  db: Connection,
  stockId: number,
  column: string,
): Pick<DraftSummary, 'draftId' | 'estimate' | 'verdict'> {
  const { draftId = 'early', ...stored } = db.parse(column) as DraftHeadline
  return { draftId, ...readHeadline(db, 'draft', stockId, stored) }
}
