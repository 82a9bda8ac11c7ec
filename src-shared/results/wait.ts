/** How a call that takes a while says what it is doing. */
import { InputError } from '../stock/messages'

export interface Stage {
  /** As in "Profiling τ". */
  doing: string
  /** Of this stage, from 0 to 1, where that can be told. */
  share?: number
}

export interface WaitProgress extends Stage {
  /** The `waitId` that the caller gave with the call's input, or else one of the service's own. */
  waitId: string
  /** Since the call began. */
  seconds: number
  /** True in a call's last event. */
  hasEnded: boolean
}

/** What slow work is given. It stops soon after `signal` is aborted, by throwing anything. */
export interface WaitControls {
  signal: AbortSignal
  onStage: (stage: Stage) => void
}

const CANCELLED = 'cancelled'

export const cancellation = (): InputError => new InputError({ code: CANCELLED, cause: 'Cancelled.' })

export function isCancellation(error: unknown): boolean {
  return error instanceof InputError && error.problems[0].code === CANCELLED
}

/** As in "Profiling τ, 40%". */
export function describeStage({ doing, share }: Stage): string {
  return share === undefined ? doing : `${doing}, ${Math.floor(100 * share)}%`
}
