/** The one way in which a slow call shows its progress, and is cancelled. The hosts need nothing for each call. */
import type { AppEvent } from '@shared/api'
import { cancellation, type Stage, type WaitControls } from '@shared/results/wait'
import { AsyncLocalStorage } from 'node:async_hooks'
import { randomUUID } from 'node:crypto'

const REPORT_MILLISECONDS = 250

interface Call {
  waitId: string
  started: number
  abort: AbortController
  emit: (event: AppEvent) => void
  hasEnded: boolean
}

const current = new AsyncLocalStorage<Call>()

/**
 * Runs the slow part of whichever call is under way. `wait-progress` events tell of it until it ends, and
 * `waits.cancel` aborts its signal. Work that outlives its call, as a batch does, is not told of.
 */
export async function whileWaiting<Result>(
  doing: string,
  work: (controls: WaitControls) => Promise<Result>,
): Promise<Result> {
  const call = current.getStore()
  if (!call || call.hasEnded) return work({ signal: new AbortController().signal, onStage: () => undefined })
  const { waitId, started, abort, emit } = call
  let stage: Stage = { doing }
  let isTold = false
  const tell = (hasEnded: boolean): void => {
    if (hasEnded ? !isTold : call.hasEnded) return
    const seconds = (performance.now() - started) / 1000
    emit({ type: 'wait-progress', wait: { ...stage, waitId, seconds, hasEnded } })
    isTold = true
  }
  const timer = setInterval(() => tell(false), REPORT_MILLISECONDS)
  try {
    abort.signal.throwIfAborted()
    const result = await work({ signal: abort.signal, onStage: (next) => (stage = next) })
    // Nothing is saved once the user has been told that it is cancelled.
    abort.signal.throwIfAborted()
    return result
  } catch (error) {
    throw abort.signal.aborted ? cancellation() : error
  } finally {
    clearInterval(timer)
    tell(true)
  }
}

/** The calls under way in one service. */
export class Waits {
  private readonly calls = new Set<Call>()

  constructor(private readonly emit: (event: AppEvent) => void) {}

  async during<Result>(work: () => Promise<Result> | Result, waitId: string = randomUUID()): Promise<Result> {
    const { emit } = this
    const call = { waitId, started: performance.now(), abort: new AbortController(), emit, hasEnded: false }
    this.calls.add(call)
    try {
      return await current.run(call, work)
    } finally {
      call.hasEnded = true
      this.calls.delete(call)
    }
  }

  /** Without an id, it cancels them all. */
  cancel(waitId?: string): null {
    for (const call of this.calls) if (waitId === undefined || call.waitId === waitId) call.abort.abort()
    return null
  }
}

/** Any call's input may hold a `waitId`, which is no part of its schema. */
export function splitWaitId(input: unknown): { waitId?: string; rest: unknown } {
  if (typeof input !== 'object' || input === null || !('waitId' in input)) return { rest: input }
  const { waitId, ...rest } = input
  return typeof waitId === 'string' ? { waitId, rest } : { rest: input }
}
