import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from './scratch'

const OLD_NODE = [
  '--import',
  `data:text/javascript,Object.defineProperty(process.versions,'napi',{value:'9'})`,
]
const BUILT = { 'out/main/cli.js': 'console.log(process.argv.slice(2).join())' }

function argumentsForCopy(files, nodeFlags = []) {
  const folder = scratchFolder({
    'package.json': '{"type":"module"}',
    'bin/taufit.js': readFileSync(new URL('../../bin/taufit.js', import.meta.url)),
    'bin/node-version.js': readFileSync(new URL('../../bin/node-version.js', import.meta.url)),
    ...files,
  })
  return [...nodeFlags, join(folder, 'bin/taufit.js'), 'runs', '--json']
}

const runCopy = (...copy) => spawnSync(process.execPath, argumentsForCopy(...copy), { encoding: 'utf8' })

test('hands its arguments to the built command line', () => {
  expect(runCopy(BUILT)).toMatchObject({ status: 0, stdout: 'runs,--json\n' })
})

test('says how to build when there is no build', () => {
  expect(runCopy({})).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run build') })
})

test('refuses an old Node in one line, before loading anything', () => {
  const stderr = expect.stringMatching(/^Taufit needs Node 22\.14 or later.*\n$/)
  expect(runCopy(BUILT, OLD_NODE)).toMatchObject({ status: 1, stdout: '', stderr })
})

test.skipIf(process.platform === 'win32')("moves from an old Node to the checkout's own", () => {
  const borrowed = { '.node/bin/node': '#!/bin/sh\necho borrowed "$2" "$3"\nexit 3\n' }
  expect(runCopy({ ...BUILT, ...borrowed }, OLD_NODE)).toMatchObject({
    status: 3,
    stdout: 'borrowed runs --json\n',
  })
})

test.skipIf(process.platform === 'win32')('killing it also ends the Node that it moved to', async () => {
  const files = {
    'out/main/cli.js': `console.log('began'); setTimeout(() => console.log('went on'), 5000)`,
    '.node/bin/node': `#!/bin/sh\nexec '${process.execPath}' "$@"\n`,
  }
  const launcher = spawn(process.execPath, argumentsForCopy(files, OLD_NODE))
  let output = ''
  launcher.stdout.on('data', (text) => {
    output += text
    launcher.kill('SIGKILL')
  })
  await once(launcher, 'close')
  expect(output).toBe('began\n')
})
