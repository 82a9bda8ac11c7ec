import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { InputError } from '@shared/stock/messages'
import { createRoutes, type HostedService } from './routes'

export interface WebHost {
  /** The address to open. It holds this launch's token, so a browser needs nothing else. */
  url: string
  close(): Promise<void>
}

const PORT_FAULTS = new Map([
  ['EADDRINUSE', 'is already in use'],
  ['EACCES', 'needs privileges that you do not have'],
])

function explainPortFault(error: unknown, port: number): unknown {
  const fault = PORT_FAULTS.get((error as NodeJS.ErrnoException).code ?? '')
  if (fault === undefined) return error
  return new InputError({
    code: 'port-unavailable',
    cause: `Port ${port} ${fault}.`,
    remedy: 'Choose another with --port, or use --port 0 for any free one.',
  })
}

/** Serves the app on loopback. Port 0 takes any free port. */
export async function startWebHost(
  service: HostedService,
  { port = 0 }: { port?: number } = {},
): Promise<WebHost> {
  const token = randomBytes(20).toString('hex')
  const listener = getRequestListener(createRoutes(service, token).fetch, { overrideGlobalObjects: false })
  const server = createServer((request, response) => void listener(request, response))
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch (error) {
    throw explainPortFault(error, port)
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        // An event stream never ends by itself.
        server.closeAllConnections()
      }),
  }
}
