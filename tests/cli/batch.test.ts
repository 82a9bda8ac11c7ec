import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { reference, workspace } from './support'

test('a batch gives each path its run or its error, with the analyses asked for, and one report', async () => {
  const { run, path, write } = workspace()
  cpSync(reference('paper-with-catch'), path('group/cod'), { recursive: true })
  write('group/ling/catch.csv', 'year,1,2\n1990,5,x\n')
  write('group/ling/survey.csv', 'year,1,2\n1990,5,4\n')
  write('junk/notes.txt', 'Nothing here.')
  const { code, stdout, stderr } = await run(
    ...['batch', 'junk', 'group', 'nowhere', '--model', '{"preset":"paper"}', '--workers', '1'],
    ...['--calibrate', '--replicates', '39', '--level', '0.9', '--out', 'all.csv', '--json'],
  )
  const { stocks } = JSON.parse(stdout)
  expect(stocks).toMatchObject([
    { path: 'junk', error: expect.any(String) },
    {
      path: join('group', 'cod'),
      id: 1,
      verdict: { provisional: false },
      interval: { level: 0.9, source: 'calibrated' },
    },
    { path: join('group', 'ling'), error: expect.stringContaining('"x" is not a number') },
    { path: 'nowhere', error: expect.stringContaining('no such file') },
  ])
  expect(stocks.map((stock) => ['id' in stock, 'error' in stock]).join(' ')).toBe(
    'false,true true,false false,true false,true',
  )
  expect(code).toBe(2)
  expect(stderr).toContain('nowhere')
  expect(readFileSync(path('all.csv'), 'utf8')).toContain(String(stocks[1].verdict.tau))
})
