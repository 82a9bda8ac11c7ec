/** A step of the build is skipped only if running it would change nothing. */
import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdirSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'

const BUILD = resolve(import.meta.dirname, '../../scripts/build.js')
const ALL = ['kernels', 'bundles', 'types']

const step = (name, output) => `
  const fs = require('node:fs')
  fs.mkdirSync('${dirname(output)}', { recursive: true })
  fs.writeFileSync('${output}', '')
  console.log('${name}')
  if (process.env.FAILING === '${name}') process.exit(3)
  if (process.env.SAVING === '${name}') fs.appendFileSync('src-main/a.ts', ' ')`

function checkout() {
  const cwd = scratchFolder({
    'src-main/a.ts': '',
    'scripts/build-kernels.js': step('kernels', 'src-main/kernel.wasm'),
    'node_modules/electron-vite/bin/electron-vite.js': step('bundles', 'out/main/cli.js'),
    'scripts/build-types.js': step('types', 'out/types/index.d.ts'),
  })
  function build(env = {}, steps = ALL) {
    const { status, stdout } = spawnSync(process.execPath, [BUILD, ...steps], { cwd, env, encoding: 'utf8' })
    expect(status).toBe(env.FAILING ? 3 : 0)
    return stdout.split('\n').filter(Boolean)
  }
  function write(path) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    appendFileSync(join(cwd, path), ' ')
  }
  return { build, write, remove: (path) => rmSync(join(cwd, path)) }
}

test('a step runs again when a source or its own result has changed', () => {
  const { build, write, remove } = checkout()
  expect(build()).toEqual(ALL)
  for (const [change, path, steps] of [
    [write, 'tests/a.test.ts', []],
    [write, 'src-main/a.ts', ALL],
    [write, 'tests/benchmarks/optimiser-results.md', ALL],
    [write, 'node_modules/.package-lock.json', ALL],
    [remove, 'src-main/a.ts', ALL],
    [remove, 'src-main/kernel.wasm', ['kernels', 'bundles']],
    [write, 'out/main/cli.js', ['bundles']],
    [remove, 'out/types/index.d.ts', ['types']],
  ]) {
    change(path)
    expect(build(), path).toEqual(steps)
  }
})

test.for(['FAILING', 'SAVING'])('a step runs again after %s while it ran', (event) => {
  const { build } = checkout()
  build({ [event]: 'types' }, ['types'])
  expect(build({}, ['types'])).toEqual(['types'])
})
