import { createHash } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { appVersion, openService, resourcePath, type Service } from '@main/service'
import { messageOf } from '@shared/stock/messages'
import { app, dialog } from 'electron'
import { projectsIn, storeIn } from './arguments'
import { disableSpellChecker, guardNavigation, guardPermissions } from './guards'
import { connectService, openProjects } from './ipc'
import { askBeforeQuitting, followLongWork } from './long-work'
import { installContextMenu, installMenu } from './menu'
import { registerScheme, serveScheme } from './scheme'
import { openWindow, showWindow } from './window'

/** The installer's `appId`. Windows shows notifications only from an app that it knows by it. */
const APP_ID = 'org.taufit.Taufit'

/**
 * Gives each store its own Chromium profile. The single-instance lock is per profile, so each store can then have
 * its own window.
 */
function useProfileFor(store: string): void {
  const name = createHash('sha256').update(store).digest('hex').slice(0, 16)
  const profile = join(app.getPath('userData'), 'profiles', name)
  mkdirSync(profile, { recursive: true })
  app.setPath('userData', profile)
}

/** `will-quit` comes after every window has agreed to close, so a cancelled quit leaves the service running. */
function closeOnQuit(service: Service): void {
  app.once('will-quit', (event) => {
    event.preventDefault()
    void service.close().finally(() => app.exit(0))
  })
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit()
  })
}

function start(store: string | undefined): void {
  const service = openService({ store })
  const iconPath = resourcePath('icons', 'icon.png')
  closeOnQuit(service)
  guardPermissions()
  serveScheme()
  connectService(service)
  followLongWork(service)
  askBeforeQuitting(service)
  installMenu()
  installContextMenu()
  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath)
  app.setAboutPanelOptions({ applicationName: 'Taufit', applicationVersion: appVersion, iconPath })
  if (!app.isPackaged) app.dock?.setIcon(iconPath)
  openWindow()
  app.on('activate', showWindow)
}

function refuseToStart(error: unknown): void {
  dialog.showErrorBox('Taufit could not start', messageOf(error))
  app.exit(1)
}

function main(): void {
  const store = storeIn(process.argv)
  if (store) useProfileFor(store)
  if (!app.requestSingleInstanceLock()) {
    app.quit()
    return
  }
  registerScheme()
  guardNavigation()
  disableSpellChecker()
  // No top-level await here: Electron is not ready until this module has finished loading.
  const started = app
    .whenReady()
    .then(() => start(store))
    .catch(refuseToStart)
  // Files can arrive before there is a window: macOS sends `open-file` while the app is starting.
  const open = (paths: string[]): void => void started.then(showWindow).then(() => openProjects(paths))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  app.on('second-instance', (_event, argv, folder) => open(projectsIn(argv, folder, store)))
  void started.then(() => openProjects(projectsIn(process.argv, process.cwd(), store)))
}

try {
  main()
} catch (error) {
  refuseToStart(error)
}
