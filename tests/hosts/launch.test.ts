import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { launchDesktop } from '@main/hosts/electron/launch'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { scratchFolder } from './scratch'

const RECORDING_BINARY = '#!/bin/sh\necho "$@" "[$ELECTRON_RUN_AS_NODE]" > "$(dirname "$0")/arguments"\n'
const FINISH = `fs.writeFileSync(__dirname + '/path.txt', 'electron')`

/** A stand-in for the `electron` package, whose installer counts its runs and then does `work`. */
function fakePackage(work, files = {}) {
  const folder = scratchFolder({
    'package.json': '{}',
    'install.js': `const fs = require('fs'); fs.appendFileSync(__dirname + '/runs', 'x'); ${work}`,
    'dist/electron': RECORDING_BINARY,
    runs: '',
    ...files,
  })
  return {
    folder,
    launch: (options = {}) => launchDesktop({ electronPackage: folder, timeoutMs: 30_000, ...options }),
    installs: () => readFileSync(join(folder, 'runs'), 'utf8').length,
  }
}

beforeEach(() => {
  vi.stubEnv('DISPLAY', ':0')
  vi.stubEnv('TAUFIT_BROWSER', undefined)
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined)
  vi.spyOn(console, 'error').mockImplementation(() => {})
})
afterEach(() => vi.unstubAllEnvs())

describe.skipIf(process.platform === 'win32')('launching the desktop app', () => {
  test('runs an installed binary on this package and the chosen store', async () => {
    vi.stubEnv('ELECTRON_RUN_AS_NODE', '1')
    const electron = fakePackage('', { 'path.txt': 'electron' })
    expect(await electron.launch({ store: 'mine.sqlite' })).toBe(true)
    expect(readFileSync(join(electron.folder, 'dist/arguments'), 'utf8')).toBe(
      `${resolve(import.meta.dirname, '../..')} --store=${resolve('mine.sqlite')} []\n`,
    )
    expect(electron.installs()).toBe(0)
  })

  test('fetches a missing binary once', async () => {
    const electron = fakePackage(FINISH)
    expect([await electron.launch(), await electron.launch(), electron.installs()]).toEqual([true, true, 1])
  })

  test('says why a download failed, and tries again at the next start', async () => {
    const electron = fakePackage(`console.error(new Error('No space').stack); process.exit(1)`)
    expect([await electron.launch(), await electron.launch(), electron.installs()]).toEqual([false, false, 2])
    expect(console.error).toHaveBeenCalledWith('Electron could not be fetched: No space')
  })

  test('waits for a download that keeps arriving, however slowly', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
    onTestFinished(() => vi.useRealTimers())
    const electron = fakePackage(`
      fs.symlinkSync(require('os').tmpdir(), __dirname + '/downloads')
      setInterval(() => fs.existsSync(__dirname + '/done') && process.exit(${FINISH}), 10)`)
    const launched = electron.launch({ timeoutMs: 5000 })
    while (!existsSync(join(electron.folder, 'downloads'))) await new Promise(setImmediate)
    // An hour in all, with pauses longer than the wait for its first bytes.
    for (let pause = 0; pause < 180; pause++) {
      appendFileSync(join(electron.folder, 'downloads/electron.zip'), 'x')
      vi.advanceTimersByTime(20_000)
    }
    appendFileSync(join(electron.folder, 'done'), '')
    expect(await launched).toBe(true)
  })

  test('falls back when the binary cannot start, or the package is absent', async () => {
    const broken = fakePackage('', { 'path.txt': 'electron', 'dist/electron': '#!/bin/sh\nexit 1\n' })
    expect(await broken.launch()).toBe(false)
    expect(console.error).toHaveBeenLastCalledWith('Electron could not start: it ended at once with status 1')
    expect(await launchDesktop({ electronPackage: null })).toBe(false)
    expect(console.error).toHaveBeenLastCalledWith(expect.stringContaining('left out'))
  })

  test('tries nothing when a browser is asked for', async () => {
    vi.stubEnv('TAUFIT_BROWSER', '1')
    const electron = fakePackage(FINISH)
    expect([await electron.launch(), electron.installs()]).toEqual([false, 0])
  })

  test.runIf(process.platform === 'linux')('tries nothing without a display', async () => {
    vi.stubEnv('DISPLAY', undefined)
    vi.stubEnv('WAYLAND_DISPLAY', undefined)
    const electron = fakePackage('', { 'path.txt': 'electron' })
    expect(await electron.launch()).toBe(false)
    expect(existsSync(join(electron.folder, 'dist/arguments'))).toBe(false)
  })
})
