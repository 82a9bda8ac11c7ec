import type { Handlers } from './context'
import { decodeFile, encodeFile } from './encoding'

export const projectHandlers: Handlers<'projects'> = {
  'projects.export': async ({ stockId }, { store }) => {
    const { exportProject } = await import('./project/export')
    const { name } = store().stocks.summary(stockId)
    return encodeFile(name, 'taufit', exportProject(store(), stockId))
  },

  'projects.import': async ({ file }, { store }) => {
    const { mergeProject, readProject } = await import('./project/import')
    const project = readProject(decodeFile(file))
    return mergeProject(store(), project)
  },
}
