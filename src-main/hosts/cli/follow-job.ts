import type { Service } from '@main/service'
import type { AppEvent } from '@shared/api'
import type { JobProgress } from '@shared/results/job'
import { InputError } from '@shared/stock/messages'
import { EXIT, progressBar, tell } from './output'
import { printRun } from './run-output'
import { onInterrupt, type GlobalOptions } from './session'

interface FollowedJob {
  noun: string
  start: () => Promise<JobProgress>
  cancel: (job: number) => Promise<null>
  progressIn: (event: AppEvent) => JobProgress | undefined
}

async function endOf(service: Service, { start, cancel, progressIn }: FollowedJob): Promise<JobProgress> {
  const bar = progressBar('share')
  const ended = Promise.withResolvers<JobProgress>()
  const unsubscribe = service.subscribe((event) => {
    const progress = progressIn(event)
    if (!progress) return
    const { status, share, secondsLeft } = progress
    if (status !== 'running') ended.resolve(progress)
    else
      bar.update(Math.floor(100 * share), { left: secondsLeft ? `, ${Math.ceil(secondsLeft)} s left` : '' })
  })
  const started = start()
  const stopListening = onInterrupt(() => {
    started.then(({ job }) => cancel(job)).catch(ended.reject)
  })
  try {
    await started
    bar.start(100, 0, { left: '' })
    return await ended.promise
  } finally {
    bar.stop()
    unsubscribe()
    stopListening()
  }
}

/** Shows a job's progress until it ends, and prints the run that it stored. Ctrl-C cancels it. */
export async function followJob(service: Service, options: GlobalOptions, job: FollowedJob): Promise<void> {
  const { runId, problems } = await endOf(service, job)
  if (problems) throw new InputError(problems)
  if (runId !== undefined) {
    printRun(options, await service.call('runs.get', { id: runId }))
    return
  }
  tell(`The ${job.noun} was cancelled, and nothing was stored.`)
  process.exitCode = EXIT.cancelled
}
