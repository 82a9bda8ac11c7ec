/** Project files that the system hands us: by double-click, from a recent list, or on the command line. */
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isProjectFile } from '@shared/desktop'
import { readFiles } from './dialogs'
import { replyWith } from './ipc'
import { forgetRecent } from './recent-projects'
import { tellPage } from './window'

/** Chromium adds switches of its own, and Linux file managers may pass addresses rather than paths. */
export function projectsIn(argv: string[], folder: string): string[] {
  return argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-') && isProjectFile(argument))
    .map((argument) =>
      argument.startsWith('file:///') ? fileURLToPath(argument) : resolve(folder, argument),
    )
}

export async function openProjects(paths: string[]): Promise<void> {
  for (const path of paths) {
    if (!existsSync(path)) forgetRecent(path)
    tellPage({ type: 'open', files: await replyWith(() => readFiles([path])) })
  }
}
