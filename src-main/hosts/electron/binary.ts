/**
 * Finds Electron's binary, and downloads it if need be. Importing `electron` would do both, but blocks for as long
 * as a server is silent.
 */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'

/** The folder of the `electron` package. Null if that optional package was not installed. */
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
  // The installer writes path.txt last, so without it the files may be half unpacked.
  const complete = existsSync(pathNote) || process.env.ELECTRON_OVERRIDE_DIST_PATH !== undefined
  return complete && existsSync(binary) ? binary : null
}

/** A download cannot be resumed, so once it has begun it may stall for this many times the timeout. */
const STALL_TIMEOUT_FACTOR = 6

/**
 * A module for the installer to preload. It prints the cause of a network error, where the installer says only
 * "fetch failed".
 */
const PRINT_NETWORK_ERRORS = `data:text/javascript,${encodeURIComponent(`
  import { subscribe } from 'node:diagnostics_channel'
  subscribe('undici:request:error', ({ error }) => console.error('Error: ' + (error.message || error.code)))
`)}`

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    const files = names.map((name) => statSync(join(folder, name))).filter((stats) => stats.isFile())
    return files.reduce((sum, { size }) => sum + size, 0)
  } catch {
    return 0
  }
}

export interface DownloadOptions {
  /** How long to wait for the first bytes. */
  timeoutMs: number
  onProgress: (bytes: number) => void
}

/** Runs Electron's installer, and stops it if bytes stop arriving. Returns why it failed, or null if it succeeded. */
export async function downloadBinary(
  electronPackage: string,
  { timeoutMs, onProgress }: DownloadOptions,
): Promise<string | null> {
  // The installer downloads into the temporary folder. Giving it one of its own lets us watch the bytes arrive.
  const scratch = mkdtempSync(join(tmpdir(), 'taufit-electron-'))
  const args = ['--import', PRINT_NETWORK_ERRORS, join(electronPackage, 'install.js')]
  const installer = spawn(process.execPath, args, {
    // The installer reads HTTPS_PROXY and NO_PROXY only if ELECTRON_GET_USE_PROXY is set.
    env: { ELECTRON_GET_USE_PROXY: 'true', ...process.env, TMPDIR: scratch, TMP: scratch, TEMP: scratch },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  let [seen, stillMs, limitMs] = [0, 0, timeoutMs]
  const tickMs = timeoutMs / 10
  const watch = setInterval(() => {
    const downloaded = bytesIn(scratch)
    const bytes = downloaded + bytesIn(join(electronPackage, 'dist'))
    stillMs = bytes === seen ? stillMs + tickMs : 0
    seen = bytes
    if (downloaded > 0) {
      limitMs = STALL_TIMEOUT_FACTOR * timeoutMs
      onProgress(downloaded)
    }
    if (stillMs >= limitMs) installer.kill()
  }, tickMs)
  try {
    const [errors] = await Promise.all([text(installer.stderr), once(installer, 'close')])
    if (installer.exitCode === 0) return null
    if (installer.killed) return `nothing arrived for ${limitMs / 1000} seconds`
    const status = installer.exitCode ?? installer.signalCode
    return /^\w*Error: (.+)/m.exec(errors)?.[1] ?? `its installer ended with status ${String(status)}`
  } finally {
    clearInterval(watch)
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
  }
}
