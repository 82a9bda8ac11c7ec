/** The desktop app's command line, in which Chromium's own switches also stand. */
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { isProjectFile } from '@shared/desktop'

/** From `--store FILE` or `--store=FILE`. Chromium's parser, behind `app.commandLine`, knows only the second. */
export function storeIn(argv: string[]): string | undefined {
  const options = { store: { type: 'string' } } as const
  const { store } = parseArgs({ args: argv.slice(1), options, strict: false }).values
  if (store === undefined) return undefined
  if (typeof store === 'string' && /^[^-]/.test(store)) return resolve(store)
  throw new Error('--store must be followed by the name of a file.')
}

/** A second instance's arguments arrive in another order, so a project is known by its name alone. */
export function projectsIn(argv: string[], folder: string, store?: string): string[] {
  return (
    argv
      .slice(1)
      .filter((argument) => !argument.startsWith('-') && isProjectFile(argument))
      // Linux file managers may pass addresses rather than paths.
      .map((argument) =>
        argument.startsWith('file:///') ? fileURLToPath(argument) : resolve(folder, argument),
      )
      .filter((path) => path !== store)
  )
}
