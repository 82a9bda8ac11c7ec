import { spawn } from 'node:child_process'
import { openService } from '@main/service'
import type { Command } from 'commander'
import { hasDisplay, launchDesktop } from '../../electron/launch'
import { print, tell } from '../output'
import { onInterrupt, type GlobalOptions } from '../session'
import { wholeNumber } from '../values'

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' }

function openBrowser(url: string): void {
  // The address is already printed, so a missing opener costs nothing.
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref()
}

async function serve(
  options: GlobalOptions & { port?: number },
  started?: (url: string) => void,
): Promise<void> {
  const { startWebHost } = await import('../../web/server')
  const service = openService({ store: options.store })
  try {
    const stopped = new Promise<void>((resolve) => onInterrupt(resolve))
    const host = await startWebHost(service, { port: options.port ?? 0 })
    print(options, { url: host.url }, () => `Taufit is at ${host.url}`)
    if (process.stderr.isTTY) tell('Press Ctrl-C to stop.')
    started?.(host.url)
    await stopped
    await host.close()
  } finally {
    await service.close()
  }
}

export async function openApp(options: GlobalOptions): Promise<void> {
  if (await launchDesktop({ store: options.store })) return
  tell('The desktop window (Electron) is not available here, so Taufit runs in your browser instead.')
  await serve(options, hasDisplay() ? openBrowser : undefined)
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the app to a browser on this machine')
    .option('--port <n>', 'the port on 127.0.0.1 (default: any free one)', wholeNumber(0, 65535))
    .action((_options, command: Command) => serve(command.optsWithGlobals()))
}
