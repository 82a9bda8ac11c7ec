/** Finds Electron's binary without importing `electron`, which would start to download it. */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** Null where the optional `electron` package was left out. */
export function findElectronPackage(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return null
  }
}

export function findBinary(electronPackage: string): string | null {
  const pathNote = join(electronPackage, 'path.txt')
  const name = existsSync(pathNote) ? readFileSync(pathNote, 'utf8').trim() : 'electron'
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(electronPackage, 'dist'), name)
  // The installer writes its note last, so without one the files may be half unpacked.
  const complete = existsSync(pathNote) || process.env.ELECTRON_OVERRIDE_DIST_PATH !== undefined
  return complete && existsSync(binary) ? binary : null
}
