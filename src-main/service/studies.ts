import { StudyJob } from '@main/jobs/study-job'
import type { StudyRun } from '@shared/runs/study/schema'
import { countFits } from '@shared/settings/study-work'
import { InputError, messageOf } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { chooseWorkers, type Context, type Handlers } from './context'
import { planStudy, refuseOtherDesign, refuseOtherEngine } from './study-plans'
import { listReplicates, openReplicate } from './study-replicates'
import { whileWaiting } from './waits'

const CANCEL_WAIT_MILLISECONDS = 10_000

/** Stops a study in this process or in another. One that has ended stays as it is. */
export async function cancelStudy(id: number, { store, studyJobs }: Context): Promise<StudyRun> {
  await studyJobs.get(id)?.cancel()
  if (store().studies.get(id).status === 'running') {
    store().studies.requestCancel(id)
    const deadline = performance.now() + CANCEL_WAIT_MILLISECONDS
    while (store().runs.summary(id).status === 'running') {
      if (performance.now() > deadline) {
        throw new InputError({
          code: 'study-not-answering',
          cause: `The process that is running study ${id} does not answer.`,
          remedy: 'If it is suspended, the study will stop when it wakes.',
        })
      }
      await sleep(50)
    }
  }
  return store().studies.get(id)
}

/** Runs whatever is missing of a study that this process has just begun or reopened. */
function launch(id: number, workers: number | undefined, context: Context): StudyRun {
  const { events, studyJobs, workerPath } = context
  const { studies } = context.store()
  try {
    const study = studies.get(id)
    const { design, engineVersion } = study
    const job = new StudyJob({
      study: { design, basis: studies.basis(id), engineVersion },
      todo: studies.replicates.missing(id, design),
      workers: chooseWorkers(workers),
      sink: {
        append: (batches, seconds) => studies.append(id, batches, study.seconds + seconds),
        finish: ({ status, error }) => studies.finish(id, status, error),
        isCancelRequested: () => studies.isCancelRequested(id),
      },
      onSaved: () => events.check(),
      workerPath,
    })
    studyJobs.set(id, job)
    events.follow(id)
    void job.ended.then(() => {
      if (studyJobs.get(id) === job) studyJobs.delete(id)
      events.check()
    })
    return study
  } catch (error) {
    studies.finish(id, 'failed', messageOf(error))
    throw error
  }
}

export const studyHandlers: Handlers<'studies'> = {
  'studies.start': ({ design, name, workers }, context) => {
    const plan = planStudy(design, name, context)
    return launch(context.store().studies.begin(plan), workers, context)
  },

  'studies.resume': ({ id, design, workers }, context) => {
    const { studies } = context.store()
    const study = studies.get(id)
    if (design) refuseOtherDesign(study, design, context)
    if (study.status === 'done') return study
    refuseOtherEngine(`Study ${id}`, study)
    studies.reopen(id)
    return launch(id, workers, context)
  },

  'studies.cancel': ({ id }, context) => cancelStudy(id, context),

  'studies.estimate': async ({ design, workers: asked }, context) => {
    const plan = planStudy(design, undefined, context)
    const seconds = await whileWaiting('Timing the first few fits', ({ signal }) =>
      context.studyTimer.time(plan, signal),
    )
    const dataSets = countFits({ ...plan.design, estimators: undefined })
    const workers = Math.min(chooseWorkers(asked), availableParallelism(), dataSets)
    return seconds === null ? null : { fits: countFits(plan.design), workers, seconds: seconds / workers }
  },

  'studies.replicates': listReplicates,
  'studies.openReplicate': openReplicate,
}
