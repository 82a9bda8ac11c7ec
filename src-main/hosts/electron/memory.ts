/** What the desktop app remembers between starts. Losing it must never fail the user's work. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from '@shared/schema'
import { app } from 'electron'

const size = z.int().min(1)
const bounds = z.object({ x: z.int(), y: z.int(), width: size, height: size })
const memorySchema = z.object({
  folder: z.string().optional().catch(undefined),
  recentProjects: z.array(z.string()).catch([]),
  window: z.object({ bounds, maximised: z.boolean() }).optional().catch(undefined),
})

type Memory = z.infer<typeof memorySchema>

const memoryFile = (): string => join(app.getPath('userData'), 'desktop.json')

export function recall(): Memory {
  try {
    return memorySchema.parse(JSON.parse(readFileSync(memoryFile(), 'utf8')))
  } catch {
    return { recentProjects: [] }
  }
}

export function remember(changes: Partial<Memory>): void {
  try {
    writeFileSync(memoryFile(), JSON.stringify({ ...recall(), ...changes }))
  } catch (error) {
    console.error(error)
  }
}
