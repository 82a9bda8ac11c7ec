/** The page's one way to the service and to files: Electron's bridge where there is one, else HTTP. */
import type { Api, CallInput, CallName, CallResults, EncodedFile } from '@shared/api'
import type { DesktopRequest, MenuCommand, PickKind } from '@shared/desktop'
import type { WaitProgress } from '@shared/results/wait'
import { download, downloadBlob, pickInBrowser } from './browser-files'
import { desktop, fetchFile, http, unwrap } from './transport'
import { watched } from './waits'

export { filesFromDrop } from './browser-files'
export { decodeText, textFile } from './encoding'

const transport = desktop ?? http

/** A slow call shows itself in a corner, with a Cancel button, unless the caller takes its progress. */
function call<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  onProgress?: (progress: WaitProgress) => void,
  signal?: AbortSignal,
): Promise<CallResults[Name]> {
  return watched(async (waitId) => {
    // Vue's proxies cannot cross Electron's bridge, and this way both hosts get the very same value.
    const plain: unknown = JSON.parse(JSON.stringify({ ...input, waitId }))
    const cancel = (): void => void transport.call('waits.cancel', { id: waitId })
    signal?.addEventListener('abort', cancel)
    const reply = await transport
      .call(name, plain)
      .finally(() => signal?.removeEventListener('abort', cancel))
    return unwrap(reply) as CallResults[Name]
  }, onProgress)
}

export const api = { call, subscribe: (listener) => transport.onEvent(listener) } satisfies Api

/** For work that may cease to be wanted: `signal` cancels the calls that are under way. */
export function apiUntil(signal: AbortSignal): Api {
  return { ...api, call: (name, input) => call(name, input, undefined, signal) }
}

/** Asks the user for files, a folder or a project. Empty if they cancel. */
export async function pickFiles(kind: PickKind): Promise<EncodedFile[]> {
  return desktop ? (unwrap(await desktop.openFiles(kind)) as EncodedFile[]) : pickInBrowser(kind)
}

export async function saveFile({ name, base64 }: EncodedFile): Promise<void> {
  if (desktop) unwrap(await desktop.saveFile({ name, base64 }))
  else download({ name, base64 })
}

export async function saveReplicates(id: number): Promise<void> {
  await watched(async (waitId) => {
    if (desktop) unwrap(await desktop.saveReplicates(id, waitId))
    // The browser shows the progress of this one itself, and can cancel it.
    else Object.assign(document.createElement('a'), { href: `api/replicates/${id}`, download: '' }).click()
  })
}

export function saveProject(stockId: number): Promise<void> {
  return watched(async (waitId) => {
    if (desktop) unwrap(await desktop.saveProject(stockId, waitId))
    else downloadBlob(await fetchFile(`api/projects/${stockId}?waitId=${waitId}`))
  })
}

export function onRequest(listener: (request: DesktopRequest) => void): () => void {
  return desktop?.onRequest(listener) ?? (() => undefined)
}

export function onMenu(listener: (command: MenuCommand) => void): () => void {
  return desktop?.onMenu(listener) ?? (() => undefined)
}
