import { ADDITION_NAMES, type Additions } from '@shared/results/runs'
import { pack, type Connection } from './connection'

/** The additions of runs, or of drafts. Each is written once and never replaced, but a refusal can be. */
export class AdditionTable {
  constructor(
    private readonly db: Connection,
    private readonly table: 'run_additions' | 'draft_additions',
  ) {}

  get(owner: number): Additions {
    const sql = `SELECT name, content FROM ${this.table} WHERE owner = ? ORDER BY name`
    const rows = this.db.all<{ name: string; content: Buffer }>(sql, owner)
    const { refusals = {}, ...made }: Additions = Object.fromEntries(
      rows.map(({ name, content }) => [name, this.db.unpack(content)]),
    )
    // Another seed, or more replicates, may have succeeded since.
    const standing = Object.entries(refusals).filter(([name]) => !(name in made))
    return standing.length > 0 ? { ...made, refusals: Object.fromEntries(standing) } : made
  }

  append(owner: number, additions: Additions): void {
    const sql = `INSERT OR IGNORE INTO ${this.table} (owner, name, content) VALUES (?, ?, ?)`
    for (const name of ADDITION_NAMES) {
      if (additions[name]) this.db.run(sql, owner, name, pack(additions[name]))
    }
    if (!additions.refusals) return
    const refusals = { ...this.get(owner).refusals, ...additions.refusals }
    this.db.run(sql.replace('IGNORE', 'REPLACE'), owner, 'refusals', pack(refusals))
  }

  clear(owner: number): void {
    this.db.run(`DELETE FROM ${this.table} WHERE owner = ?`, owner)
  }
}
