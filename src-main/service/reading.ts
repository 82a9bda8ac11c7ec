/** Small files are read on the spot. Large ones take seconds, so they get a thread and can be cancelled. */
import type { ReadingTask } from '@main/jobs/reading-thread'
import { sha256 } from '@main/store/hash'
import { sum } from '@shared/statistics'
import type { LoadChoices, LoadOutcome, Part, RawSheet, SourceFile } from '@shared/stock/loading'
import { isDeepStrictEqual } from 'node:util'
import { whileWaiting } from './waits'

/** Even a workbook of this size, which is packed tightly, is read within about a second. */
const LARGE_BYTES = 400_000

/** Archives and R's files can unpack to many times their size. */
const PACKED = { names: /\.(zip|rdata|rda|rds)$/i, weight: 20 }

const areLarge = (files: SourceFile[]): boolean =>
  sum(files.map(({ name, bytes }) => bytes.length * (PACKED.names.test(name) ? PACKED.weight : 1))) >=
  LARGE_BYTES

function offThread<Result>(task: ReadingTask): Promise<Result> {
  return whileWaiting('Reading the files', async ({ signal }) =>
    (await import('@main/jobs/reading')).readOffThread<Result>(task, signal),
  )
}

/** Files are previewed and then stored, and the second reading would be as long as the first. */
let last: { key: unknown; outcome: LoadOutcome } | undefined

export async function readStock(
  files: SourceFile[],
  choices: LoadChoices,
  earlier?: Part[],
): Promise<LoadOutcome> {
  if (!areLarge(files)) return (await import('@main/formats')).loadStock(files, choices, earlier)
  const key = structuredClone([files.map(({ name, bytes }) => [name, sha256(bytes)]), choices, earlier])
  if (!last || !isDeepStrictEqual(last.key, key))
    last = { key, outcome: await offThread({ files, choices, earlier }) }
  // Callers rename the stock that they are given, and mark it as simulated.
  const { outcome } = last
  return { ...outcome, stock: outcome.stock && { ...outcome.stock } }
}

export async function readSheets(file: SourceFile, name: string): Promise<RawSheet[]> {
  return areLarge([file])
    ? offThread({ file, name })
    : (await import('@main/formats')).readRawSheets(file, name)
}
