import type { Search } from '@main/engine/inference/searched-once'
import { dataHash } from '@main/store/hash'
import type { FitResult } from '@shared/results/fit'
import type { WaitControls } from '@shared/results/wait'
import { MAX_BATCH } from '@shared/runs/batch/schema'
import { InputError } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { Pool } from './pool'
import { hearingStages } from './stages'
import type { FitTask } from './worker'

/** A superseded fit gets this long to end by itself, which is cheaper than starting and warming a new thread. */
const GRACE_MILLISECONDS = 300

/** A batch fits all its stocks before it analyses any. Each takes some tens of kilobytes. */
const MAX_SEARCHES = MAX_BATCH

type Fitted = Pick<FitTask, 'stock' | 'settings'>

const keyOf = ({ stock, settings }: Fitted): string => dataHash(stock) + JSON.stringify(settings)

interface PendingRefit {
  supersede: () => void
  /** Settles once this refit and all earlier ones with its key have stopped running. */
  vacated: Promise<unknown>
}

/** Fits have threads of their own, so they never queue behind a study. */
export class FitJobs {
  private readonly pool: Pool
  private readonly refits = new Map<number, PendingRefit>()
  /** Oldest first. */
  private readonly searches = new Map<string, Search>()

  constructor(workerPath?: string, maxThreads = Math.max(2, availableParallelism())) {
    this.pool = new Pool({ minThreads: 1, maxThreads }, workerPath)
  }

  async fit(task: FitTask, { signal, onStage }: Partial<WaitControls> = {}): Promise<FitResult> {
    const outcome = await hearingStages(onStage, (channel) =>
      this.pool.run('fit', { ...task, channel }, signal),
    )
    if ('problems' in outcome) throw new InputError(outcome.problems)
    if (outcome.search) this.searches.set(keyOf(task), outcome.search)
    if (this.searches.size > MAX_SEARCHES) this.searches.delete([...this.searches.keys()][0])
    return outcome.result
  }

  /** The optima of a recent fit, which spare its analyses the search. Their results are the same without. */
  searchOf(fitted: Fitted): Search | undefined {
    return this.searches.size > 0 ? this.searches.get(keyOf(fitted)) : undefined
  }

  /**
   * Fits after any earlier refit with the same key has stopped. Resolves to null as soon as a later one, or
   * `cancel`, supersedes it.
   */
  refit(
    key: number,
    task: FitTask,
    { signal, onStage }: Partial<WaitControls> = {},
  ): Promise<FitResult | null> {
    const previous = this.refits.get(key)
    previous?.supersede()
    const { promise, resolve, reject } = Promise.withResolvers<FitResult | null>()
    const abort = new AbortController()
    let superseded = false
    const run = async (): Promise<FitResult | null> => {
      await previous?.vacated
      return superseded ? null : this.fit(task, { signal: abort.signal, onStage })
    }
    const refit: PendingRefit = {
      supersede: () => {
        superseded = true
        resolve(null)
        setTimeout(() => abort.abort(), GRACE_MILLISECONDS).unref()
      },
      vacated: run()
        .then(resolve, reject)
        .finally(() => this.refits.get(key) === refit && this.refits.delete(key)),
    }
    this.refits.set(key, refit)
    signal?.addEventListener('abort', refit.supersede)
    return promise
  }

  cancel(key: number): void {
    this.refits.get(key)?.supersede()
  }

  warm(): void {
    this.pool.warm()
  }

  async close(): Promise<void> {
    for (const refit of this.refits.values()) refit.supersede()
    await this.pool.close()
  }
}
