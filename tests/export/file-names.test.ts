import { fileStem } from '@shared/file-names'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { storeOfEveryKind } from './every-kind'

test.for([
  [{ id: 2 }, 'Sild-Papers-model-REML-run-2-'],
  [{ id: 4 }, 'Study-of-2-scenarios-run-4-'],
  [{ id: 5 }, 'Sild-at-τ-0-1482-run-5-'],
  [{ id: 6 }, 'Sild-Plan-for-τ-0-15-run-6-'],
  [{ id: 7 }, 'Sild-Optimisers-on-the-likelihood-run-7-'],
  [{ ids: [1, 3] }, 'Sild-runs-1-3-'],
])('a figure of %o is saved as %s…', async ([subject, start]) => {
  const { service, report } = storeOfEveryKind()
  const [{ id }] = (await service.call('reports.outline', subject)).figures
  expect((await report(subject, 'svg')).name).toBe(`${start}${id}.svg`)
})

test('the figures in a zip have the stock and the run in their names', async () => {
  const { content } = await storeOfEveryKind().report({ id: 3 }, 'zip', { sections: ['mortality'] })
  expect(Object.keys(unzipSync(content))).toEqual(
    expect.arrayContaining(
      ['csv', 'svg', 'png'].map((end) => `figures/Sild-Fast-σ-run-3-figure-1-mortality.${end}`),
    ),
  )
})

test('long names leave room for the run and the figure', () => {
  const stem = fileStem(['鱈'.repeat(200), '𠮷'.repeat(200), 'run 12', 'x'.repeat(200)])
  expect(stem).toMatch(/^鱈+-𠮷+-run-12-x+$/u)
  expect(Buffer.byteLength(`${stem}.xlsx`)).toBeLessThan(255)
})

test('a name is one that every system accepts', () => {
  expect([['../a\\b:', '', 'c?'], ['nul'], ['?']].map(fileStem)).toEqual(['a-b-c', 'nul_', 'taufit'])
})
