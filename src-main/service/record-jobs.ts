/** Jobs whose result is stored whole, as a record, when they end. */
import type { JobControls } from '@main/jobs/own-pool'
import type { RecordLabel } from '@main/store/records'
import type { AppEvent } from '@shared/api'
import type { JobProgress } from '@shared/results/job'
import { chooseWorkers, type Context } from './context'
import { problemsOf } from './problems'

interface Request {
  label: RecordLabel
  workers?: number
  /** Gives the record's content. */
  work: (controls: JobControls) => Promise<object>
  eventOf: (progress: JobProgress) => AppEvent
}

let lastJob = 0

export const nextJob = (): number => ++lastJob

export function startRecordJob({ label, workers, work, eventOf }: Request, context: Context): JobProgress {
  const { store, events, recordJobs, workerPath } = context
  // A store that cannot be opened should say so before the work, not after it.
  store()
  const { stockId = null } = label
  const first: JobProgress = { job: nextJob(), stockId, status: 'running', share: 0, secondsLeft: null }
  const tell = (news: Partial<JobProgress>): void => events.emit(eventOf({ ...first, ...news }))
  const abort = new AbortController()
  const ended = work({ workers: chooseWorkers(workers), signal: abort.signal, onProgress: tell, workerPath })
    .then((content): Partial<JobProgress> => ({
      status: 'done',
      share: 1,
      runId: store().records.add(content, label),
    }))
    .catch((error: unknown): Partial<JobProgress> =>
      abort.signal.aborted ? { status: 'cancelled' } : { status: 'failed', problems: problemsOf(error) },
    )
    .then((ending) => {
      recordJobs.delete(first.job)
      tell(ending)
      events.check()
    })
  recordJobs.set(first.job, { abort, ended })
  return first
}

export async function cancelRecordJob({ job }: { job: number }, { recordJobs }: Context): Promise<null> {
  const running = recordJobs.get(job)
  running?.abort.abort()
  await running?.ended
  return null
}
