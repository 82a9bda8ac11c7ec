import { spawn } from 'node:child_process'
import { statSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { resourcePath } from '@main/service/app'
import { findBinary, findElectronPackage, installBinary } from './binary'

export interface LaunchOptions {
  store?: string
  /** The folder of the `electron` package; by default the one installed with Taufit. */
  electronPackage?: string | null
  /** How long a download may stand still before it is given up. */
  patienceMs?: number
}

const DAY_MS = 24 * 60 * 60 * 1000
/** A failure this soon means that no window opened, as when Linux refuses Chromium's sandbox. */
const START_UP_MS = 10_000

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY)
}

async function fetchBinary(electronPackage: string, patienceMs: number): Promise<string | null> {
  const failureNote = join(electronPackage, '.taufit-download-failed')
  const lastFailure = statSync(failureNote, { throwIfNoEntry: false })?.mtimeMs ?? 0
  if (Date.now() - lastFailure < DAY_MS) return null
  console.error('Fetching Electron for the desktop window (first start only)…')
  await installBinary(electronPackage, patienceMs)
  const binary = findBinary(electronPackage)
  // In a read-only install the note cannot be kept, and the next start simply tries again.
  if (binary === null) await writeFile(failureNote, '').catch(() => undefined)
  return binary
}

function runUntilClosed(binary: string, store: string | undefined): Promise<boolean> {
  const started = Date.now()
  const storeSwitch = store === undefined ? [] : [`--store=${resolve(store)}`]
  const desktop = spawn(binary, [resourcePath('..'), ...storeSwitch], {
    // Editors built on Electron set this in their terminals, and it would start ours as plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: 'inherit',
  })
  const stop = (): void => void desktop.kill()
  process.once('SIGINT', stop).once('SIGTERM', stop)
  return new Promise<boolean>((settle) => {
    desktop.once('error', () => settle(false))
    desktop.once('exit', (code) => settle(code === 0 || desktop.killed || Date.now() - started > START_UP_MS))
  }).finally(() => process.off('SIGINT', stop).off('SIGTERM', stop))
}

/** Runs the desktop app until it is closed. False if it cannot be had here, so that a browser can stand in. */
export async function launchDesktop({
  store,
  electronPackage = findElectronPackage(),
  patienceMs = 5000,
}: LaunchOptions = {}): Promise<boolean> {
  if (process.env.TAUFIT_BROWSER === '1' || !hasDisplay() || electronPackage === null) return false
  const binary = findBinary(electronPackage) ?? (await fetchBinary(electronPackage, patienceMs))
  return binary !== null && runUntilClosed(binary, store)
}
