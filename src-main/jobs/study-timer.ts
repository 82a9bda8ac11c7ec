import type { Study } from '@main/engine/study/simulate'
import { Pool } from './pool'

/** Estimates how long a study will take, on a thread of its own so that neither fits nor the window wait for it. */
export class StudyTimer {
  private readonly pool: Pool
  private latest = new AbortController()

  constructor(workerPath?: string) {
    this.pool = new Pool({ minThreads: 0, maxThreads: 1 }, workerPath)
  }

  /** The study's estimated seconds on one thread, or null if it is cancelled, or a later call supersedes it. */
  async time(study: Study, cancel?: AbortSignal): Promise<number | null> {
    this.latest.abort()
    this.latest = new AbortController()
    const signal = AbortSignal.any([this.latest.signal, ...(cancel ? [cancel] : [])])
    try {
      return await this.pool.run('timeStudy', study, signal)
    } catch (error) {
      if (signal.aborted) return null
      throw error
    }
  }

  close(): Promise<void> {
    this.latest.abort()
    return this.pool.close()
  }
}
