import type { Store } from '@main/store'
import type { Run } from '@shared/runs'
import { InputError } from '@shared/stock/messages'
import type { Handlers } from './context'
import { cancelStudy } from './studies'

export function refuseRepeats(ids: number[]): void {
  const repeated = ids.find((id, position) => ids.indexOf(id) < position)
  if (repeated !== undefined)
    throw new InputError({ code: 'invalid-input', cause: `Run ${repeated} is given twice.` })
}

export function runsToCompare(store: Store, ids: number[]): Run[] {
  refuseRepeats(ids)
  return ids.map((id) => store.getRun(id))
}

export const runHandlers: Handlers<'runs'> = {
  'runs.list': (query, { store }) => store().runs.list(query),

  'runs.get': ({ id }, { store }) => store().getRun(id),

  'runs.compare': ({ ids }, { store }) => runsToCompare(store(), ids),

  'runs.update': (change, { store }) => store().runs.update(change),

  'runs.delete': async ({ id }, context) => {
    if (context.store().runs.summary(id).status === 'running') await cancelStudy(id, context)
    context.store().runs.delete(id)
    return null
  },

  'runs.deleted': ({ limit }, { store }) => store().runs.deleted(limit),

  'runs.restore': ({ id }, { store }) => {
    store().runs.restore(id)
    return null
  },
}
