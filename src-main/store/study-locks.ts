/**
 * A running study holds a lock on an empty file beside the store. The system drops the lock when the process
 * dies, so unlike a process id or a heartbeat it is not fooled by a reboot, a container or a sleeping laptop.
 */
import Database from 'better-sqlite3'
import { existsSync, rmSync } from 'node:fs'
import { explainStoreError, storeFaultOf } from './errors'

export class StudyLocks {
  private readonly held = new Map<number, Database.Database>()

  constructor(private readonly storePath: string) {}

  private pathOf(id: number): string {
    return `${this.storePath}.study-${id}.lock`
  }

  take(id: number): void {
    try {
      const lock = new Database(this.pathOf(id))
      this.held.set(id, lock)
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
    } catch (error) {
      this.release(id)
      throw explainStoreError(error, this.storePath)
    }
  }

  release(id: number): void {
    this.held.get(id)?.close()
    this.held.delete(id)
    try {
      rmSync(this.pathOf(id), { force: true })
    } catch {
      // An unlocked file that stays behind means the same as none.
    }
  }

  /** Whether any process holds the study's lock. A lock file left by a process that died is deleted. */
  isHeld(id: number): boolean {
    if (this.held.has(id)) return true
    if (!existsSync(this.pathOf(id))) return false
    let probe: Database.Database | undefined
    try {
      probe = new Database(this.pathOf(id), { readonly: true, timeout: 0 })
      probe.pragma('schema_version')
    } catch (error) {
      return storeFaultOf(error) === 'busy'
    } finally {
      probe?.close()
    }
    this.release(id)
    return false
  }
}
