import { draftNameParts, fileStem, runNameParts } from '@shared/file-names'
import type { CallInput } from '@shared/api'
import { useRoute, type RouteLocationNormalized } from 'vue-router'
import { api } from '../client'
import { comparedIds } from '../screens/compare/compared-ids'

async function partsOfRuns(ids: number[]): Promise<string[]> {
  return runNameParts(await Promise.all(ids.map((id) => api.call('runs.get', { id }))))
}

/** The Plan and Optimisers screens show the newest run of their kind. */
async function partsOfNewest(filter: CallInput<'runs.list'>): Promise<string[]> {
  const { runs } = await api.call('runs.list', { ...filter, limit: 1 })
  return runs.length > 0 ? partsOfRuns([runs[0].id]) : []
}

async function partsOfStock(id: number, { path, query }: RouteLocationNormalized): Promise<string[]> {
  if (path.endsWith('/plan')) return partsOfNewest({ kind: 'plan', stockId: id })
  if (path.endsWith('/data')) {
    const { stock, version } = await api.call('stocks.get', {
      id,
      version: Number(query.version) || undefined,
    })
    return [stock.name, `version ${version}`]
  }
  const { stock } = await api.call('stocks.get', { id })
  return draftNameParts(stock.name)
}

async function partsOfScreen(route: RouteLocationNormalized): Promise<string[]> {
  const { path, params } = route
  if (params.runId) return partsOfRuns([Number(params.runId)])
  if (params.id) return partsOfStock(Number(params.id), route)
  if (path === '/compare') return partsOfRuns(comparedIds(route))
  if (path === '/batch') return ['batch']
  if (path === '/optimisers') return partsOfNewest({ kind: 'race' })
  return path === '/plans/new' ? partsOfNewest({ kind: 'plan', stockId: null }) : []
}

/** Names the file of a figure or a table after the stock and the run on the screen. */
export function useFileName(): (id: string, extension: string) => Promise<string> {
  const route = useRoute()
  return async (id, extension) => `${fileStem([...(await partsOfScreen(route)), id])}.${extension}`
}
