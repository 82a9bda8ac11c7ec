import type { Run } from '@shared/runs'
import { Connection } from './connection'
import { Fits } from './fits'
import { Records } from './records'
import { Runs } from './runs'
import { Stocks } from './stocks'
import { Studies } from './studies'
import { StudyLocks } from './study-locks'
import type { FitRun } from '@shared/runs/fit/schema'
import { InputError } from '@shared/stock/messages'

/** Stocks, fits and studies in one SQLite file, which several processes may share. */
export class Store {
  readonly stocks: Stocks
  readonly runs: Runs
  readonly fits: Fits
  readonly studies: Studies
  readonly records: Records
  private readonly db: Connection

  constructor(path: string) {
    this.db = new Connection(path)
    const locks = new StudyLocks(this.db.path)
    this.stocks = new Stocks(this.db)
    this.runs = new Runs(this.db, locks)
    this.fits = new Fits(this.db, this.stocks, this.runs)
    this.records = new Records(this.db, this.runs)
    this.studies = new Studies(this.db, this.runs, locks)
  }

  getRun(id: number): Run {
    const { kind } = this.runs.summary(id)
    if (kind === 'fit') return this.fits.get(id)
    return kind === 'study' ? this.studies.get(id) : (this.records.get(id) as Run)
  }

  getFit(id: number): FitRun {
    const run = this.getRun(id)
    if (run.kind === 'fit') return run
    throw new InputError({ code: 'not-a-fit', cause: `Run ${id} is a ${run.kind}, not a fit.` })
  }

  /** Grows whenever any process changes a stock, a draft or a run, but not as a study progresses. */
  revision(): number {
    return this.db.all<{ revision: number }>('SELECT revision FROM library')[0].revision
  }

  read<Result>(work: () => Result): Result {
    return this.db.read(work)
  }

  write<Result>(work: () => Result): Result {
    return this.db.write(work)
  }

  close(): void {
    this.db.close()
  }
}
