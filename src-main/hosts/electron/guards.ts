import { app, session } from 'electron'
import { isOwnPage } from './scheme'

/** Keeps every window on our own page. Without this, a file dropped beside a drop zone would replace it. */
export function guardNavigation(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => {
      if (!isOwnPage(event.url)) event.preventDefault()
    })
    contents.on('will-redirect', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
}

/**
 * Stops Chromium from downloading a dictionary. Every session that has a language does so, whatever its windows'
 * `spellcheck` says.
 */
export function disableSpellChecker(): void {
  app.on('session-created', (created) => {
    created.setSpellCheckerLanguages([])
    created.setSpellCheckerEnabled(false)
  })
}

/** Electron grants every permission unless told otherwise. The page needs only to copy tables. */
export function guardPermissions(): void {
  const allowed = (permission: string, address: string): boolean =>
    permission === 'clipboard-sanitized-write' && isOwnPage(address)
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer, details) =>
    answer(allowed(permission, details.requestingUrl)),
  )
  session.defaultSession.setPermissionCheckHandler((_contents, permission, origin) =>
    allowed(permission, origin),
  )
}
