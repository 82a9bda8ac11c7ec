import { Readable } from 'node:stream'
import { problemsOf, type Service } from '@main/service'
import type { Reply } from '@shared/api'
import { megabytes } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'
import { Hono, type Context } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { streamSSE } from 'hono/streaming'
import { guard } from './guard'
import { pageFile, SECURITY_HEADERS } from './page'
import { spooled } from './spool'

export type HostedService = Pick<Service, 'reply' | 'subscribe' | 'replicates' | 'project'>

/** The largest request. Base64 adds a third to the files' size, and the rest is room for names and choices. */
const BODY_BYTES = LIMITS.totalBytes * 1.5

const refusal = (code: string, cause: string): Reply => ({ ok: false, problems: [{ code, cause }] })

async function download(
  context: Context,
  open: () => Promise<{ name: string; type: string; body: Readable }>,
): Promise<Response> {
  try {
    const { name, type, body } = await open()
    context.header('Content-Type', type)
    context.header('Content-Disposition', `attachment; filename*=UTF-8''${encodeURIComponent(name)}`)
    return context.body(Readable.toWeb(body) as ReadableStream)
  } catch (error) {
    return context.json({ ok: false, problems: problemsOf(error) }, error instanceof InputError ? 404 : 500)
  }
}

/**
 * Everything lives under /TOKEN/, so the page's relative addresses carry the token by themselves.
 * A cookie would not do: browsers send it to every other port on this machine.
 */
export function createRoutes(service: HostedService, token: string): Hono {
  const base = `/${token}`
  const app = new Hono()

  app.use(async (context, next) => {
    await next()
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) context.header(name, value)
    context.header('Cache-Control', 'no-store')
  })
  app.use(guard(token))

  const tooLarge = refusal(
    'request-too-large',
    `One request may hold ${megabytes(LIMITS.totalBytes)} at most.`,
  )
  app.post(
    `${base}/api/calls/:name`,
    bodyLimit({ maxSize: BODY_BYTES, onError: (context) => context.json(tooLarge, 413) }),
    async (context) => {
      const input = await context.req.json<unknown>().catch(() => undefined)
      if (input === undefined) return context.json(refusal('bad-request', 'The request is not JSON.'), 400)
      return Response.json(await service.reply(context.req.param('name'), input))
    },
  )

  // If this stream fails the connection breaks, so that the browser does not keep half a file as whole.
  app.get(`${base}/api/replicates/:id{[0-9]+}`, (context) =>
    download(context, async () => {
      const { name, chunks } = await service.replicates(Number(context.req.param('id')))
      return { name, type: 'text/csv; charset=utf-8', body: Readable.from(chunks, { objectMode: false }) }
    }),
  )

  app.get(`${base}/api/projects/:id{[0-9]+}`, (context) =>
    download(context, async () => {
      const file = await service.project(Number(context.req.param('id')), context.req.query('waitId'))
      return { name: file.name, type: 'application/zip', body: await spooled(file, context.req.raw.signal) }
    }),
  )

  app.get(`${base}/api/events`, (context) =>
    streamSSE(context, async (stream) => {
      const unsubscribe = service.subscribe((event) => void stream.writeSSE({ data: JSON.stringify(event) }))
      const ended = new Promise<void>((resolve) => stream.onAbort(resolve))
      await stream.write('retry: 1000\n\n')
      await ended
      unsubscribe()
    }),
  )

  app.get(base, (context) => context.redirect(`${base}/`))
  app.get(`${base}/*`, (context) => pageFile(context.req.path.slice(base.length)))
  return app
}
