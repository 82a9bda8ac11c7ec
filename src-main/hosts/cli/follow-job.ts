import type { Service } from '@main/service'
import type { AppEvent } from '@shared/api'
import type { JobProgress } from '@shared/results/job'
import { InputError } from '@shared/stock/messages'
import { EXIT, progressBar, tell } from './output'
import { printRun } from './run-output'
import { onInterrupt, type GlobalOptions } from './session'

interface FollowedJob<Progress> {
  start: () => Promise<Progress>
  cancel: (job: number) => Promise<null>
  progressIn: (event: AppEvent) => Progress | undefined
  /** Words to go after the bar, in place of the seconds left. */
  describe?: (progress: Progress) => string
}

const secondsToGo = ({ secondsLeft }: JobProgress): string =>
  secondsLeft ? `${Math.ceil(secondsLeft)} s left` : ''

/** Shows a job's progress until it ends. Ctrl-C cancels it. */
export async function endOf<Progress extends JobProgress>(
  service: Service,
  { start, cancel, progressIn, describe = secondsToGo }: FollowedJob<Progress>,
): Promise<Progress> {
  const bar = progressBar('share')
  const ended = Promise.withResolvers<Progress>()
  const unsubscribe = service.subscribe((event) => {
    const progress = progressIn(event)
    if (!progress) return
    const words = describe(progress)
    if (progress.status !== 'running') ended.resolve(progress)
    else bar.update(Math.floor(100 * progress.share), { left: words && `, ${words}` })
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

/** Follows a job to its end, and prints the run that it stored. */
export async function followJob(
  service: Service,
  options: GlobalOptions,
  job: FollowedJob<JobProgress> & { noun: string },
): Promise<void> {
  const { runId, problems } = await endOf(service, job)
  if (problems) throw new InputError(problems)
  if (runId !== undefined) {
    printRun(options, await service.call('runs.get', { id: runId }))
    return
  }
  tell(`The ${job.noun} was cancelled, and nothing was stored.`)
  process.exitCode = EXIT.cancelled
}
