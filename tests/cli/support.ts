import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

const ROOT = resolve(import.meta.dirname, '../..')
export const reference = (path) => join(ROOT, 'tests/fixtures/reference', path)
export const example = (path) => join(ROOT, 'resources/examples', path)

export const FIT_EXAMPLE = ['fit', '--example', 'varying-mortality']

export const PAPER_DATA = [
  '--catch',
  reference('paper-with-catch/catch.csv'),
  '--survey',
  reference('paper-with-catch/survey.csv'),
]

/** A folder with a store of its own, in which to run the built command. It goes when the test ends. */
export function workspace(store = 'store.db') {
  const folder = mkdtempSync(join(tmpdir(), 'taufit-cli-'))
  const children = []
  onTestFinished(() => {
    for (const child of children) child.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true })
  })

  function start(...args) {
    const child = spawn(process.execPath, [join(ROOT, 'bin/taufit.js'), ...args, '--store', store], {
      cwd: folder,
      env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' },
    })
    children.push(child)
    const output = { stdout: '', stderr: '' }
    for (const stream of ['stdout', 'stderr'])
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text))
    return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) }
  }
  const run = (...args) => start(...args).ended

  /** The JSON of a command that must succeed. */
  async function json(...args) {
    const { code, stdout, stderr } = await run(...args, '--json')
    if (code !== 0) throw new Error(`taufit ${args.join(' ')} exited with ${code}:\n${stderr}`)
    return JSON.parse(stdout)
  }

  const path = (name) => join(folder, name)
  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), content)
    return name
  }
  return { start, run, json, path, write }
}
