import { threadEnvironment } from '@main/thread-environment'
import { Worker } from 'node:worker_threads'
import type { WriterTask } from './writer-thread'
import script from './writer-thread?modulePath'

/** Writes a report on a worker thread. PDF, Word and zip take seconds, and the app must respond meanwhile. */
export function renderOffThread(task: WriterTask): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    new Worker(script, { workerData: task, env: threadEnvironment() })
      .once('message', resolve)
      .once('error', reject)
      .once('exit', () => reject(new Error('The thread that writes the report ended early.')))
  })
}
