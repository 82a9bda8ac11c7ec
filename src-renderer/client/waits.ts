/** The slow calls that this window has made. Another window's are not its concern. */
import type { AppEvent } from '@shared/api'
import type { WaitProgress } from '@shared/results/wait'
import { shallowReactive } from 'vue'

type OnProgress = (progress: WaitProgress) => void

/** Those that no screen shows in its own way, by id. `WaitList` shows them. */
export const waits = shallowReactive(new Map<string, WaitProgress>())

const listeners = new Map<string, OnProgress>()
const windowId = Math.random().toString(36).slice(2)
let calls = 0

/** Makes a call under a new id, and passes on its progress until it ends. */
export async function watched<Result>(
  call: (waitId: string) => Promise<Result>,
  onProgress: OnProgress = (progress) => waits.set(progress.waitId, progress),
): Promise<Result> {
  const waitId = `${windowId}-${++calls}`
  listeners.set(waitId, onProgress)
  try {
    return await call(waitId)
  } finally {
    listeners.delete(waitId)
    waits.delete(waitId)
  }
}

export function hearWaits(event: AppEvent): void {
  if (event.type === 'wait-progress') listeners.get(event.wait.waitId)?.(event.wait)
}
