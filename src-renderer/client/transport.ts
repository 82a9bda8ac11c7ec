import type { AppEvent, Reply } from '@shared/api'
import type { DesktopBridge } from '@shared/desktop'
import { InputError } from '@shared/stock/messages'

export type Transport = Pick<DesktopBridge, 'call' | 'onEvent'>

/** The bridge that Electron's preload script provides. Undefined in a browser. */
export const desktop = (window as { taufit?: DesktopBridge }).taufit

export function unwrap(reply: Reply): unknown {
  if (!reply.ok) throw new InputError(reply.problems)
  return reply.value
}

const disconnected: Reply = {
  ok: false,
  problems: [
    {
      code: 'disconnected',
      cause: 'This page has lost touch with Taufit.',
      remedy: 'If Taufit was stopped, start it again and open the new address that it prints.',
    },
  ],
}

/** Fetches a file that the server streams. A browser keeps a large one on disk. */
export async function fetchFile(address: string): Promise<File> {
  const receive = async (): Promise<Reply> => {
    const response = await fetch(address)
    if (!response.ok) return (await response.json()) as Reply
    const name = decodeURIComponent(response.headers.get('Content-Disposition')?.split("UTF-8''")[1] ?? '')
    return { ok: true, value: new File([await response.blob()], name, { type: 'application/octet-stream' }) }
  }
  return unwrap(await receive().catch(() => disconnected)) as File
}

const listeners = new Set<(event: AppEvent) => void>()
let stream: EventSource | undefined

function broadcast(event: AppEvent): void {
  for (const listener of [...listeners]) listener(event)
}

/**
 * Opens the stream of events, which the browser reconnects by itself. Losing or regaining it is announced as a
 * change to the store, so that screens reload, and either report the lost connection or catch up.
 */
function openStream(): EventSource {
  const source = new EventSource('api/events')
  let connected = true
  function note(isConnected: boolean): void {
    if (isConnected !== connected) broadcast({ type: 'library-changed' })
    connected = isConnected
  }
  source.onmessage = ({ data }: MessageEvent<string>) => broadcast(JSON.parse(data) as AppEvent)
  source.onopen = () => note(true)
  source.onerror = () => note(false)
  return source
}

/** The transport in a browser. Its addresses are relative, so that they carry the token in the page's own. */
export const http: Transport = {
  async call(name, input) {
    try {
      const response = await fetch(`api/calls/${name}`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(input),
      })
      return (await response.json()) as Reply
    } catch {
      return disconnected
    }
  },
  onEvent(listener) {
    stream ??= openStream()
    listeners.add(listener)
    return () => void listeners.delete(listener)
  },
}
