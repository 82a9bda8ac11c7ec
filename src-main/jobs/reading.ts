import { InputError, type Problem } from '@shared/stock/messages'
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import type { ReadingTask } from './reading-thread'
import script from './reading-thread?modulePath'

/** Reads on a thread of its own, which `signal` ends at once. */
export async function readOffThread<Result>(task: ReadingTask, signal: AbortSignal): Promise<Result> {
  const thread = new Worker(script, { workerData: task })
  try {
    const [outcome] = (await once(thread, 'message', { signal })) as [
      { result: Result } | { problems: Problem[] },
    ]
    if ('problems' in outcome) throw new InputError(outcome.problems)
    return outcome.result
  } finally {
    void thread.terminate()
  }
}
