import { loadStock, readPaths } from '@main/formats'
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { realDataFolder } from './real-data'

const fixtures = resolve(import.meta.dirname, '../fixtures')

/** TMB's answers, on our simulated stocks and on published ones. */
export const referenceFits = JSON.parse(readFileSync(resolve(fixtures, 'reference/fits.json'), 'utf8'))

export const usesRealData = (reference) => reference.files.catch.startsWith('data/')

export async function loadReferenceStock(reference) {
  const folder = usesRealData(reference) ? resolve(realDataFolder, '..') : fixtures
  const files = []
  const parts = {}
  for (const [role, path] of Object.entries(reference.files)) {
    const [file] = await readPaths([resolve(folder, path)])
    files.push(file)
    parts[file.name] = { role }
  }
  const { stock, problems } = await loadStock(files, { parts, plusGroup: reference.plusGroup })
  if (!stock) throw new Error(JSON.stringify(problems))
  return stock
}

export const referenceStock = (name) => loadReferenceStock(referenceFits.find((fit) => fit.name === name))
