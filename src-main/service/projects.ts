import type { Store } from '@main/store'
import { fileStem } from '@shared/file-names'
import type { StockSummary } from '@shared/results/runs'
import type { SourceFile } from '@shared/stock/loading'
import { buffer } from 'node:stream/consumers'
import type { Handlers } from './context'
import { decodeFile } from './encoding'
import { chunksOf, type SlowFile } from './streamed-file'
import { whileWaiting } from './waits'

const WRITING = 'Writing the project file'
const READING = 'Reading the project file'

export async function projectFile(store: Store, stockId: number): Promise<SlowFile> {
  const { exportProject } = await import('./project/export')
  const name = `${fileStem([store.stocks.summary(stockId).name])}.taufit`
  return { name, doing: WRITING, make: (onShare) => exportProject(store, stockId, onShare) }
}

/** The store is not opened for a file that is refused. */
export async function importProject(store: () => Store, file: SourceFile): Promise<StockSummary> {
  const { mergeProject, readProject } = await import('./project/import')
  const project = await whileWaiting(READING, ({ signal, onStage }) =>
    readProject(file, (share) => {
      signal.throwIfAborted()
      onStage({ doing: READING, share })
    }),
  )
  return mergeProject(store(), project)
}

export const projectHandlers: Handlers<'projects'> = {
  'projects.export': async ({ stockId }, { store }) => {
    const file = await projectFile(store(), stockId)
    return { name: file.name, base64: (await buffer(chunksOf(file))).toString('base64') }
  },

  'projects.import': ({ file }, { store }) => importProject(store, decodeFile(file)),
}
