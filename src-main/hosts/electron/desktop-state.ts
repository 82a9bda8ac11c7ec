/** What the desktop app remembers between starts. A failure to read or save it must never stop the user's work. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from '@shared/schema'
import { app } from 'electron'

const size = z.int().min(1)
const bounds = z.object({ x: z.int(), y: z.int(), width: size, height: size })
const stateSchema = z.object({
  folder: z.string().optional().catch(undefined),
  recentProjects: z.array(z.string()).catch([]),
  window: z.object({ bounds, maximised: z.boolean() }).optional().catch(undefined),
})

type DesktopState = z.infer<typeof stateSchema>

const stateFile = (): string => join(app.getPath('userData'), 'desktop.json')

export function loadDesktopState(): DesktopState {
  try {
    return stateSchema.parse(JSON.parse(readFileSync(stateFile(), 'utf8')))
  } catch {
    return { recentProjects: [] }
  }
}

export function saveDesktopState(changes: Partial<DesktopState>): void {
  try {
    writeFileSync(stateFile(), JSON.stringify({ ...loadDesktopState(), ...changes }))
  } catch (error) {
    console.error(error)
  }
}
