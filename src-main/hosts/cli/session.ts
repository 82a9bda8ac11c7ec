import { openService, type Service } from '@main/service'
import { describeStage } from '@shared/results/wait'
import { StatusLine } from './status-line'

export interface GlobalOptions {
  store?: string
  json?: boolean
}

/** Runs a command's work with its options and the service, and closes the service whatever happens. */
export async function withService<Options>(
  command: { optsWithGlobals(): Options & GlobalOptions },
  work: (service: Service, options: Options & GlobalOptions) => Promise<void>,
): Promise<void> {
  const options = command.optsWithGlobals()
  const service = openService({ store: options.store })
  const stopShowing = showWaits(service)
  try {
    await work(service, options)
  } finally {
    stopShowing()
    await service.close()
  }
}

/** Calls `stop` once, at Ctrl-C or a request to end. Returns the function that stops listening. */
export function onInterrupt(stop: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
  let stopping = false
  // One Ctrl-C can arrive twice, from the terminal and from a parent such as npm, so later ones are swallowed.
  const listener = (): void => {
    if (!stopping) stop()
    stopping = true
  }
  for (const signal of signals) process.on(signal, listener)
  return () => {
    for (const signal of signals) process.off(signal, listener)
  }
}

/** Shows every slow call of the service, and lets Ctrl-C cancel it. Returns the function that stops that. */
function showWaits(service: Service): () => void {
  const shown = new Map<string, { line: StatusLine; stopListening: () => void }>()
  const end = (waitId: string): void => {
    shown.get(waitId)?.line.stop()
    shown.get(waitId)?.stopListening()
    shown.delete(waitId)
  }
  const unsubscribe = service.subscribe((event) => {
    if (event.type !== 'wait-progress') return
    const { waitId, seconds, hasEnded } = event.wait
    const wait = shown.get(waitId) ?? {
      line: new StatusLine('', seconds),
      stopListening: onInterrupt(() => void service.reply('waits.cancel', { id: waitId })),
    }
    shown.set(waitId, wait)
    wait.line.text = describeStage(event.wait)
    if (hasEnded) end(waitId)
  })
  return () => {
    unsubscribe()
    for (const waitId of shown.keys()) end(waitId)
  }
}
