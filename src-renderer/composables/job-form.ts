import type { JobProgress } from '@shared/results/job'
import { forScreen } from '@shared/settings/labels'
import type { Problem } from '@shared/stock/messages'
import { problemsOf } from './problems'

/** The base of a form that starts a background job and follows its progress. */
export abstract class JobForm {
  isStarting = false
  progress: JobProgress | null = null
  problems: Problem[] = []

  get isBusy(): boolean {
    return this.isStarting || this.progress?.status === 'running'
  }

  abstract cancel(): Promise<void>

  async launch(start: () => Promise<JobProgress>): Promise<void> {
    this.isStarting = true
    this.problems = []
    this.progress = null
    try {
      this.setProgress(await start(), false)
    } catch (error) {
      this.problems = problemsOf(error)
    }
    this.isStarting = false
  }

  /**
   * Records the job's progress. The reply to the start call is ignored if an event about that job arrived first, as
   * it is then out of date.
   */
  setProgress(progress: JobProgress, isEvent = true): void {
    if (!isEvent && this.progress?.job === progress.job) return
    this.progress = progress
    this.problems = progress.problems?.map(forScreen) ?? []
  }
}
