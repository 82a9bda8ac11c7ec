/** The built main and preload scripts, joined by a stand-in for Electron. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createStandIn, isPrevented } from './electron-stand-in'
import { scratchFolder } from './scratch'

const MAIN = join(import.meta.dirname, '../../out/main/index.js')

async function startApp(options = {}) {
  const folder = scratchFolder({ 'data/catch.csv': 'year,1\n2000,5\n' })
  const store = join(folder, 'store.sqlite')
  const standIn = createStandIn({ userData: folder, store, ...options })
  const { app, dialog } = standIn.electron
  vi.resetModules()
  vi.doMock('electron', () => standIn.electron)
  await import(MAIN)
  await standIn.becomeReady()
  expect(dialog.showErrorBox.mock.calls).toEqual([])

  async function quit() {
    if (isPrevented(app, 'will-quit'))
      await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(0), 20_000)
  }
  onTestFinished(quit)
  const [window] = standIn.windows
  return {
    ...standIn,
    ...standIn.electron,
    folder,
    store,
    window,
    quit,
    bridge: window && standIn.runPreload(window).taufit,
  }
}

test('opens one sandboxed window on its own scheme, under a CSP', async () => {
  const { windows, window, protocol } = await startApp()
  expect(windows).toHaveLength(1)
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  })
  expect(existsSync(window.options.icon)).toBe(true)
  const [scheme, serve] = protocol.handle.mock.calls[0]
  expect(protocol.registerSchemesAsPrivileged.mock.calls[0][0]).toMatchObject([
    { scheme, privileges: { standard: true } },
  ])
  const page = await serve({ url: window.url })
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'")
  expect(await page.text()).toContain('id="app"')
  expect((await serve({ url: `${window.url}..%2fmain%2findex.js` })).status).toBe(404)
})

test('carries calls, problems and events across the bridge, and closes the store on quitting', async () => {
  const { bridge, store, quit } = await startApp()
  expect(Object.keys(bridge).sort()).toEqual(['call', 'onEvent', 'onMenu', 'openFiles', 'saveFile'])
  expect(await bridge.call('app.info', {})).toMatchObject({ ok: true, value: { store } })
  expect(await bridge.call('runs.get', { id: 7 })).toMatchObject({
    ok: false,
    problems: [{ code: 'not-found' }],
  })

  const [heard, unsubscribed] = [vi.fn(), vi.fn()]
  bridge.onEvent(heard)
  bridge.onEvent(unsubscribed)()
  const [example] = (await bridge.call('examples.list', {})).value
  await bridge.call('examples.open', { id: example.id })
  await vi.waitFor(() => expect(heard).toHaveBeenCalledWith({ type: 'library-changed' }), 10_000)
  expect(unsubscribed).not.toHaveBeenCalled()

  await quit()
  expect(await bridge.call('stocks.list', {})).toMatchObject({ problems: [{ code: 'closed' }] })
})

test('answers only the top frame of its own page', async () => {
  const { window, runPreload } = await startApp()
  const strangers = [
    null,
    { url: 'https://site.example/', parent: null },
    { url: 'taufit://other/', parent: null },
    { url: window.url, parent: {} },
  ]
  for (const frame of strangers) {
    await expect(runPreload(window, frame).taufit.call('app.info', {})).rejects.toThrow('only its own page')
  }
})

test('stays on its page, opens no windows and grants only copying', async () => {
  const { window, session } = await startApp()
  const { webContents, url } = window
  expect(isPrevented(webContents, 'will-navigate', { url: 'file:///catch.csv' })).toBe(true)
  expect(isPrevented(webContents, 'will-navigate', { url: `${url}#/import` })).toBe(false)
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]({ url })).toEqual({ action: 'deny' })

  const [request] = session.defaultSession.setPermissionRequestHandler.mock.calls[0]
  const [check] = session.defaultSession.setPermissionCheckHandler.mock.calls[0]
  for (const [permission, granted] of [
    ['clipboard-sanitized-write', true],
    ['media', false],
  ]) {
    expect(
      await new Promise((answer) => request(webContents, permission, answer, { requestingUrl: url })),
    ).toBe(granted)
    expect(check(webContents, permission, url)).toBe(granted)
  }
})

test('opens and saves through dialogs that remember the folder', async () => {
  const { bridge, dialog, folder } = await startApp()
  const data = join(folder, 'data')
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] })
  expect(await bridge.openFiles('folder')).toEqual({ ok: true, value: [] })
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [join(data, 'catch.csv')] })
  expect((await bridge.openFiles('files')).value).toEqual([
    { name: 'catch.csv', base64: btoa('year,1\n2000,5\n') },
  ])

  const report = { name: 'report.html', base64: btoa('hello') }
  dialog.showSaveDialog.mockImplementationOnce(async (_window, { defaultPath }) => ({
    filePath: defaultPath,
  }))
  await bridge.saveFile(report)
  expect(readFileSync(join(data, 'report.html'), 'utf8')).toBe('hello')
  dialog.showSaveDialog.mockResolvedValueOnce({ filePath: join(folder, 'absent', 'report.html') })
  expect(await bridge.saveFile(report)).toMatchObject({ ok: false, problems: [{ code: 'cannot-write' }] })
})

test('sends each menu command to the page', async () => {
  const { bridge, Menu } = await startApp()
  const commands = []
  bridge.onMenu((command) => commands.push(command))
  for (const { submenu = [] } of Menu.setApplicationMenu.mock.calls[0][0])
    submenu.forEach((item) => item.click?.())
  expect(commands).toEqual(['open-files', 'open-folder', 'new-study', 'export-report', 'go-home'])
})

test('closes over unsaved edits only if the user agrees', async () => {
  const { window, dialog } = await startApp()
  for (const [button, closes] of [
    ['Keep editing', false],
    ['Discard', true],
  ]) {
    dialog.showMessageBoxSync.mockImplementationOnce((_window, { buttons }) => buttons.indexOf(button))
    expect(isPrevented(window.webContents, 'will-prevent-unload')).toBe(closes)
  }
})

test('a second copy quits untouched, and the first comes forward', async () => {
  const second = await startApp({ firstInstance: false })
  expect([second.app.quit.mock.calls.length, second.windows, existsSync(second.store)]).toEqual([
    1,
    [],
    false,
  ])
  const { app, window } = await startApp()
  app.emit('second-instance')
  expect([window.restore.mock.calls.length, window.focus.mock.calls.length]).toEqual([1, 1])
})
