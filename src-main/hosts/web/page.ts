/** The built page, served the same way to a browser and to Electron's window. */
import { readFile } from 'node:fs/promises'
import { resourcePath } from '@main/service/app'
import { getMimeType } from 'hono/utils/mime'

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The grid writes its own style sheets, and a report's preview carries its own.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "frame-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  // In browser mode the page's address holds the token.
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
}

/** The build names its files plainly, so a path with anything else in it (such as "..") is not one of them. */
const BUILT_FILE = /^(\/[\w-][\w.-]*)+$/

export async function pageFile(urlPath: string): Promise<Response> {
  const path = urlPath === '/' ? '/index.html' : urlPath
  const bytes = BUILT_FILE.test(path)
    ? await readFile(resourcePath('..', 'out', 'renderer', path.slice(1))).catch(() => null)
    : null
  if (bytes === null) return new Response('Not found.', { status: 404, headers: SECURITY_HEADERS })
  const type = getMimeType(path) ?? 'application/octet-stream'
  return new Response(bytes, { headers: { ...SECURITY_HEADERS, 'Content-Type': type } })
}
