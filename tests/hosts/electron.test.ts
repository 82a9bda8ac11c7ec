/** The built main and preload scripts, joined by a stand-in for Electron. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { startApp } from './electron-app'
import { isPrevented } from './electron-stand-in'
import { scratchFolder } from './scratch'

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
  expect(Object.keys(bridge).sort()).toEqual([
    'call',
    'onEvent',
    'onMenu',
    'onRequest',
    'openFiles',
    'saveFile',
    'saveProject',
    'saveReplicates',
  ])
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

test.for([
  (store) => ['--store', store],
  (store) => ['--no-sandbox', '.', `--store=${store}`, '--disable-gpu'],
])('opens the store that its arguments name (%#)', async (argsFor) => {
  const store = join(scratchFolder(), 'my sild.sqlite')
  const { bridge } = await startApp({ args: argsFor(store) })
  expect((await bridge.call('app.info', {})).value.store).toBe(store)
})

test.for([['--store'], ['--store='], ['--store', '--no-sandbox']])(
  'says so when its arguments name no store (%#), and opens none',
  async (args) => {
    const errorBoxes = [['Taufit could not start', expect.stringContaining('name of a file')]]
    const { app, windows } = await startApp({ args, errorBoxes })
    expect([app.exit.mock.calls, windows]).toEqual([[[1]], []])
  },
)

test('leaves the spell checker no language to fetch a dictionary for', async () => {
  const { defaultSession } = (await startApp()).session
  expect(defaultSession.spellCheckerLanguages).toEqual([])
  expect(defaultSession.setSpellCheckerEnabled).toHaveBeenLastCalledWith(false)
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

test('never saves over the store', async () => {
  const { bridge, dialog, store } = await startApp()
  await bridge.call('stocks.list', {})
  for (const filePath of [store, `${store}-wal`]) {
    dialog.showSaveDialog.mockResolvedValueOnce({ filePath })
    const reply = await bridge.saveFile({ name: 'report.html', base64: btoa('hello') })
    expect(reply).toMatchObject({ ok: false, problems: [{ code: 'would-overwrite' }] })
    expect(readFileSync(filePath, 'latin1')).not.toBe('hello')
  }
})

test('streams a study’s replicates, and a project, to the chosen file', async () => {
  const { bridge, dialog, folder } = await startApp()
  const design = { generator: { kind: 'paper', tau: 0.2 }, model: { preset: 'paper' }, replicates: 3 }
  const { id } = (await bridge.call('studies.start', { design, workers: 1 })).value
  const status = async () => (await bridge.call('runs.get', { id })).value.status
  await expect.poll(status, { timeout: 20_000 }).toBe('done')
  const filePath = join(folder, 'replicates.csv')
  dialog.showSaveDialog.mockResolvedValueOnce({ filePath })
  expect(await bridge.saveReplicates(id)).toEqual({ ok: true, value: filePath })
  expect(readFileSync(filePath, 'utf8').trim().split('\n')).toHaveLength(4)

  const stock = (await bridge.call('examples.open', { id: 'noisy-surveys' })).value
  const project = join(folder, 'stock.taufit')
  dialog.showSaveDialog.mockResolvedValueOnce({ filePath: project })
  expect(await bridge.saveProject(stock.id, 'mine')).toEqual({ ok: true, value: project })
  const file = { name: 'stock.taufit', base64: readFileSync(project, 'base64') }
  expect((await bridge.call('projects.import', { file })).value.id).toBe(stock.id)
})

test('closes over unsaved edits only if the user agrees', async () => {
  const { window, answerWith } = await startApp()
  for (const [button, closes] of [
    ['Keep editing', false],
    ['Discard', true],
  ]) {
    answerWith(button)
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
  app.emit('second-instance', {}, ['taufit'], '/')
  await new Promise(setImmediate)
  expect([window.restore.mock.calls.length, window.focus.mock.calls.length]).toEqual([1, 1])
})
