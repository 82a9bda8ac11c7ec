/** What makes it a desktop app: menus, files from the system, memory, and long work. */
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { placeWindow } from '@main/hosts/electron/placement'
import { onLongWork } from '@shared/long-work'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { pretend } from '../support/pretend'
import { startApp } from './electron-app'
import { isPrevented, SCREEN } from './electron-stand-in'
import { scratchFolder } from './scratch'

const eventually = (check) => vi.waitFor(check, 30_000)
const opened = (name, text) => ({ type: 'open', files: { ok: true, value: [{ name, base64: btoa(text) }] } })
const recentItems = ({ menuItems }) =>
  menuItems()
    .find(({ id }) => id === 'recent')
    .submenu.filter(({ label }) => label)

test.for(['linux', 'darwin'])(
  'each menu item on %s has a shortcut of its own, and reaches the page',
  async (platform) => {
    pretend('platform', platform)
    const { bridge, menuItems } = await startApp()
    const commands = []
    bridge.onMenu((command) => commands.push(command))
    const items = menuItems().filter(({ click }) => click)
    for (const { click } of items) click()
    await eventually(() => expect(commands).toEqual(items.map(({ id }) => id)))
    const shortcuts = items
      .filter(({ accelerator }) => accelerator)
      .map(({ accelerator, id }) => [accelerator, id])
    expect(new Map(shortcuts).size).toBe(shortcuts.length)
    expect(Object.fromEntries(shortcuts)).toMatchObject({
      'CmdOrCtrl+O': 'open-files',
      'CmdOrCtrl+S': 'keep-run',
      F1: 'manual',
    })
    expect(menuItems().some(({ role }) => role === 'quit')).toBe(platform !== 'darwin')
  },
)

test('a right click offers editing in a field, and nothing on bare page', async () => {
  const { window, Menu } = await startApp()
  Menu.buildFromTemplate.mockClear()
  window.webContents.emit('context-menu', {}, { isEditable: false, selectionText: '' })
  window.webContents.emit('context-menu', {}, { isEditable: true, selectionText: '' })
  const [menu, ...others] = Menu.buildFromTemplate.mock.results.map(({ value }) => value)
  expect([menu.map(({ role }) => role), menu.popup.mock.calls.length, others]).toEqual([
    ['cut', 'copy', 'paste', 'selectAll'],
    1,
    [],
  ])
})

test('opens a double-clicked project, however the system hands it over', async () => {
  const folder = scratchFolder({ 'a.taufit': 'A', 'b.taufit': 'B', 'c.TAUFIT': 'C', 'sild på.taufit': 'D' })
  const { app, requests } = await startApp({
    args: ['--store', join(folder, 'store.taufit'), join(folder, 'a.taufit')],
    beforeReady: (app) => app.emit('open-file', { preventDefault() {} }, join(folder, 'b.taufit')),
  })
  const address = pathToFileURL(join(folder, 'sild på.taufit')).href
  app.emit('second-instance', {}, ['taufit', '--allow-file-access', '.', 'c.TAUFIT', address], folder)
  await eventually(() => expect(requests).toHaveLength(4))
  expect(requests).toEqual(
    expect.arrayContaining([
      opened('a.taufit', 'A'),
      opened('b.taufit', 'B'),
      opened('c.TAUFIT', 'C'),
      opened('sild på.taufit', 'D'),
    ]),
  )
})

test('remembers projects and their folder over a restart, and drops one that has gone', async () => {
  const first = await startApp()
  const paths = ['cod & co.taufit', 'report.pdf', 'herring.taufit'].map((name) =>
    join(first.folder, 'data', name),
  )
  for (const filePath of paths) {
    first.dialog.showSaveDialog.mockResolvedValueOnce({ filePath })
    await first.bridge.saveFile({ name: 'file', base64: btoa('P') })
  }
  expect(first.app.addRecentDocument.mock.calls).toEqual([[paths[0]], [paths[2]]])
  await first.quit()

  const again = await startApp({ folder: first.folder })
  again.dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] })
  await again.bridge.openFiles('project')
  expect(again.dialog.showOpenDialog.mock.lastCall[1].defaultPath).toBe(join(first.folder, 'data'))
  const [herring, cod, clear] = recentItems(again)
  expect([herring.label, cod.label]).toEqual([paths[2], paths[0].replace('&', '&&')])
  cod.click()
  await eventually(() => expect(again.requests).toEqual([opened('cod & co.taufit', 'P')]))

  rmSync(paths[2])
  herring.click()
  await eventually(() => expect(again.requests[1].files.problems[0].place.file).toContain('herring.taufit'))
  expect(recentItems(again).map(({ label }) => label)).toEqual([cod.label, clear.label])
  clear.click()
  expect(recentItems(again)).toMatchObject([{ enabled: false }])
})

test('the window comes back where it was, or on a screen that is still there', async () => {
  const workAreas = [SCREEN, { ...SCREEN, x: 1920 }]
  const bounds = { x: 2000, y: 40, width: 1200, height: 800 }
  const { window, folder, app } = await startApp({ workAreas })
  Object.assign(window, { bounds }).maximize()
  window.emit('close')

  const same = (await startApp({ folder, workAreas })).window
  expect([same.bounds, same.isMaximized(), same.isVisible()]).toEqual([bounds, true, true])
  expect((await startApp({ folder })).window.bounds).toEqual({ ...bounds, x: 360, y: 120 })
  writeFileSync(join(app.getPath('userData'), 'desktop.json'), '{"window": {"bou')
  expect((await startApp({ folder })).window.bounds).toEqual({ x: 240, y: 70, width: 1440, height: 900 })
})

test('a window is always placed wholly on one screen', () => {
  const [place, size] = [fc.integer({ min: -4000, max: 4000 }), fc.integer({ min: 1, max: 4000 })]
  const rectangle = fc.record({ x: place, y: place, width: size, height: size })
  const holds = (area, { x, y, width, height }) =>
    x >= area.x && y >= area.y && x + width <= area.x + area.width && y + height <= area.y + area.height
  fc.assert(
    fc.property(rectangle, fc.array(rectangle, { minLength: 1, maxLength: 3 }), (last, areas) =>
      areas.some((area) => holds(area, placeWindow(last, areas))),
    ),
    { seed: 1 },
  )
})

test('offers to reload a window that has crashed', async () => {
  const { window, answerWith } = await startApp()
  answerWith('Reload')
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' })
  expect(window.webContents.reload).toHaveBeenCalledOnce()
})

async function startStudy({ bridge }, replicates) {
  const design = { generator: { kind: 'paper', tau: 0.1 }, model: { preset: 'paper' }, replicates }
  return (await bridge.call('studies.start', { design, name: 'Trial', workers: 1 })).value.id
}

test('a running study shows on the task bar, and quitting asks first', async () => {
  pretend('platform', process.platform === 'darwin' ? 'linux' : process.platform)
  const app = await startApp()
  const { window, bridge, dialog, powerSaveBlocker } = app
  const id = await startStudy(app, 100_000)
  app.answerWith('Keep running')
  expect(isPrevented(window, 'close')).toBe(true)
  app.answerWith('Quit')
  expect(isPrevented(window, 'close')).toBe(false)
  await eventually(() => expect(window.setProgressBar.mock.lastCall[0]).toBeGreaterThan(0))
  expect(window.setProgressBar.mock.lastCall[0]).toBeLessThan(1)

  await bridge.call('studies.cancel', { id })
  await eventually(() => expect(window.setProgressBar).toHaveBeenLastCalledWith(-1))
  expect([powerSaveBlocker.start.mock.calls.length, powerSaveBlocker.stop.mock.calls]).toEqual([1, [[0]]])
  expect(isPrevented(window, 'close')).toBe(false)
  expect([dialog.showMessageBoxSync.mock.calls.length, app.notices]).toEqual([2, []])
})

test('on macOS, closing the window lets a plan go on, and quitting asks first', async () => {
  pretend('platform', 'darwin')
  const { app, window, bridge, dialog, answerWith } = await startApp()
  const plan = await bridge.call('plans.start', {
    from: { generator: { kind: 'paper' } },
    settings: { tau: 0.1 },
    workers: 1,
  })
  expect(plan.problems).toBeUndefined()
  expect(isPrevented(window, 'close')).toBe(false)
  answerWith('Keep running')
  expect(isPrevented(app, 'before-quit')).toBe(true)
  expect(dialog.showMessageBoxSync.mock.lastCall[1].message).toMatch(/^A plan/)
})

test('the end of a long study is announced, and the notice leads to it', async () => {
  const app = await startApp()
  vi.useFakeTimers({ toFake: ['Date'] })
  // Progress is then told often enough for a small study to have some.
  const { setInterval } = globalThis
  vi.stubGlobal('setInterval', (tick) => setInterval(tick, 10))
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals())
  app.window.setProgressBar.mockImplementation(() => vi.setSystemTime(Date.now() + 60_000))
  const id = await startStudy(app, 200)
  await eventually(() => expect(app.notices).toHaveLength(1))
  expect(app.notices[0].options.body).toBe('“Trial” has finished.')
  app.notices[0].emit('click')
  await eventually(() => expect(app.requests).toEqual([{ type: 'show', path: `/runs/${id}` }]))
})

test('short work ends without a notice', () => {
  const listener = vi.fn()
  const hear = onLongWork(listener)
  for (const status of ['running', 'done'])
    hear({ type: 'plan-progress', plan: { job: 1, stockId: null, status, share: 1 } })
  expect(listener.mock.lastCall[0]).toEqual({ key: 'plan 1', running: false, share: 1, ending: undefined })
})
