import { readdirSync, readFileSync } from 'node:fs'
import { requireDraft } from './analyses'
import { resourcePath } from './app'
import type { Handlers } from './context'
import { encodeFile } from './encoding'

export const rExportHandlers: Handlers<'r'> = {
  'r.export': async ({ target }, { store }) => {
    const fit =
      'runId' in target ? store().getFit(target.runId) : requireDraft(store(), target.stockId, target.draftId)
    const [{ writeRFiles }, { zipSync }] = await Promise.all([import('@main/export/r'), import('fflate')])
    const scripts = readdirSync(resourcePath('r-export')).map((name) => ({
      name,
      bytes: readFileSync(resourcePath('r-export', name)),
    }))
    const files = [...scripts, ...writeRFiles(fit)]
    const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])))
    return encodeFile(`${fit.data.stock.name} for R`, 'zip', zip)
  },
}
