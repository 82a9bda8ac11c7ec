import { createReadStream } from 'node:fs'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import type { StreamedFile } from '@main/service'

/** Makes the whole file on disk before any of it is sent, since a reply that has begun cannot say why it failed. */
export async function spooled({ chunks }: StreamedFile, signal: AbortSignal): Promise<Readable> {
  const folder = await mkdtemp(join(tmpdir(), 'taufit-'))
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true })
  const path = join(folder, 'file')
  try {
    await writeFile(path, chunks, { signal })
  } catch (error) {
    await remove()
    throw error
  }
  return createReadStream(path).once('close', () => void remove().catch(() => undefined))
}
