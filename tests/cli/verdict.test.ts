import { join } from 'node:path'
import { expect, test } from 'vitest'
import { FIT_EXAMPLE, workspace } from './support'

test('a fit, its row in the list and its repeat print one verdict', async () => {
  const { json, run } = workspace()
  const fit = await json(...FIT_EXAMPLE, '--calibrate', '--replicates', '39')
  expect(fit.verdict).toEqual({ finding: 'varies', tau: fit.calibrated.tau, provisional: false })
  expect(fit.mortalityBand.tau).toBe(fit.calibrated.interval95[1])
  expect([(await json('runs'))[0].verdict, (await json('runs', '1')).verdict]).toEqual([
    fit.verdict,
    fit.verdict,
  ])
  expect((await run('runs')).stdout).toContain(`Varies, τ = ${fit.calibrated.tau.toPrecision(2)}`)
})

test('a refused calibration is among the warnings, then and later', async () => {
  const { json } = workspace()
  const fit = await json(...FIT_EXAMPLE, '--calibrate', '--model', '{"fix":{"tau":0.1}}')
  expect(fit.warnings).toContainEqual({ code: 'cannot-calibrate', message: expect.stringContaining('fixed') })
  expect((await json('runs', '1')).warnings).toEqual(fit.warnings)
})

test('a void fit exits with 0, and prints the flag that remedies it', async () => {
  const { json, run } = workspace()
  const folder = join(import.meta.dirname, '../fixtures/failing/numbers-run-off')
  const { code, stderr } = await run('fit', folder)
  expect(code).toBe(0)
  const [, model] = /--model '(.+)'/.exec(stderr)
  expect((await json('fit', folder, '--model', model)).verdict.finding).toBe('not-detected')
})
