/** The built page in real Chromium, joined to the built main and preload scripts by the stand-in for Electron. */
import { once } from 'node:events'
import { serve } from '@hono/node-server'
import { needBrowser, openSession } from '../support/browser'
import { startApp } from './electron-app'

const LISTENERS = ['onEvent', 'onMenu', 'onRequest']

/** Runs in the page, as `contextBridge` would. */
function exposeBridge([names, listeners]) {
  const channels = Object.fromEntries(listeners.map((name) => [name, new Set()]))
  const listen = (name) => (listener) => {
    channels[name].add(listener)
    return () => channels[name].delete(listener)
  }
  const invoke =
    (name) =>
    (...values) =>
      globalThis.toPreload(name, values)
  globalThis.fromPreload = (name, message) => channels[name].forEach((listener) => listener(message))
  globalThis.taufit = Object.fromEntries(
    names.map((name) => [name, (name in channels ? listen : invoke)(name)]),
  )
}

export async function startAppWithPage(context, options) {
  needBrowser(context)
  const app = await startApp(options)
  const { bridge, window } = app
  // Chromium does not know the app's scheme, so its handler answers over loopback.
  const [, handler] = app.protocol.handle.mock.calls[0]
  const fetch = (request) => handler({ url: window.url + new URL(request.url).pathname.slice(1) })
  const server = serve({ fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false })
  await once(server, 'listening')
  context.onTestFinished(() => void server.close())

  // The page may write to the clipboard only if the app's own handler says so.
  const [isAllowed] = app.session.defaultSession.setPermissionCheckHandler.mock.calls[0]
  const mayCopy = isAllowed(window.webContents, 'clipboard-sanitized-write', window.url)
  const { session, close } = await openSession({ permissions: mayCopy ? ['clipboard-write'] : [] })
  context.onTestFinished(close)
  await session.exposeFunction('toPreload', (name, values) => bridge[name](...values))
  await session.addInitScript(exposeBridge, [Object.keys(bridge), LISTENERS])
  const page = await session.newPage()
  for (const name of LISTENERS) {
    // As in Electron, a message for a page that has gone is dropped.
    bridge[name]((message) =>
      page.evaluate((sent) => globalThis.fromPreload(...sent), [name, message]).catch(() => {}),
    )
  }
  const show = (path) => page.goto(`http://127.0.0.1:${server.address().port}/#${path}`)
  return { ...app, page, show }
}
