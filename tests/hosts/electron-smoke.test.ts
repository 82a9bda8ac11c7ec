import { join, resolve } from 'node:path'
import { findBinary, findElectronPackage } from '@main/hosts/electron/binary'
import { hasDisplay } from '@main/hosts/electron/launch'
import { _electron } from 'playwright-core'
import { expect, test } from 'vitest'
import { scratchFolder } from './scratch'

test('real Electron opens the app and fits an example', async (context) => {
  const electronPackage = findElectronPackage()
  const executablePath = electronPackage && findBinary(electronPackage)
  context.skip(!executablePath, "Electron's binary is not installed; `npx install-electron` fetches it")
  context.skip(!hasDisplay(), 'there is no display; run the tests under xvfb-run')

  const folder = scratchFolder()
  const switches = [`--store=${join(folder, 'store.sqlite')}`, `--user-data-dir=${folder}`]
  const app = await _electron.launch({
    executablePath,
    args: [resolve(import.meta.dirname, '../..'), ...switches],
  })
  context.onTestFinished(() => app.close())
  const page = await app.firstWindow()
  await page.getByRole('heading', { level: 1 }).waitFor()
  expect(await page.evaluate('typeof require')).toBe('undefined')

  // This needs the bridge, SQLite, a worker thread and the WebAssembly kernel.
  const reply = await page.evaluate(async () => {
    const { call } = globalThis.taufit
    const [example] = (await call('examples.list', {})).value
    const stock = (await call('examples.open', { id: example.id })).value
    return call('fits.run', { stockId: stock.id, settings: {}, profile: false })
  })
  expect(reply).toMatchObject({ ok: true, value: { result: { converged: true } } })
})
