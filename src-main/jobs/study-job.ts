import type { Study } from '@main/engine/study/simulate'
import type { Batch, ReplicateRange } from '@main/store/batches'
import type { RunStatus } from '@shared/results/runs'
import { hasSlowFits, seriesOf, type ReplicateSeries } from '@shared/settings/study-work'
import { messageOf } from '@shared/stock/messages'
import { BatchScheduler } from './batch-scheduler'
import { Pool } from './pool'
import { countReplicates } from './replicate-ranges'

const SAVE_MILLISECONDS = 250

export interface JobEnding {
  status: RunStatus
  error?: string
}

/** Where a job's results go: the store, or a shard's file. */
export interface StudySink {
  /** `seconds` is this job's total computing time so far. */
  append(batches: Batch[], seconds: number): void
  /** Records how the job ended. It must not throw. */
  finish(ending: JobEnding): void
  isCancelRequested(): boolean
}

export interface StudyJobOptions {
  study: Study
  /** The replicates to run, for each series. */
  todo: ReplicateRange[][]
  workers: number
  sink: StudySink
  /** Called after each save but the last. */
  onSaved: () => void
  workerPath?: string
}

/** Runs replicates on threads of its own, saving them as they come. */
export class StudyJob {
  /** Resolves once the ending is stored and the threads are gone. It never rejects. */
  readonly ended: Promise<JobEnding>
  private readonly ending = Promise.withResolvers<JobEnding>()
  private stopped = false
  private unsaved: Batch[] = []
  /** When the first replicate began and the latest ended, which leaves out starting the threads. */
  private computing = { from: Infinity, to: 0 }

  constructor(private readonly options: StudyJobOptions) {
    this.ended = this.run()
  }

  cancel(): Promise<JobEnding> {
    this.stop({ status: 'cancelled' })
    return this.ended
  }

  /** The first reason to stop is the one that counts. */
  private stop(ending: JobEnding): void {
    this.stopped = true
    this.ending.resolve(ending)
  }

  private async run(): Promise<JobEnding> {
    const { study, todo, sink, workerPath } = this.options
    const series = seriesOf(study.design)
    const workers = Math.min(this.options.workers, countReplicates(todo))
    // Each thread holds its next batch, so that it goes on while the main thread saves, or waits for a core. A slow
    // fit is not held, as it could be left waiting while another thread is idle.
    const concurrentTasksPerWorker = hasSlowFits(study.design) ? 1 : 2
    const pool = new Pool({ minThreads: workers, maxThreads: workers, concurrentTasksPerWorker }, workerPath)
    const scheduler = new BatchScheduler(todo, workers)
    const timer = setInterval(() => this.tick(), SAVE_MILLISECONDS)
    Promise.all(Array.from({ length: 2 * workers }, () => this.feed(pool, scheduler, series))).then(
      () => this.stop({ status: 'done' }),
      (error: unknown) => this.stop({ status: 'failed', error: `A worker stopped: ${messageOf(error)}` }),
    )

    let ending = await this.ending.promise
    clearInterval(timer)
    try {
      this.save()
    } catch (error) {
      ending = failedSave(error)
    }
    sink.finish(ending)
    await pool.close()
    return ending
  }

  private async feed(pool: Pool, scheduler: BatchScheduler, series: ReplicateSeries[]): Promise<void> {
    const { design, basis, engineVersion } = this.options.study
    for (let planned = scheduler.next(); planned && !this.stopped; planned = scheduler.next()) {
      const task = { study: { design, basis, engineVersion }, series: series[planned.series], planned }
      const { batch, milliseconds } = await pool.run('batch', task)
      const now = performance.now()
      this.computing = { from: Math.min(this.computing.from, now - milliseconds), to: now }
      scheduler.record(planned, milliseconds)
      this.unsaved.push(batch)
    }
  }

  private tick(): void {
    const { sink, onSaved } = this.options
    try {
      if (this.save()) onSaved()
      if (sink.isCancelRequested()) this.stop({ status: 'cancelled' })
    } catch (error) {
      this.stop(failedSave(error))
    }
  }

  private save(): boolean {
    if (this.unsaved.length === 0) return false
    const { from, to } = this.computing
    this.options.sink.append(this.unsaved.splice(0), (to - from) / 1000)
    return true
  }
}

export function failedSave(error: unknown): JobEnding {
  return { status: 'failed', error: `The results could not be saved: ${messageOf(error)}` }
}
