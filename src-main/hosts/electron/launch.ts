import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { resourcePath } from '@main/service/app'
import { messageOf } from '@shared/stock/messages'
import { downloadBinary, findBinary, findElectronPackage } from './binary'

export interface LaunchOptions {
  store?: string
  /** The folder of the `electron` package; by default the one installed with Taufit. */
  electronPackage?: string | null
  /** How long to wait for a download to begin. */
  timeoutMs?: number
}

/** A failure this soon means that no window opened, as when Linux refuses Chromium's sandbox. */
const START_UP_MS = 10_000

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY)
}

function showProgress(bytes: number): void {
  if (process.stderr.isTTY) process.stderr.write(`${Math.round(bytes / 1e6)} MB\r`)
}

async function fetchBinary(electronPackage: string, timeoutMs: number): Promise<string | null> {
  console.error('Fetching Electron for the desktop window…')
  const failure = await downloadBinary(electronPackage, { timeoutMs, onProgress: showProgress }).catch(
    messageOf,
  )
  const binary = findBinary(electronPackage)
  if (binary === null) {
    console.error(`Electron could not be fetched: ${failure ?? 'its installer left no program'}`)
    console.error(
      'The next start tries again. Behind a proxy, set HTTPS_PROXY; to go straight to the browser, set TAUFIT_BROWSER=1.',
    )
  }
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
    const fail = (reason: string): void => {
      console.error(`Electron could not start: ${reason}`)
      settle(false)
    }
    desktop.once('error', ({ message }) => fail(message))
    desktop.once('exit', (code, signal) => {
      if (code === 0 || desktop.killed || Date.now() - started > START_UP_MS) settle(true)
      else fail(`it ended at once with status ${String(code ?? signal)}`)
    })
  }).finally(() => process.off('SIGINT', stop).off('SIGTERM', stop))
}

/**
 * Runs the desktop app until it is closed. Returns false if it cannot run here, so that the caller can use a
 * browser.
 */
export async function launchDesktop({
  store,
  electronPackage = findElectronPackage(),
  timeoutMs = 10_000,
}: LaunchOptions = {}): Promise<boolean> {
  if (process.env.TAUFIT_BROWSER === '1' || !hasDisplay()) return false
  if (electronPackage === null) {
    console.error('The optional package "electron" was left out when Taufit was installed.')
    return false
  }
  const binary = findBinary(electronPackage) ?? (await fetchBinary(electronPackage, timeoutMs))
  return binary !== null && runUntilClosed(binary, store)
}
