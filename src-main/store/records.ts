import type { RunSummary } from '@shared/runs'
import { pack, type Connection } from './connection'
import { notFound } from './errors'
import type { RunLabel, Runs } from './runs'

export type RecordLabel = RunLabel &
  Pick<RunSummary, 'kind'> &
  Partial<Pick<RunSummary, 'stockId' | 'stockVersion'>>

/** Runs that are saved whole when they end: a kind, and a JSON content that never changes. */
export class Records {
  constructor(
    private readonly db: Connection,
    private readonly runs: Runs,
  ) {}

  add(content: object, label: RecordLabel): number {
    return this.addPacked(pack(content), label)
  }

  addPacked(packed: Buffer, label: RecordLabel): number {
    return this.db.write(() => {
      const id = this.runs.add({
        stockId: null,
        stockVersion: null,
        ...label,
        status: 'done',
        estimate: null,
      })
      this.db.run('INSERT INTO records (run_id, content) VALUES (?, ?)', id, packed)
      return id
    })
  }

  content(id: number): object {
    const row = this.db.all<{ content: Buffer }>('SELECT content FROM records WHERE run_id = ?', id).at(0)
    if (!row) throw notFound(`run ${id}`)
    return this.db.unpack(row.content) as object
  }

  /** The run's summary, with the fields of its content merged in. */
  get(id: number): RunSummary {
    return this.runs.readWith(id, (summary) => ({ ...this.content(id), ...summary }))
  }
}
