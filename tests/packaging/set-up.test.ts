/** The scripts that make `npm start` and `npm test` work on a fresh clone. */
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../docs/pages'
import { scratchFolder } from '../hosts/scratch'

const SQLITE = 'node_modules/better-sqlite3'
const lockfileOf = (packages) => JSON.stringify({ packages })
const packagesIn = (folder) => JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')).packages
const runScript = (name, cwd, env) =>
  spawnSync(process.execPath, [join(CHECKOUT, 'scripts', name)], { cwd, env, encoding: 'utf8' })

test('the lockfile tells npm not to compile SQLite', () => {
  expect(packagesIn(CHECKOUT)[SQLITE].gypfile, 'run "node scripts/restore-gypfile.js"').toBe(false)
})

test.for([
  ['install', false],
  ['ci', undefined],
])('after "npm %s", a dropped gypfile is %s', ([npm_command, gypfile]) => {
  const folder = scratchFolder({ 'package-lock.json': lockfileOf({ [SQLITE]: { version: '1' } }) })
  expect(runScript('restore-gypfile.js', folder, { npm_command }).status).toBe(0)
  expect(packagesIn(folder)).toEqual({ [SQLITE]: { version: '1', gypfile } })
})

test.for([
  ['nothing is installed', undefined, true],
  ['a package is missing', {}, true],
  ['a package is of another version', { a: { version: '1' } }, true],
  ['only an optional package is missing', { a: { version: '2' } }, false],
])('when %s, installing is decided rightly', ([, installed, installs]) => {
  const folder = scratchFolder({
    'package-lock.json': lockfileOf({ '': {}, a: { version: '2' }, b: { version: '1', optional: true } }),
    ...(installed && { 'node_modules/.package-lock.json': lockfileOf(installed) }),
    'npm.js': 'console.log(process.argv[2]); process.exit(7)',
  })
  expect(runScript('install.js', folder, { npm_execpath: 'npm.js' })).toMatchObject(
    installs ? { stdout: 'ci\n', status: 7 } : { stdout: '', status: 0 },
  )
})
