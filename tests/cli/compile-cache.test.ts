import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryStore } from '../support/temporary-store'

const BIN = resolve(import.meta.dirname, '../../bin/taufit.js')

test.skipIf(process.platform === 'win32').for([
  ['exists', (folder) => folder, ['.cache']],
  ['is missing', (folder) => join(folder, 'home'), []],
  ['is not named', () => '', []],
])('compiled code is kept only in a real home: one that %s', ([, homeIn, made]) => {
  const cwd = dirname(temporaryStore())
  const { status } = spawnSync(process.execPath, [BIN, '--version'], { cwd, env: { HOME: homeIn(cwd) } })
  expect([status, readdirSync(cwd)]).toEqual([0, made])
})
