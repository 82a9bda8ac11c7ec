import type { CallInput } from '@shared/api'
import type { Fit } from '@shared/runs/fit/schema'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { InputError } from '@shared/stock/messages'
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Store } from '../store'
import { requireDraft } from './analyses'
import { resourcePath } from './app'
import type { Handlers } from './context'
import { encodeFile } from './encoding'

function fitOf(store: Store, target: CallInput<'r.export'>['target']): Fit {
  return 'runId' in target ? store.getFit(target.runId) : requireDraft(store, target.stockId, target.draftId)
}

export const rExportHandlers: Handlers<'r'> = {
  'r.export': async ({ target }, { store }) => {
    const fit = fitOf(store(), target)
    const [{ writeRFiles }, { zipSync }] = await Promise.all([import('@main/export/r'), import('fflate')])
    const folder = resourcePath('r-export', fit.result.model.family ?? 'cohort')
    const scripts = [
      resourcePath('r-export', 'template.R'),
      ...readdirSync(folder).map((name) => join(folder, name)),
    ].map((path) => ({
      name: basename(path),
      bytes: readFileSync(path),
    }))
    const files = [...scripts, ...writeRFiles(fit)]
    const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])))
    return encodeFile(`${fit.data.stock.name} for R`, 'zip', zip)
  },

  'r.samConfiguration': ({ target }, { store }) => {
    const { data, result } = fitOf(store(), target)
    if (result.model.family === 'state-space')
      return encodeFile(
        `${data.stock.name} for SAM`,
        'cfg',
        writeSamConfiguration(result.model.structure, data.stock),
      )
    throw new InputError({
      code: 'state-space-model-only',
      cause: 'This is a fit of the cohort model, which has no SAM configuration.',
      remedy: 'Choose a fit of the state-space model.',
    })
  },
}
