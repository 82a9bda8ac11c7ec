import { threadEnvironment } from '@main/thread-environment'
import type { WaitControls } from '@shared/results/wait'
import { InputError } from '@shared/stock/messages'
import { Worker } from 'node:worker_threads'
import type { WriterMessage, WriterTask } from './writer-thread'
import script from './writer-thread?modulePath'

/** Writes a report on a worker thread, since that can take seconds and the app must respond meanwhile. */
export function renderOffThread(
  task: WriterTask,
  { signal, onStage }: Partial<WaitControls>,
): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const thread = new Worker(script, { workerData: task, env: threadEnvironment() })
      .on('message', (message: WriterMessage) => {
        if ('doing' in message) onStage?.(message)
        else if ('problems' in message) reject(new InputError(message.problems))
        else resolve(message)
      })
      .once('error', reject)
      .once('exit', () => reject(new Error('The thread that writes the report ended early.')))
    signal?.addEventListener('abort', () => void thread.terminate())
  })
}
