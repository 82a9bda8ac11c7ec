/** Small files are read on the spot. Large ones take seconds, so they get a thread and can be cancelled. */
import type { ReadingTask } from '@main/jobs/reading-thread'
import { sha256 } from '@main/store/hash'
import { sum } from '@shared/statistics'
import type { LoadChoices, LoadOutcome, RawSheet, SourceFile } from '@shared/stock/loading'
import { isDeepStrictEqual } from 'node:util'
import { whileWaiting } from './waits'

/** Even a workbook of this size, which is packed tightly, is read within about a second. */
const LARGE_BYTES = 400_000

const areLarge = (files: SourceFile[]): boolean => sum(files.map(({ bytes }) => bytes.length)) >= LARGE_BYTES

function offThread<Result>(task: ReadingTask): Promise<Result> {
  return whileWaiting('Reading the files', async ({ signal }) =>
    (await import('@main/jobs/reading')).readOffThread<Result>(task, signal),
  )
}

/** Files are previewed and then stored, and the second reading would be as long as the first. */
let last: { key: unknown; outcome: LoadOutcome } | undefined

export async function readStock(files: SourceFile[], choices: LoadChoices): Promise<LoadOutcome> {
  if (!areLarge(files)) return (await import('@main/formats')).loadStock(files, choices)
  const key = structuredClone([files.map(({ name, bytes }) => [name, sha256(bytes)]), choices])
  if (!last || !isDeepStrictEqual(last.key, key)) last = { key, outcome: await offThread({ files, choices }) }
  // Callers rename the stock that they are given, and mark it as simulated.
  const { outcome } = last
  return { ...outcome, stock: outcome.stock && { ...outcome.stock } }
}

export async function readSheets(file: SourceFile): Promise<RawSheet[]> {
  return areLarge([file]) ? offThread({ file }) : (await import('@main/formats')).readRawSheets(file)
}
