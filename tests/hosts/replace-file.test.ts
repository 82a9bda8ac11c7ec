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
import { replaceFile, replaceFileFrom } from '@main/hosts/replace-file'
import { expect, test } from 'vitest'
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
