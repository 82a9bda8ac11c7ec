import { join } from 'node:path'
import { expect, onTestFinished, vi } from 'vitest'
import { pretend } from '../support/pretend'
import { createStandIn, isPrevented } from './electron-stand-in'
import { scratchFolder } from './scratch'

const MAIN = join(import.meta.dirname, '../../out/main/index.js')

/** Starts the built main script on the stand-in. Give an earlier start's `folder` to start the same app again. */
export async function startApp({
  folder = scratchFolder({ 'data/catch.csv': 'year,1\n2000,5\n' }),
  store = join(folder, 'store.sqlite'),
  args = [`--store=${store}`],
  errorBoxes = [],
  beforeReady = undefined,
  ...options
} = {}) {
  pretend('argv', ['taufit-desktop', ...args])
  const standIn = createStandIn({ userData: folder, ...options })
  const { app, dialog } = standIn.electron
  vi.resetModules()
  vi.doMock('electron', () => standIn.electron)
  await import(MAIN)
  beforeReady?.(app)
  await standIn.becomeReady()
  expect(dialog.showErrorBox.mock.calls).toEqual(errorBoxes)

  async function quit() {
    if (isPrevented(app, 'will-quit'))
      await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(0), 20_000)
  }
  onTestFinished(quit)

  const [window] = standIn.windows
  const bridge = window && standIn.runPreload(window).taufit
  const requests = []
  bridge?.onRequest((request) => requests.push(request))
  window?.finishLoading()
  await new Promise(setImmediate)

  return {
    ...standIn,
    ...standIn.electron,
    folder,
    store,
    window,
    bridge,
    requests,
    quit,
    menuItems: () =>
      standIn.electron.Menu.setApplicationMenu.mock.lastCall[0].flatMap(({ submenu = [] }) => submenu),
    /** Presses this button in the next question. */
    answerWith: (button) =>
      dialog.showMessageBoxSync.mockImplementationOnce((_window, { buttons }) => buttons.indexOf(button)),
  }
}
