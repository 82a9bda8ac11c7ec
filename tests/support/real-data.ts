import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/** Published stocks are not ours to ship, so they sit beside the checkout. */
export const realDataFolder = resolve(import.meta.dirname, '../../../shared/data')

/** Call first in a test that reads published stocks: it skips the test, saying why, where they are absent. */
export function needRealData(context) {
  context.skip(!existsSync(realDataFolder), 'the published stocks in ../shared/data are absent')
}
