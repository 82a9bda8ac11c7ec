/** Files too long to hold in memory. They are made as they are read, and show their progress as a slow call does. */
import type { WaitControls } from '@shared/results/wait'
import { whileWaiting, type Waits } from './waits'

type Chunks = AsyncIterable<string | Uint8Array>

export interface StreamedFile {
  name: string
  chunks: Chunks
}

export interface SlowFile {
  name: string
  doing: string
  make: (onShare: (share: number) => void) => Chunks
}

/** The wait lasts from the first chunk to the last. It is part of the call under way, unless `during` makes it one. */
export async function* chunksOf(
  { doing, make }: SlowFile,
  during = (work: () => Promise<unknown>): Promise<unknown> => work(),
): Chunks {
  const begun = Promise.withResolvers<WaitControls>()
  const ended = Promise.withResolvers<null>()
  const waiting = during(() =>
    whileWaiting(doing, (controls) => {
      begun.resolve(controls)
      return ended.promise
    }),
  )
  waiting.catch(begun.reject)
  const { signal, onStage } = await begun.promise
  try {
    for await (const chunk of make((share) => onStage({ doing, share }))) {
      if (signal.aborted) break
      yield chunk
    }
  } finally {
    ended.resolve(null)
    // This throws if it was cancelled, so that nobody takes the chunks so far for the whole.
    await waiting
  }
}

export function streamed(file: SlowFile, waits: Waits, waitId?: string): StreamedFile {
  return { name: file.name, chunks: chunksOf(file, (work) => waits.during(work, waitId)) }
}
