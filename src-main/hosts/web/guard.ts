import { createHash, timingSafeEqual } from 'node:crypto'
import type { MiddlewareHandler } from 'hono'

/** The Host headers that are allowed. Any port is, since an SSH tunnel may forward from another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** Admits only requests that name this machine, come from our own page and begin with this launch's token. */
export function guard(token: string): MiddlewareHandler {
  const expected = digest(token)
  return async (context, next) => {
    const host = context.req.header('host') ?? ''
    const origin = context.req.header('origin')
    if (!LOOPBACK_HOST.test(host)) return context.text('Taufit answers only at 127.0.0.1 or localhost.', 403)
    if (origin !== undefined && origin !== `http://${host}`) {
      return context.text('Taufit answers only its own page.', 403)
    }
    if (!timingSafeEqual(digest(context.req.path.split('/')[1]), expected)) {
      return context.text(
        'Open the whole address that Taufit printed when it started. Each start has a new one.',
        403,
      )
    }
    await next()
    return undefined
  }
}
