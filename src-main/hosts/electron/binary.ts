/** Finds or fetches Electron's binary. Importing `electron` would do both, but blocks with no time limit. */
import { spawn } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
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

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)
  } catch {
    return 0
  }
}

const LONGEST_DOWNLOAD_MS = 180_000

/** Runs Electron's installer, and stops it once nothing has arrived for `patienceMs`. */
export async function installBinary(electronPackage: string, patienceMs: number): Promise<void> {
  // The installer downloads into the temporary folder, so one of its own shows whether bytes are arriving.
  const scratch = mkdtempSync(join(tmpdir(), 'taufit-electron-'))
  const installer = spawn(process.execPath, [join(electronPackage, 'install.js')], {
    env: { ...process.env, TMPDIR: scratch, TMP: scratch, TEMP: scratch },
    stdio: 'ignore',
    timeout: LONGEST_DOWNLOAD_MS,
  })
  const stall = setTimeout(() => installer.kill(), patienceMs)
  let seen = 0
  const watch = setInterval(() => {
    const bytes = bytesIn(scratch) + bytesIn(join(electronPackage, 'dist'))
    if (bytes !== seen) stall.refresh()
    seen = bytes
  }, patienceMs / 10)
  await new Promise((resolve) => installer.once('exit', resolve).once('error', resolve))
  clearTimeout(stall)
  clearInterval(watch)
  rmSync(scratch, { recursive: true, force: true })
}
