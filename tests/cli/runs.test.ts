import { expect, test } from 'vitest'
import { FIT_EXAMPLE, PAPER_DATA, workspace } from './support'

test('runs can be named, noted, found, deleted and restored', async () => {
  const { json, run } = workspace()
  const first = await run('fit', ...PAPER_DATA, '--model', '{"preset":"paper"}')
  expect(first.stdout).toContain('Does natural mortality vary?')
  expect((await run('runs', '1')).stdout).toBe(first.stdout)
  await json('study', '--preset', 'paper-table-1', '--replicates', '2')
  await json('runs', '1', '--rename', 'Red\u001b[31m', '--annotate', 'for the benchmark')
  expect(await json('runs', '--search', 'benchmark')).toMatchObject([{ id: 1 }])
  expect((await run('runs')).stdout).toContain('Red\ufffd[31m')
  await json('runs', '1', '--delete')
  expect(await json('runs')).toMatchObject([{ id: 2 }])
  await json('runs', '1', '--restore')
  expect(await json('runs')).toMatchObject([
    { id: 2, kind: 'study', status: 'done' },
    { id: 1, kind: 'fit', status: 'done' },
  ])
})

test("a project file carries a stock and its runs to a colleague's store", async () => {
  const [mine, theirs] = [workspace(), workspace()]
  const fit = await mine.json(...FIT_EXAMPLE)
  await mine.json('export', String(fit.stock.id), '--out', 'stock.taufit')
  const stock = await theirs.json('import', mine.path('stock.taufit'))
  expect(await theirs.json('runs', '1')).toMatchObject({ tau: fit.tau, stock: { hash: fit.stock.hash } })
  expect((await theirs.json('fit', '--stock', String(stock.id))).tau).toBe(fit.tau)
})
