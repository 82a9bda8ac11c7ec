import { loadStock, readPaths } from '@main/formats'
import { resolve } from 'node:path'
import referenceFits from '../fixtures/reference/fits.json'
import { realDataFolder } from './real-data'

/** TMB's answers, on our simulated stocks and on published ones. */
export { referenceFits }

export const usesRealData = (reference) => reference.files.catch.startsWith('data/')

const folderOf = (reference) =>
  usesRealData(reference) ? resolve(realDataFolder, '..') : resolve(import.meta.dirname, '../fixtures')

/** A bundled benchmark runs from elsewhere, and so gives the folder. */
export async function loadReferenceStock(reference, folder = folderOf(reference)) {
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
