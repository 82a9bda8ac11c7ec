import { openService, type Service } from '@main/service'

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
  try {
    await work(service, options)
  } finally {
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
