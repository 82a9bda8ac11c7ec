import type { FitResult } from '@shared/results/fit'
import type { WaitControls } from '@shared/results/wait'
import { InputError } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { Pool } from './pool'
import { hearingStages } from './stages'
import type { FitTask } from './worker'

/** A superseded fit gets this long to end by itself, which is cheaper than starting and warming a new thread. */
const GRACE_MILLISECONDS = 300

interface PendingRefit {
  supersede: () => void
  /** Settles once this refit and all earlier ones with its key have stopped running. */
  vacated: Promise<unknown>
}

/** Fits have threads of their own, so they never queue behind a study. */
export class FitJobs {
  private readonly pool: Pool
  private readonly refits = new Map<number, PendingRefit>()

  constructor(workerPath?: string, maxThreads = Math.max(2, availableParallelism())) {
    this.pool = new Pool({ minThreads: 1, maxThreads }, workerPath)
  }

  async fit(task: FitTask, { signal, onStage }: Partial<WaitControls> = {}): Promise<FitResult> {
    const outcome = await hearingStages(onStage, (channel) =>
      this.pool.run('fit', { ...task, channel }, signal),
    )
    if ('problems' in outcome) throw new InputError(outcome.problems)
    return outcome.result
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
