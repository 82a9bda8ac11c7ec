import { expect, test } from 'vitest'
import { PAPER_DATA, workspace } from './support'

test('--calibrate and --diagnose add to the run, and "runs ID" shows them', async () => {
  const { json, run } = workspace()
  const flags = [
    '--model',
    '{"preset":"paper"}',
    '--calibrate',
    '--replicates',
    '59',
    '--diagnose',
    '--seed',
    '7',
  ]
  const fit = await json('fit', ...PAPER_DATA, ...flags)
  expect(fit).toMatchObject({
    calibrated: { seed: 7, replicates: 59 },
    checks: { seed: 7, restarts: { status: 'pass' } },
  })
  expect(await json('runs', String(fit.id))).toEqual(fit)
  expect((await run('runs', String(fit.id))).stdout).toMatch(/Restarts +Pass +\d+ of 40/)
})

test('warnings show in the terminal, in JSON and in the list of runs', async () => {
  const { json, run } = workspace()
  const { stdout } = await run('fit', ...PAPER_DATA, '--model', '{"preset":"paper"}')
  expect(stdout).toContain('Warning: This anchor hides variation')
  const [{ estimate }] = await json('runs')
  expect(estimate.warnings).toContain('initial-anchor-with-catch')
  expect((await run('runs')).stdout).toContain(`(provisional; ${estimate.warnings.length} warnings)`)
})

test('a seed with nothing to draw is noted, and the fit is made', async () => {
  const { code, stderr } = await workspace().run('fit', ...PAPER_DATA, '--seed', '7')
  expect([code, stderr]).toEqual([
    0,
    expect.stringContaining('--seed matters only with --calibrate or --diagnose'),
  ])
})
