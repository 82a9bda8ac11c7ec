import type { AnalysisName, PostFitAnalyses } from '@shared/runs/fit/schema'
import { InputError, type Problem } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { progressMeter, type JobControls } from './own-pool'
import { Pool } from './pool'
import type { AnalysisTask } from './worker'

const PROGRESS_MILLISECONDS = 150

/** Whose result it will be: a stock's draft, a run, or both once the draft has been kept. */
export interface Owners {
  stockId: number | null
  runId: number | null
}

type Analysis = Required<PostFitAnalyses>[AnalysisName]

export interface AnalysisJob extends Owners {
  name: AnalysisName
  seed: number
  /** Null if it was cancelled. */
  outcome: Promise<Analysis | null>
  cancel: () => void
}

interface Listeners {
  onProgress: (owners: Owners, progress: Parameters<JobControls['onProgress']>[0]) => void
  onDone: (owners: Owners, value: Analysis) => void
  onRefused: (owners: Owners, problems: Problem[]) => void
}

/** Works out the slow analyses of fits, on threads of their own so that no fit waits for one. */
export class AnalysisJobs {
  private readonly pool: Pool
  private readonly jobs = new Set<AnalysisJob>()

  constructor(workerPath?: string) {
    this.pool = new Pool({ minThreads: 0, maxThreads: Math.max(2, availableParallelism()) }, workerPath)
  }

  /** Those under way for this draft or this run. */
  of({ stockId, runId }: Owners): AnalysisJob[] {
    return [...this.jobs].filter(
      (job) => (stockId !== null && job.stockId === stockId) || (runId !== null && job.runId === runId),
    )
  }

  start(
    task: Omit<AnalysisTask, 'progress'>,
    owners: Owners,
    { onProgress, onDone, onRefused }: Listeners,
  ): AnalysisJob {
    const abort = new AbortController()
    const progress = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT))
    let told = 0
    const meter = progressMeter(1, { onProgress: (news) => onProgress(job, news) })
    const timer = setInterval(() => {
      const share = progress[0]
      if (share > told) meter(share - told)
      told = share
    }, PROGRESS_MILLISECONDS)
    const run = async (): Promise<Analysis | null> => {
      try {
        const outcome = await this.pool.run('analysis', { ...task, progress }, abort.signal)
        if (abort.signal.aborted) return null
        if ('problems' in outcome) {
          onRefused(job, outcome.problems)
          throw new InputError(outcome.problems)
        }
        onDone(job, outcome.result)
        return outcome.result
      } catch (error) {
        if (abort.signal.aborted) return null
        throw error
      } finally {
        clearInterval(timer)
        this.jobs.delete(job)
      }
    }
    const cancel = (): void => {
      this.jobs.delete(job)
      abort.abort()
    }
    const job: AnalysisJob = { ...owners, name: task.name, seed: task.seed, cancel, outcome: run() }
    this.jobs.add(job)
    return job
  }

  /** The draft and the run are now one fit, so both will get whatever is under way for either. */
  share(stockId: number, runId: number): void {
    for (const job of this.of({ stockId, runId })) Object.assign(job, { stockId, runId })
  }

  /** The draft is being replaced. Its work goes on only if a run is waiting for it too. */
  supersede(stockId: number): void {
    for (const job of this.of({ stockId, runId: null })) {
      job.stockId = null
      if (job.runId === null) job.cancel()
    }
  }

  async close(): Promise<void> {
    for (const job of this.jobs) job.cancel()
    await this.pool.close()
  }
}
