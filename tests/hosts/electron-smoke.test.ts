/** Runs the checkout in real Electron, or the packed app that TAUFIT_PACKED_APP names. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join, resolve } from 'node:path'
import { findBinary, findElectronPackage } from '@main/hosts/electron/binary'
import { hasDisplay } from '@main/hosts/electron/launch'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { example, fitted, link, shownTau } from '../e2e/story-steps'
import { firstMatch } from '../support/browser'
import { scratchFolder } from './scratch'

function findCommand() {
  if (process.env.TAUFIT_PACKED_APP) return [resolve(process.env.TAUFIT_PACKED_APP)]
  const electronPackage = findElectronPackage()
  const binary = electronPackage && findBinary(electronPackage)
  return binary && [binary, resolve(import.meta.dirname, '../..')]
}

/** Playwright's own launcher needs Node's inspector, which the packed app has switched off. */
async function launch([binary, ...args]) {
  const folder = scratchFolder()
  const switches = [`--store=${join(folder, 'store.sqlite')}`, `--user-data-dir=${folder}`]
  // Chromium's sandbox refuses to start as root, as in a container.
  if (process.getuid?.() === 0) switches.push('--no-sandbox')
  const app = spawn(binary, [...args, ...switches, '--remote-debugging-port=0'])
  const exited = once(app, 'exit')
  onTestFinished(async () => {
    app.kill()
    await exited
  })
  const browser = await chromium.connectOverCDP(await firstMatch(app, /DevTools listening on (\S+)\s/))
  const [session] = browser.contexts()
  return session.pages()[0] ?? session.waitForEvent('page')
}

test('real Electron fits an example, draws its report and opens the manual', async (context) => {
  const command = findCommand()
  if (!process.env.TAUFIT_NEED_ELECTRON) {
    context.skip(!command, "Electron's binary is not installed; `npx install-electron` fetches it")
    context.skip(!hasDisplay(), 'there is no display; run the tests under xvfb-run')
  }
  expect(command, "Electron's binary").toBeTruthy()
  const page = await launch(command)

  // This needs the bridge, the examples, SQLite, a worker thread and the WebAssembly kernel.
  await page.getByRole('button', { name: example.name }).click()
  await fitted(page)
  expect(await shownTau(page)).toBeGreaterThan(0.05)
  expect(await page.evaluate('typeof require')).toBe('undefined')

  // This needs the canvas and the fonts.
  const report = await page.evaluate(async () => {
    const { call } = globalThis.taufit
    const run = await call('fits.keep', { stockId: 1 })
    return call('reports.render', { id: run.value.id, format: 'pdf' })
  })
  expect(report.problems).toBeUndefined()
  expect(atob(report.value.base64)).toMatch(/^%PDF[^]+DejaVu/)

  await link(page, 'Manual').click()
  await page.getByRole('navigation', { name: 'Manual' }).waitFor()
}, 120_000)
