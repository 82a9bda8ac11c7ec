/** Carries the stages of a task from its thread, which is too busy to be asked. */
import type { Stage } from '@shared/results/wait'
import { randomUUID } from 'node:crypto'
import { BroadcastChannel } from 'node:worker_threads'

/** A stage's share is sent no more often than this. */
const SHARE_MILLISECONDS = 100

/** On the main thread. `run` gives the task the channel's name. */
export async function hearingStages<Result>(
  onStage: ((stage: Stage) => void) | undefined,
  run: (channel?: string) => Promise<Result>,
): Promise<Result> {
  if (!onStage) return run()
  const channel = new BroadcastChannel(randomUUID())
  channel.onmessage = ({ data }) => onStage(data as Stage)
  try {
    return await run(channel.name)
  } finally {
    channel.close()
  }
}

/** On the task's thread. */
export function tellingStages<Result>(
  name: string | undefined,
  work: (onStage: (stage: Stage) => void) => Result,
): Result {
  const channel = name === undefined ? undefined : new BroadcastChannel(name)
  let last = { doing: '', at: 0 }
  try {
    return work((stage) => {
      const at = performance.now()
      if (stage.doing === last.doing && at < last.at + SHARE_MILLISECONDS) return
      last = { doing: stage.doing, at }
      channel?.postMessage(stage)
    })
  } finally {
    channel?.close()
  }
}
