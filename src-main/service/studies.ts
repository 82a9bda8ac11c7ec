import { StudyJob } from '@main/jobs/study-job'
import type { StudyRun } from '@shared/results/runs'
import {
  countScenarios,
  expandScenarios,
  MAX_SCENARIOS,
  MAX_STUDY_FITS,
  type StudyDesign,
} from '@shared/settings/study'
import { InputError } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { appVersion } from './app'
import type { Context, Handlers } from './context'
import { studyName } from './run-names'

/** More threads than this, or than there are cores, only cost memory. */
const SPARE_WORKERS = 8
/** In one simulated data set. Far more would exhaust a worker's memory. */
const MAX_INDICES = 1_000_000
const CANCEL_WAIT_MILLISECONDS = 10_000

function refuseIfTooLarge(design: StudyDesign): void {
  const refuseAbove = (limit: number, count: number, what: string, remedy: string): void => {
    if (count <= limit) return
    const cause = `The design has ${count.toLocaleString('en')} ${what}, and the limit is ${limit.toLocaleString('en')}.`
    throw new InputError({ code: 'study-too-large', cause, remedy })
  }
  const scenarios = countScenarios(design)
  refuseAbove(MAX_SCENARIOS, scenarios, 'scenarios', 'List fewer values, or split it into several studies.')
  refuseAbove(MAX_STUDY_FITS, scenarios * design.replicates, 'fits', 'Use fewer replicates or scenarios.')
  const indices = expandScenarios(design).map(({ years, cohorts, surveys }) => years * cohorts * surveys)
  refuseAbove(
    MAX_INDICES,
    Math.max(...indices),
    'indices in one data set',
    'Use fewer years, cohorts or surveys.',
  )
}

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

export const studyHandlers: Handlers<'studies'> = {
  'studies.start': ({ design, name, workers }, { store, events, studyJobs, workerPath }) => {
    refuseIfTooLarge(design)
    const { studies } = store()
    const id = studies.begin(design, name ?? studyName(design), appVersion)
    const cores = availableParallelism()
    const job = new StudyJob({
      id,
      design,
      workers: Math.min(workers ?? cores, Math.max(cores, SPARE_WORKERS)),
      studies,
      onSaved: () => events.check(),
      workerPath,
    })
    studyJobs.set(id, job)
    events.follow(id)
    void job.ended.then(() => {
      studyJobs.delete(id)
      events.check()
    })
    return studies.get(id)
  },

  'studies.cancel': ({ id }, context) => cancelStudy(id, context),
}
