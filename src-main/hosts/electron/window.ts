import { resourcePath } from '@main/service'
import type { DesktopRequest, MenuCommand } from '@shared/desktop'
import { BrowserWindow, dialog, nativeTheme, screen } from 'electron'
import { CHANNELS } from './channels'
import { loadDesktopState, saveDesktopState } from './desktop-state'
import { placeWindow, MIN_WINDOW_SIZE } from './placement'
import { PAGE_URL } from './scheme'

/** Resolves once the page has loaded. A message sent before then would be lost. */
let pageLoaded = Promise.resolve()

export const currentWindow = (): Electron.BrowserWindow | undefined => BrowserWindow.getAllWindows().at(0)

/** Asks before work is lost. Enter and Escape both choose to stay. */
export function askToConfirm(
  question: { message: string; detail?: string },
  stay: string,
  go: string,
): boolean {
  const options = { ...question, type: 'question' as const, buttons: [stay, go], defaultId: 0, cancelId: 0 }
  const window = currentWindow()
  return (window ? dialog.showMessageBoxSync(window, options) : dialog.showMessageBoxSync(options)) === 1
}

function guardPage({ webContents }: Electron.BrowserWindow): void {
  // A page with unsaved edits blocks its own closing, and Electron shows nothing unless we do.
  webContents.on('will-prevent-unload', (event) => {
    if (askToConfirm({ message: 'Discard your unsaved changes?' }, 'Keep editing', 'Discard'))
      event.preventDefault()
  })
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return
    const detail = `Your stocks and runs are safe. The cause was: ${reason}.`
    if (askToConfirm({ message: 'The window has stopped working.', detail }, 'Not now', 'Reload'))
      webContents.reload()
  })
}

export function openWindow(): Electron.BrowserWindow {
  const last = loadDesktopState().window
  const workAreas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea)
  const bounds = placeWindow(last?.bounds, workAreas)
  const window = new BrowserWindow({
    title: 'Taufit',
    ...bounds,
    minWidth: Math.min(MIN_WINDOW_SIZE.width, bounds.width),
    minHeight: Math.min(MIN_WINDOW_SIZE.height, bounds.height),
    show: false,
    icon: resourcePath('icons', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101515' : '#f6f7f7',
    webPreferences: {
      preload: resourcePath('..', 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const reveal = (): void => {
    if (window.isDestroyed() || window.isVisible()) return
    if (last?.maximised) window.maximize()
    window.show()
  }
  window.once('ready-to-show', reveal)
  window.on('close', () =>
    saveDesktopState({ window: { bounds: window.getNormalBounds(), maximised: window.isMaximized() } }),
  )
  guardPage(window)
  // Also show the window after loading, in case `ready-to-show` never fires. The app would otherwise run with no
  // window.
  pageLoaded = window.loadURL(PAGE_URL).catch(console.error).then(reveal)
  return window
}

/** Brings the window forward, opening one if there is none, as on macOS after it was closed. */
export function showWindow(): Electron.BrowserWindow {
  const window = currentWindow()
  if (!window) return openWindow()
  if (window.isMinimized()) window.restore()
  window.focus()
  return window
}

export function sendToPage(message: MenuCommand | DesktopRequest): void {
  const window = showWindow()
  const channel = typeof message === 'string' ? CHANNELS.menu : CHANNELS.request
  void pageLoaded.then(() => {
    if (!window.isDestroyed()) window.webContents.send(channel, message)
  })
}
