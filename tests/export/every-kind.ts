import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { decoded, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

/** Runs of the store below. */
export const KINDS = {
  'a calibrated fit': { id: 1 },
  'a checked fit': { id: 2 },
  'a study': { id: 4 },
  'a plan': { id: 6 },
  'a comparison of optimisers': { id: 7 },
  'a comparison of runs': { ids: [1, 2, 3, 4, 5] },
}

export function copyStoreOfEveryKind(path) {
  copyFileSync(join(import.meta.dirname, '../fixtures/stores/release-0.1.0/store.sqlite'), path)
  return path
}

/** A service on a store that holds a run of every kind, and a function that writes a report from it. */
export function storeOfEveryKind() {
  const service = testService(copyStoreOfEveryKind(temporaryStore()))
  async function report(subject, format, choices = {}) {
    const call = 'ids' in subject ? 'reports.compare' : 'reports.render'
    const file = await service.call(call, { ...subject, format, ...choices })
    return { name: file.name, content: decoded(file) }
  }
  return { service, report }
}
