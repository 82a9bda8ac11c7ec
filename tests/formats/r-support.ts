import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** scripts/r-fixtures.R writes these. */
export const rFile = (name) => readFileSync(join(import.meta.dirname, '../fixtures/r', name))
export const rFiles = (...names) => Object.fromEntries(names.map((name) => [name, rFile(name)]))
