import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { PAPER_DATA, workspace } from './support'

test('repeat a run, compare it with others, and export it to R', async () => {
  const { run, json, path, write } = workspace()
  const model = (more) => ['--model', JSON.stringify({ preset: 'paper', ...more })]
  const first = await json(
    'fit',
    ...PAPER_DATA,
    ...model(),
    '--calibrate',
    '--replicates',
    '39',
    '--seed',
    '7',
  )
  const again = await json('rerun', '1')
  expect(again).toMatchObject({ id: 2, tau: first.tau, logLik: first.logLik })
  expect(again.calibrated).toEqual({ ...first.calibrated, seed: 7, seconds: expect.any(Number) })

  await json('fit', '--stock', '1', ...model({ leaveOut: [{ year: [2003, 2004] }] }))
  const { runs, differences } = await json('compare', '1', '2', '3', '--out', 'runs.html')
  expect(runs).toMatchObject([
    { aic: 2 * first.parameterCount - 2 * first.logLik, deltaAic: 0 },
    { deltaAic: 0 },
    {
      name: "Paper's model, without years 2003–2004",
      aic: null,
      noAicReason: expect.stringContaining('survey indices'),
    },
  ])
  expect(differences.map(({ label }) => label)).toEqual(['Survey indices used', 'Indices left out'])
  expect(readFileSync(path('runs.html'), 'utf8')).toContain('Comparison of runs 1, 2 and 3')
  expect(await run('compare', '1', '1')).toMatchObject({ code: 2, stderr: expect.stringContaining('twice') })

  await json('export-r', '3', '--out', 'for R')
  expect(readFileSync(path('for R/settings.R'), 'utf8')).toContain('year = c(2003, 2004)')
  write('for R/model.R', '# my own')
  expect(await run('export-r', '3', '--out', 'for R')).toMatchObject({ code: 2 })
  expect(readFileSync(path('for R/model.R'), 'utf8')).toBe('# my own')
})
