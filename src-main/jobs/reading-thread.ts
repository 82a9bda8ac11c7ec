/** The entry of a thread that reads large files. */
import { loadStock, readRawSheets } from '@main/formats'
import type { LoadChoices, Part, SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { parentPort, workerData } from 'node:worker_threads'

export type ReadingTask =
  { files: SourceFile[]; choices: LoadChoices; earlier?: Part[] } | { file: SourceFile; name: string }

const task = workerData as ReadingTask
try {
  const result = await ('file' in task
    ? readRawSheets(task.file, task.name)
    : loadStock(task.files, task.choices, task.earlier))
  parentPort?.postMessage({ result })
} catch (error) {
  if (!(error instanceof InputError)) throw error
  parentPort?.postMessage({ problems: error.problems })
}
