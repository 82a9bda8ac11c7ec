import { EventEmitter } from 'node:events'
import { isProjectFile } from '@shared/project-file'
import { app } from 'electron'
import { loadDesktopState, saveDesktopState } from './desktop-state'

const MAX_RECENT = 10

export const recentEvents = new EventEmitter<{ changed: [] }>()

export const recentProjects = (): string[] => loadDesktopState().recentProjects

function replace(paths: string[]): void {
  saveDesktopState({ recentProjects: paths.slice(0, MAX_RECENT) })
  recentEvents.emit('changed')
}

const without = (path: string): string[] => recentProjects().filter((other) => other !== path)

/** Lists a project in our menu, and in the system's (the Dock, a jump list). Other files are passed over. */
export function noteRecent(path: string): void {
  if (!isProjectFile(path)) return
  replace([path, ...without(path)])
  app.addRecentDocument(path)
}

export function forgetRecent(path: string): void {
  replace(without(path))
}

export function clearRecent(): void {
  replace([])
  app.clearRecentDocuments()
}
