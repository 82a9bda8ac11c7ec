import type { JobProgress } from '@shared/results/job'
import { forScreen } from '@shared/settings/labels'
import type { Problem } from '@shared/stock/messages'
import { problemsOf } from './problems'

/** The part of a form that starts a job and follows it. */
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

  /** The reply to the start is not news if an event has overtaken it. */
  setProgress(progress: JobProgress, isEvent = true): void {
    if (!isEvent && this.progress?.job === progress.job) return
    this.progress = progress
    this.problems = progress.problems?.map(forScreen) ?? []
  }
}
