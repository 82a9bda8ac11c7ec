import { resourcePath } from '@main/service'
import { BrowserWindow, dialog, nativeTheme } from 'electron'
import { PAGE_URL } from './scheme'

/** A page with unsaved edits blocks its own closing, and Electron shows nothing unless we do. */
function askBeforeLosingEdits(window: Electron.BrowserWindow): void {
  window.webContents.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      type: 'question',
      message: 'Discard your unsaved changes to the data?',
      buttons: ['Keep editing', 'Discard'],
      defaultId: 0,
      cancelId: 0,
    })
    if (choice === 1) event.preventDefault()
  })
}

export function openWindow(): Electron.BrowserWindow {
  const window = new BrowserWindow({
    title: 'Taufit',
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    show: false,
    icon: resourcePath('icons', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101515' : '#f6f7f7',
    webPreferences: {
      preload: resourcePath('..', 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would fetch dictionaries, and the app never uses the network.
      spellcheck: false,
    },
  })
  window.once('ready-to-show', () => window.show())
  askBeforeLosingEdits(window)
  window.loadURL(PAGE_URL).catch((error: unknown) => console.error(error))
  return window
}

/** Brings the window forward, opening one if there is none, as on macOS after it was closed. */
export function showWindow(): Electron.BrowserWindow {
  const window = BrowserWindow.getAllWindows().at(0)
  if (!window) return openWindow()
  if (window.isMinimized()) window.restore()
  window.focus()
  return window
}
