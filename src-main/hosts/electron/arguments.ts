/** Reads the desktop app's command line, which also holds Chromium's own switches. */
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { isProjectFile } from '@shared/project-file'

/**
 * The store that `--store FILE` or `--store=FILE` names. Chromium's parser, `app.commandLine`, knows only the
 * second form.
 */
export function storeIn(argv: string[]): string | undefined {
  const options = { store: { type: 'string' } } as const
  const { store } = parseArgs({ args: argv.slice(1), options, strict: false }).values
  if (store === undefined) return undefined
  if (typeof store === 'string' && /^[^-]/.test(store)) return resolve(store)
  throw new Error('--store must be followed by the name of a file.')
}

/**
 * The project files among the arguments. A second instance's arrive in another order, so they are found by their
 * extension.
 */
export function projectsIn(argv: string[], folder: string, store?: string): string[] {
  return (
    argv
      .slice(1)
      .filter((argument) => !argument.startsWith('-') && isProjectFile(argument))
      // Linux file managers may pass file URLs rather than paths.
      .map((argument) =>
        argument.startsWith('file:///') ? fileURLToPath(argument) : resolve(folder, argument),
      )
      .filter((path) => path !== store)
  )
}
