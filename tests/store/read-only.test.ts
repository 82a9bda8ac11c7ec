import { execFileSync } from 'node:child_process'
import { chmodSync, chownSync, existsSync, realpathSync, symlinkSync } from 'node:fs'
import { dirname } from 'node:path'
import { describe, expect, test } from 'vitest'
import { temporaryStore } from '../support/temporary-store'
import script from './unprivileged?modulePath'

const NOBODY = 65_534
const addStock = (path) =>
  execFileSync(process.execPath, [script, path, String(NOBODY)], { encoding: 'utf8' })

/** A store that was opened while it was read-only, and has since been made writable. */
function onceReadOnly() {
  const path = temporaryStore()
  chmodSync(dirname(path), 0o777)
  expect(addStock(path)).toBe('')
  chmodSync(path, 0o444)
  expect(addStock(path)).toContain(
    `store-unavailable: The store cannot be written, because you may not write to ${path}`,
  )
  expect(existsSync(`${path}-shm`)).toBe(true)
  chmodSync(path, 0o644)
  return realpathSync(path)
}

describe.skipIf(process.platform === 'win32')('a store that was once read-only', () => {
  test('can be written again', () => {
    expect(addStock(onceReadOnly())).toBe('')
  })

  test('can be written again through a link', () => {
    const path = onceReadOnly()
    symlinkSync(path, `${path}.link`)
    expect(addStock(`${path}.link`)).toBe('')
  })

  test('names a side file that belongs to someone else', (context) => {
    context.skip(process.getuid() !== 0, 'only root can give a file away')
    const path = onceReadOnly()
    chownSync(`${path}-shm`, 0, 0)
    expect(addStock(path)).toContain(`you may not write to ${path}-shm.`)
  })
})
