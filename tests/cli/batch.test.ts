import { cpSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { reference, workspace } from './support'

test('a batch gives each path its run or its error, with the analyses asked for, and one report', async () => {
  const { run, path, write } = workspace()
  cpSync(reference('paper-with-catch'), path('cod'), { recursive: true })
  write('junk/notes.txt', 'Nothing here.')
  const { code, stdout, stderr } = await run(
    ...['batch', 'junk', 'cod', 'nowhere', '--model', '{"preset":"paper"}', '--workers', '1'],
    ...['--calibrate', '--replicates', '39', '--level', '0.9', '--out', 'all.csv', '--json'],
  )
  const { stocks } = JSON.parse(stdout)
  expect(stocks).toMatchObject([
    { path: 'junk', error: expect.any(String) },
    { path: 'cod', id: 1, verdict: { provisional: false }, interval: { level: 0.9, source: 'calibrated' } },
    { path: 'nowhere', error: expect.stringContaining('no such file') },
  ])
  expect(stocks.map((stock) => ['id' in stock, 'error' in stock]).join(' ')).toBe(
    'false,true true,false false,true',
  )
  expect(code).toBe(2)
  expect(stderr).toContain('nowhere')
  expect(readFileSync(path('all.csv'), 'utf8')).toContain(String(stocks[1].verdict.tau))
})
