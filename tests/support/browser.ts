import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, delimiter, join, resolve } from 'node:path'
import { chromium } from 'playwright-core'

const BIN = resolve(import.meta.dirname, '../../bin/taufit.js')
const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // axe makes many short-lived objects, and runs too briefly to repay V8's last compiler.
  '--js-flags=--max-opt=2 --min-semi-space-size=32 --max-semi-space-size=32',
]

/** The headless shell is first: it is the same Chromium without a window's own pages, and takes a third less time. */
const BROWSER_COMMANDS = [
  'chromium-headless-shell',
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
]

export function findBrowser(env = process.env) {
  if (env.CHROME_PATH) return env.CHROME_PATH
  const folders = (env.PATH ?? '').split(delimiter)
  const onPath = BROWSER_COMMANDS.flatMap((name) => folders.map((folder) => join(folder, name)))
  const onMac = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
    (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
  )
  const onWindows = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA]
    .filter(Boolean)
    .flatMap((folder) => [
      join(folder, 'Google/Chrome/Application/chrome.exe'),
      join(folder, 'Microsoft/Edge/Application/msedge.exe'),
    ])
  return [...onPath, ...onMac, ...onWindows].find(existsSync)
}

/** Call first in a browser test. With no browser it skips the test, saying why, but fails in CI. */
export function needBrowser(context) {
  if (findBrowser()) return
  const reason = 'no Chrome, Edge or Chromium was found; install one or set CHROME_PATH'
  if (process.env.CI) throw new Error(reason)
  context.skip(reason)
}

let shared

/**
 * A window with storage and permissions of its own. The tests of one process open theirs in one browser, which ends
 * with that process.
 */
export async function openSession(options) {
  // Without a UTF-8 locale, Chromium on Linux drops a download's name unless it is ASCII.
  const env = { ...process.env, ...(process.platform === 'linux' && { LC_ALL: 'C.UTF-8' }) }
  if (!process.env.VITEST || !shared?.isConnected())
    shared = await chromium.launch({ executablePath: findBrowser(), args: FLAGS, env })
  const browser = shared
  const session = await browser.newContext({ reducedMotion: 'reduce', ...options })
  return { session, close: () => (process.env.VITEST ? session : browser).close() }
}

/** What the pattern's group first catches in a child's output. It fails if the child ends first. */
export function firstMatch(child, pattern) {
  let output = ''
  return new Promise((found, failed) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text
        const match = pattern.exec(output)
        if (match) found(match[1])
      })
    }
    child
      .once('error', failed)
      .once('exit', () => failed(new Error(`${child.spawnfile} stopped:\n${output}`)))
  })
}

/** Starts the built `taufit serve`, or another command that serves the app, on a free port. */
export async function serve(store, [program, ...args] = [process.execPath, BIN, 'serve', '--port', '0']) {
  const server = spawn(program, [...args, '--store', store])
  const exited = once(server, 'exit')
  const url = await firstMatch(server, /(http:\/\/\S+)\s/)
  async function stop(signal = 'SIGTERM') {
    server.kill(signal)
    await exited
  }
  return { url, stop }
}

/** Drops files on the page. Each is a path, or `{ name, content }` with text or bytes. */
export async function dropFiles(page, files, selector = 'main') {
  const encoded = files
    .map((file) => (typeof file === 'string' ? { name: basename(file), content: readFileSync(file) } : file))
    .map(({ name, content }) => ({ name, bytes: [...Buffer.from(content)] }))
  const dataTransfer = await page.evaluateHandle((list) => {
    const transfer = new DataTransfer()
    for (const { name, bytes } of list) transfer.items.add(new File([new Uint8Array(bytes)], name))
    return transfer
  }, encoded)
  for (const type of ['dragenter', 'dragover', 'drop'])
    await page.dispatchEvent(selector, type, { dataTransfer })
}

/** What axe finds wrong with the page, a line for each element. */
export async function accessibilityFaults(page, rules) {
  if (!(await page.evaluate('"axe" in globalThis'))) await page.evaluate(readFileSync(AXE, 'utf8'))
  return page.evaluate(async (runOnly) => {
    // The report's preview is a document of its own, with scripts forbidden.
    const { violations } = await globalThis.axe.run({ iframes: false, resultTypes: ['violations'], runOnly })
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  }, rules)
}

/** Runs in the page. Every fit that settles is calibrated, which at full size would be most of a test's time. */
function shortenCalibrations() {
  const { fetch } = globalThis
  globalThis.fetch = (url, request) =>
    String(url).endsWith('fits.calibrate')
      ? fetch(url, { ...request, body: JSON.stringify({ ...JSON.parse(request.body), replicates: 39 }) })
      : fetch(url, request)
}

/** Runs in the page. A draft's slow analyses start by themselves, so they end as if stopped unless a test reads them. */
function skipUnreadAnalyses(calibratesDrafts) {
  const { fetch } = globalThis
  const isUnread = (url, { body }) =>
    url.endsWith('fits.calibrate')
      ? !calibratesDrafts && 'stockId' in JSON.parse(body).target
      : /fits\.(rivals|consequences)$/.test(url) && !globalThis.wantsComparisons
  globalThis.fetch = (url, request = {}) =>
    isUnread(String(url), request)
      ? Promise.resolve(Response.json({ ok: true, value: null }))
      : fetch(url, request)
}

/** Runs in the page. It turns a new stock's opening fit to the cohort model, which saves making one that is not wanted. */
function chooseCohortOnOpening() {
  const { fetch } = globalThis
  globalThis.fetch = (url, request) =>
    String(url).endsWith('fits.refit')
      ? fetch(url, { ...request, body: request.body.replace('{"family":"state-space"}', '{}') })
      : fetch(url, request)
}

/**
 * Opens the built app on a new store in a real browser. Given a test's context, it needs a browser and closes
 * when the test ends; otherwise call `close()`. `errors` gathers console errors, CSP violations included.
 * In a test, new stocks open with the cohort model unless `opensAsUsual` is set, and only runs are calibrated
 * unless `calibratesDrafts` is.
 */
export async function openApp(
  context,
  { opensAsUsual = !process.env.VITEST, calibratesDrafts = false, ...pageOptions } = {},
  command = undefined,
) {
  if (context) needBrowser(context)
  const folder = mkdtempSync(join(tmpdir(), 'taufit-e2e-'))
  const store = join(folder, 'store.sqlite')
  let server,
    window = null
  async function close() {
    await Promise.all([window?.close(), server?.stop()])
    rmSync(folder, { recursive: true, force: true })
  }
  context?.onTestFinished(close)

  server = await serve(store, command)
  window = await openSession({ viewport: { width: 1440, height: 900 }, ...pageOptions })
  const { session } = window
  if (process.env.VITEST) await session.addInitScript(shortenCalibrations)
  if (process.env.VITEST) await session.addInitScript(skipUnreadAnalyses, calibratesDrafts)
  if (!opensAsUsual) await session.addInitScript(chooseCohortOnOpening)
  const page = await session.newPage()
  const errors = []
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  page.on('pageerror', (error) => errors.push(String(error)))
  await page.goto(server.url)

  return {
    page,
    errors,
    folder,
    store,
    close,
    get url() {
      return server.url
    },
    dropFiles: (files, selector) => dropFiles(page, files, selector),
    /** Closes the app and opens it again on the same store. */
    async restart(signal) {
      await page.goto('about:blank')
      await server.stop(signal)
      server = await serve(store, command)
      await page.goto(server.url)
    },
  }
}
