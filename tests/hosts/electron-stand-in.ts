/** Enough of the `electron` module to run the built scripts, with the rules that the real one enforces. */
import { EventEmitter } from 'node:events'
import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'
import { vi } from 'vitest'

export const SCREEN = { x: 0, y: 0, width: 1920, height: 1040 }

/** Emits an Electron event, and tells whether a listener prevented its default. */
export function isPrevented(emitter, name, details = {}) {
  const event = { ...details, preventDefault: vi.fn() }
  emitter.emit(name, event)
  return event.preventDefault.mock.calls.length > 0
}

export function createStandIn({ userData, firstInstance = true, workAreas = [SCREEN] }) {
  const paths = { userData, home: userData }
  const handlers = new Map()
  const windows = []
  const notices = []
  const ready = Promise.withResolvers()
  let isReady = false
  const onlyWhenReady = (expected, what) => {
    if (isReady !== expected) throw new Error(`${what} must come ${expected ? 'after' : 'before'} ready`)
  }

  const app = Object.assign(new EventEmitter(), {
    getPath: (name) => paths[name],
    setPath: (name, path) => (paths[name] = path),
    requestSingleInstanceLock: () => firstInstance,
    whenReady: () => ready.promise,
    setAboutPanelOptions: vi.fn(),
    setAppUserModelId: vi.fn(),
    addRecentDocument: vi.fn(),
    clearRecentDocuments: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
  })

  class BrowserWindow extends EventEmitter {
    static getAllWindows = () => windows
    static fromWebContents = (contents) => windows.find((window) => window.webContents === contents) ?? null
    renderer = new EventEmitter()
    webContents = Object.assign(new EventEmitter(), {
      send: (channel, value) =>
        this.renderer.emit(channel, { sender: 'ipcRenderer' }, structuredClone(value)),
      setWindowOpenHandler: vi.fn(),
      reload: vi.fn(),
      isDestroyed: () => false,
    })
    isMinimized = () => true
    restore = vi.fn()
    focus = vi.fn()
    show = vi.fn()
    maximize = vi.fn()
    setProgressBar = vi.fn()
    isDestroyed = () => false
    isFocused = () => false
    isVisible = () => this.show.mock.calls.length > 0
    isMaximized = () => this.maximize.mock.calls.length > 0
    getNormalBounds = () => this.bounds

    constructor(options) {
      super()
      onlyWhenReady(true, 'A window')
      this.options = options
      const { x, y, width, height } = options
      this.bounds = { x, y, width, height }
      windows.push(this)
      app.emit('browser-window-created', {}, this)
      app.emit('web-contents-created', {}, this.webContents)
    }

    loadURL(url) {
      this.url = url
      return new Promise((resolve) => (this.finishLoading = resolve))
    }
  }

  class Notification extends EventEmitter {
    static isSupported = () => true
    show = () => notices.push(this)

    constructor(options) {
      super()
      this.options = options
    }
  }

  function displays() {
    onlyWhenReady(true, 'Asking about displays')
    return workAreas.map((workArea) => ({ workArea }))
  }

  const defaultSession = {
    spellCheckerLanguages: ['en-US'],
    setSpellCheckerLanguages: (languages) => (defaultSession.spellCheckerLanguages = languages),
    setSpellCheckerEnabled: vi.fn(),
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
  }

  const electron = {
    app,
    BrowserWindow,
    Notification,
    screen: { getPrimaryDisplay: () => displays()[0], getAllDisplays: displays },
    powerSaveBlocker: { start: vi.fn(() => 0), stop: vi.fn() },
    nativeTheme: { shouldUseDarkColors: false },
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    protocol: {
      registerSchemesAsPrivileged: vi.fn(() => onlyWhenReady(false, 'Registering a scheme')),
      handle: vi.fn(() => onlyWhenReady(true, 'Handling a scheme')),
    },
    session: { defaultSession },
    Menu: {
      buildFromTemplate: vi.fn((template) => Object.assign(template, { popup: vi.fn() })),
      setApplicationMenu: vi.fn(),
    },
    dialog: {
      showOpenDialog: vi.fn(),
      showSaveDialog: vi.fn(),
      showMessageBoxSync: vi.fn(),
      showErrorBox: vi.fn(),
    },
  }

  /** Runs a window's preload script as the sandbox would, and gives what it exposes to the page. */
  function runPreload(window, senderFrame = { url: window.url, parent: null }) {
    const exposed = {}
    window.renderer.invoke = async (channel, ...values) =>
      structuredClone(
        await handlers.get(channel)({ sender: window.webContents, senderFrame }, ...structuredClone(values)),
      )
    const require = (name) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}`)
      const contextBridge = { exposeInMainWorld: (key, value) => (exposed[key] = value) }
      return { contextBridge, ipcRenderer: window.renderer }
    }
    runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require })
    return exposed
  }

  async function becomeReady() {
    isReady = true
    app.emit('session-created', defaultSession)
    ready.resolve()
    await new Promise(setImmediate)
  }

  return { electron, windows, notices, runPreload, becomeReady }
}
