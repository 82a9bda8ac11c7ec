/** Project files that the system hands us: by double-click, from a recent list, or on the command line. */
import { existsSync } from 'node:fs'
import { readFiles } from './dialogs'
import { replyWith } from './ipc'
import { forgetRecent } from './recent-projects'
import { tellPage } from './window'

export async function openProjects(paths: string[]): Promise<void> {
  for (const path of paths) {
    if (!existsSync(path)) forgetRecent(path)
    tellPage({ type: 'open', files: await replyWith(() => readFiles([path])) })
  }
}
