/** The page has an origin of its own, which unlike file:// takes a CSP header and cannot read the disk. */
import { protocol } from 'electron'
import { pageFile } from '../web/page'

const SCHEME = 'taufit'
export const PAGE_URL = `${SCHEME}://app/`

export function isOwnPage(address: string): boolean {
  // Node gives a custom scheme no `origin`, so compare its parts.
  const url = URL.parse(address)
  return url?.protocol === `${SCHEME}:` && url.host === 'app'
}

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
}

export function serveScheme(): void {
  protocol.handle(SCHEME, ({ url }) =>
    isOwnPage(url) ? pageFile(new URL(url).pathname) : new Response(null, { status: 404 }),
  )
}
