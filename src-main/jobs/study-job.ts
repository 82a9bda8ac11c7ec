import type { Batch } from '@main/store/batches'
import { messageOf } from '@main/store/errors'
import type { Studies } from '@main/store/studies'
import type { RunStatus } from '@shared/results/runs'
import { expandScenarios, type StudyDesign, type Truth } from '@shared/settings/study'
import { BatchPlan } from './batch-plan'
import { Pool } from './pool'

const SAVE_MILLISECONDS = 250

export interface StudyJobOptions {
  id: number
  design: StudyDesign
  workers: number
  studies: Pick<Studies, 'append' | 'finish' | 'isCancelRequested'>
  /** Called after each save but the last. */
  onSaved: () => void
  workerPath?: string
}

interface Ending {
  status: RunStatus
  error?: string
}

/** Runs one study on threads of its own, saving replicates as they come. */
export class StudyJob {
  /** Resolves once the ending is stored and the threads are gone. It never rejects. */
  readonly ended: Promise<void>
  private readonly ending = Promise.withResolvers<Ending>()
  private stopped = false
  private unsaved: Batch[] = []
  /** When the first replicate began and the latest ended, which leaves out starting the threads. */
  private computing = { from: Infinity, to: 0 }

  constructor(private readonly options: StudyJobOptions) {
    this.ended = this.run()
  }

  cancel(): Promise<void> {
    this.stop({ status: 'cancelled' })
    return this.ended
  }

  /** The first reason to stop is the one that counts. */
  private stop(ending: Ending): void {
    this.stopped = true
    this.ending.resolve(ending)
  }

  private async run(): Promise<void> {
    const { id, design, studies, workerPath } = this.options
    const truths = expandScenarios(design)
    const workers = Math.min(this.options.workers, truths.length * design.replicates)
    const pool = new Pool({ minThreads: workers, maxThreads: workers }, workerPath)
    const plan = new BatchPlan(truths.length, design.replicates, workers)
    const timer = setInterval(() => this.tick(), SAVE_MILLISECONDS)
    // Two batches in hand for each thread keep it busy while this one saves.
    Promise.all(Array.from({ length: 2 * workers }, () => this.feed(pool, plan, truths))).then(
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
    studies.finish(id, ending.status, ending.error)
    await pool.close()
  }

  private async feed(pool: Pool, plan: BatchPlan, truths: Truth[]): Promise<void> {
    for (let batch = plan.next(); batch && !this.stopped; batch = plan.next()) {
      const { scenario, first, count } = batch
      const task = { design: this.options.design, truth: truths[scenario], first, count }
      const { replicates, milliseconds } = await pool.run('batch', task)
      const now = performance.now()
      this.computing = { from: Math.min(this.computing.from, now - milliseconds), to: now }
      plan.record(batch, milliseconds)
      this.unsaved.push({ scenario, replicates })
    }
  }

  private tick(): void {
    const { id, studies, onSaved } = this.options
    try {
      if (this.save()) onSaved()
      if (studies.isCancelRequested(id)) this.stop({ status: 'cancelled' })
    } catch (error) {
      this.stop(failedSave(error))
    }
  }

  private save(): boolean {
    if (this.unsaved.length === 0) return false
    const { from, to } = this.computing
    this.options.studies.append(this.options.id, this.unsaved.splice(0), (to - from) / 1000)
    return true
  }
}

function failedSave(error: unknown): Ending {
  return { status: 'failed', error: `The results could not be saved: ${messageOf(error)}` }
}
