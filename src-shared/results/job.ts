import type { Problem } from '../stock/messages'

/** Work that is stored whole when it ends. Only a job that is `done` is stored, as the run `runId`. */
export interface JobProgress {
  job: number
  /** Null if it belongs to no stock. */
  stockId: number | null
  status: 'running' | 'done' | 'cancelled' | 'failed'
  /** Of the work, from 0 to 1. */
  share: number
  secondsLeft: number | null
  runId?: number
  problems?: Problem[]
}
