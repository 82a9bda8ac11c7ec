import { spawnSync } from 'node:child_process'
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { replaceFile, replaceFileFrom } from '@main/replace-file'
import { expect, test } from 'vitest'
import { FIT_EXAMPLE, workspace } from '../cli/support'
import { CHECKOUT } from '../docs/pages'
import { temporaryStore } from '../support/temporary-store'

function earlierFile() {
  const path = join(dirname(temporaryStore()), 'report.csv')
  writeFileSync(path, 'earlier')
  return path
}

test('a write that fails part-way leaves the earlier file whole, and nothing else', async () => {
  const path = earlierFile()
  async function* failing() {
    yield 'half'
    throw new Error('The disk is full')
  }
  await expect(replaceFileFrom(path, failing())).rejects.toThrow('full')
  expect(readFileSync(path, 'utf8')).toBe('earlier')
  expect(readdirSync(dirname(path))).toEqual(['report.csv'])
})

test.skipIf(process.platform === 'win32')('a replaced file keeps its links and stays private', () => {
  const path = earlierFile()
  chmodSync(path, 0o600)
  symlinkSync(path, `${path}.link`)
  replaceFile(`${path}.link`, Buffer.from('later'))
  expect(readFileSync(path, 'utf8')).toBe('later')
  expect(statSync(path).mode & 0o777).toBe(0o600)
  expect(lstatSync(`${path}.link`).isSymbolicLink()).toBe(true)
})

test.skipIf(process.platform === 'win32')(
  'a disk that fills part-way through a write is an error',
  async () => {
    const { json, path, write } = workspace()
    await json(...FIT_EXAMPLE)
    write('out/report.html', 'earlier')
    // Past this limit the system writes what fits and reports no error, just as it does on a full disk.
    const limited = [
      '-c',
      'ulimit -f 128; exec "$@"',
      'sh',
      process.execPath,
      join(CHECKOUT, 'bin/taufit.js'),
    ]
    const report = ['report', '1', '--out', path('out/report.html'), '--store', path('store.db')]
    const { status, stderr } = spawnSync('sh', [...limited, ...report], { encoding: 'utf8' })
    expect([status, stderr]).toEqual([2, expect.stringContaining('report.html: It cannot be written')])
    expect(readFileSync(path('out/report.html'), 'utf8')).toBe('earlier')
    expect(readdirSync(path('out'))).toEqual(['report.html'])
  },
)
