import type { AnalysisJobs } from '@main/jobs/analysis-jobs'
import type { FitJobs } from '@main/jobs/fit-jobs'
import type { StudyJob } from '@main/jobs/study-job'
import type { StudyTimer } from '@main/jobs/study-timer'
import type { Store } from '@main/store'
import type { CallName, CallResults, callSchemas } from '@shared/api'
import type { z } from '@shared/schema'
import type { Events } from './events'
import type { Waits } from './waits'
import { availableParallelism } from 'node:os'

interface RecordJob {
  abort: AbortController
  /** Settles once its threads are gone and its last event is out. */
  ended: Promise<void>
}

/** What the calls of one service share. */
export interface Context {
  storePath: string
  /** Opens it on first use. */
  store: () => Store
  events: Events
  waits: Waits
  fitJobs: FitJobs
  analysisJobs: AnalysisJobs
  /** The studies that this service is running, by id. */
  studyJobs: Map<number, StudyJob>
  studyTimer: StudyTimer
  recordJobs: Map<number, RecordJob>
  workerPath?: string
}

export type Handler<Name extends CallName> = (
  input: z.output<(typeof callSchemas)[Name]>,
  context: Context,
) => CallResults[Name] | Promise<CallResults[Name]>

/** The handlers of the calls whose names begin with `Group`. */
export type Handlers<Group extends string = string> = {
  [Name in CallName & `${Group}.${string}`]: Handler<Name>
}

/** More threads than this, or than there are cores, only cost memory. */
const SPARE_WORKERS = 8

export function chooseWorkers(asked: number | undefined): number {
  const cores = availableParallelism()
  return Math.min(asked ?? cores, Math.max(cores, SPARE_WORKERS))
}
