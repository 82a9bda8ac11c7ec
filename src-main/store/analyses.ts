import { ANALYSIS_NAMES, type AnalysisName, type PostFitAnalyses } from '@shared/runs/fit/schema'
import { pack, type Connection } from './connection'

/** The large ones are compressed, as they are stored. */
export interface PackedAnalyses extends Pick<PostFitAnalyses, 'assumptions' | 'refusals'> {
  made: { name: AnalysisName; content: Buffer }[]
}

export function packAnalyses(analyses: PostFitAnalyses): PackedAnalyses {
  const { assumptions, refusals } = analyses
  const made = ANALYSIS_NAMES.flatMap((name) =>
    analyses[name] ? { name, content: pack(analyses[name]) } : [],
  )
  return { made, assumptions, refusals }
}

/** The post-fit analyses of runs, or of drafts. Each is written once and never replaced, but a refusal or the assumptions can be. */
export class AnalysisTable {
  constructor(
    private readonly db: Connection,
    private readonly table: 'run_additions' | 'draft_additions',
  ) {}

  get(owner: number): PostFitAnalyses {
    const sql = `SELECT name, content FROM ${this.table} WHERE owner = ? ORDER BY name`
    const rows = this.db.all<{ name: string; content: Buffer }>(sql, owner)
    const { refusals = {}, ...made }: PostFitAnalyses = Object.fromEntries(
      rows.map(({ name, content }) => [name, this.db.unpack(content)]),
    )
    // Drop the refusal of an analysis that has since succeeded, with another seed or more replicates.
    const standing = Object.entries(refusals).filter(([name]) => !(name in made))
    return standing.length > 0 ? { ...made, refusals: Object.fromEntries(standing) } : made
  }

  append(owner: number, analyses: PostFitAnalyses): void {
    this.appendPacked(owner, packAnalyses(analyses))
  }

  appendPacked(owner: number, analyses: PackedAnalyses): void {
    const sql = `INSERT OR IGNORE INTO ${this.table} (owner, name, content) VALUES (?, ?, ?)`
    for (const { name, content } of analyses.made) this.db.run(sql, owner, name, content)
    const replacing = sql.replace('IGNORE', 'REPLACE')
    if (analyses.assumptions) this.db.run(replacing, owner, 'assumptions', pack(analyses.assumptions))
    if (!analyses.refusals) return
    const refusals = { ...this.get(owner).refusals, ...analyses.refusals }
    this.db.run(replacing, owner, 'refusals', pack(refusals))
  }

  clear(owner: number): void {
    this.db.run(`DELETE FROM ${this.table} WHERE owner = ?`, owner)
  }
}
