import { range } from '@shared/numbers'
import type { EarlyAnswer } from '@shared/results/calibration'
import type { AnalysisName, PostFitAnalyses } from '@shared/runs/fit/schema'
import { InputError, type Problem } from '@shared/stock/messages'
import { randomUUID } from 'node:crypto'
import { availableParallelism } from 'node:os'
import { BroadcastChannel } from 'node:worker_threads'
import { progressMeter, type JobControls } from './own-pool'
import { Pool } from './pool'
import { newTeamMemory } from './shared-team'
import type { AnalysisTask, News } from './worker'

/** How often an analysis looks for idle cores. One may fall idle at any time, as when the other stocks of a batch end. */
const RECRUIT_MILLISECONDS = 300
/** An analysis that will end sooner would gain less from further threads than it costs to start them. */
const MIN_MILLISECONDS_LEFT = 1000
/** Helpers get this long to end by themselves, so that the next analysis finds their threads warm. */
const GRACE_MILLISECONDS = 1000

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
  onProgress: (
    owners: Owners,
    progress: Parameters<JobControls['onProgress']>[0],
    earlyAnswer?: EarlyAnswer,
  ) => void
  onDone: (owners: Owners, value: Analysis) => void
  onRefused: (owners: Owners, problems: Problem[]) => void
}

/** Works out the slow analyses of fits, on threads of their own so that no fit waits for one. */
export class AnalysisJobs {
  private readonly pool: Pool
  private readonly jobs = new Set<AnalysisJob>()
  private helpers = 0

  constructor(
    workerPath?: string,
    private readonly cores = availableParallelism(),
  ) {
    this.pool = new Pool({ minThreads: 0, maxThreads: 2 * Math.max(2, cores) }, workerPath)
  }

  /** Those under way for this draft or this run. */
  of({ stockId, runId }: Owners): AnalysisJob[] {
    return [...this.jobs].filter(
      (job) => (stockId !== null && job.stockId === stockId) || (runId !== null && job.runId === runId),
    )
  }

  /** It takes every idle core, or as many as make up `workers`. */
  start(
    { workers = this.cores, ...task }: Omit<AnalysisTask, 'memory' | 'channel'> & { workers?: number },
    owners: Owners,
    { onProgress, onDone, onRefused }: Listeners,
  ): AnalysisJob {
    const abort = new AbortController()
    const threads = new AbortController()
    abort.signal.addEventListener('abort', () => threads.abort())
    const channel = new BroadcastChannel(randomUUID())
    let told: News = { share: 0 }
    const meter = progressMeter(1, { onProgress: (progress) => onProgress(job, progress, told.earlyAnswer) })
    channel.onmessage = ({ data }) => {
      const before = told.share
      told = data as News
      meter(told.share - before)
    }
    const memory = newTeamMemory()
    const helpers: Promise<unknown>[] = []
    // A helper that fails may have claimed an item, for which the rest would wait for ever.
    const helperFailure = Promise.withResolvers<never>()
    const started = performance.now()
    const isStateSpace = task.settings.model.family === 'state-space'
    const recruit = (): void => {
      const left = ((performance.now() - started) * (1 - told.share)) / told.share
      if (left < MIN_MILLISECONDS_LEFT && !isStateSpace) return
      const idle = Math.max(this.cores, workers) - this.jobs.size - this.helpers
      const more = range(Math.max(Math.min(idle, workers - 1 - helpers.length), 0)).map(() =>
        this.pool.run('analysis', { ...task, memory }, threads.signal).catch(helperFailure.reject),
      )
      helpers.push(...more)
      this.helpers += more.length
    }
    const timer = setInterval(recruit, RECRUIT_MILLISECONDS)
    const run = async (): Promise<Analysis | null> => {
      try {
        const first = this.pool.run('analysis', { ...task, memory, channel: channel.name }, threads.signal)
        const outcome = await Promise.race([first, helperFailure.promise])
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
        channel.close()
        this.helpers -= helpers.length
        setTimeout(() => threads.abort(), GRACE_MILLISECONDS).unref()
        this.jobs.delete(job)
      }
    }
    const cancel = (): void => {
      this.jobs.delete(job)
      abort.abort()
    }
    const job: AnalysisJob = { ...owners, name: task.name, seed: task.seed, cancel, outcome: run() }
    this.jobs.add(job)
    // These are always long. The wait lets others that are asked for at the same moment have their cores first.
    if (isStateSpace) setImmediate(() => this.jobs.has(job) && recruit())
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
