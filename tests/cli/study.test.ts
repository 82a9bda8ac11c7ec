import { expect, test } from 'vitest'
import table1 from '../fixtures/reference/table1.json'
import { workspace } from './support'

test("the paper's 9,000 fits all succeed, and agree with the exact values within Monte Carlo error", async () => {
  const { json, run } = workspace()
  const study = await json('study', '--preset', 'paper-table-1')
  expect(study.scenarios).toHaveLength(9)
  const spread = Math.sqrt(1 / 1000 + 1 / 10_000)
  // The arcsine root of a share has a standard error of 1 / √n, even next to zero.
  const angle = (per1000) => 2 * Math.asin(Math.sqrt(per1000 / 1000))
  for (const [index, { tau, available, ml }] of table1.rows.entries()) {
    const scenario = study.scenarios[index]
    expect(scenario).toMatchObject({ truth: { tau, available }, replicates: 1000, failed: 0 })
    expect(Math.abs(scenario.mean - ml.mean)).toBeLessThan(4 * ml.sd * spread)
    expect(Math.abs(scenario.sd - ml.sd)).toBeLessThan((4 * ml.sd * spread) / Math.SQRT2)
    expect(Math.abs(angle(scenario.atBound) - angle(ml.atBoundPer1000))).toBeLessThan(4 * spread)
  }
  expect(await json('runs', String(study.id))).toEqual(study)
  const { stdout } = await run('runs', String(study.id))
  expect(stdout).toContain('agrees with the exact values')
  expect(stdout).toMatch(/0\.0213 +0\.0181/)
}, 180_000)

test('a design file spans its grid; the seed changes the result and the workers do not', async () => {
  const { json, write } = workspace()
  const design = write(
    'design.json',
    '\ufeff{"generator":{"kind":"paper","tau":0.2,"years":[8,12]},"model":{"preset":"paper"}}',
  )
  const scenarios = async (...flags) =>
    (await json('study', design, '--replicates', '20', ...flags)).scenarios
  const first = await scenarios('--workers', '1')
  expect(first).toMatchObject([8, 12].map((years) => ({ truth: { years }, replicates: 20 })))
  expect(await scenarios('--workers', '2')).toEqual(first)
  expect((await scenarios('--seed', '0'))[0].mean).not.toBe(first[0].mean)
})

test('Ctrl-C cancels a study and keeps its work', async () => {
  const { start, json } = workspace()
  await json('runs')
  const { child, ended } = start(
    'study',
    '--preset',
    'paper-table-1',
    '--replicates',
    '100000',
    '--workers',
    '1',
    '--json',
  )
  const finished = () =>
    json('runs', '1').then(
      (study) => study.finished,
      () => 0,
    )
  await expect.poll(finished, { timeout: 40_000, interval: 500 }).toBeGreaterThan(0)
  child.kill('SIGINT')
  const { code, stdout } = await ended
  const study = JSON.parse(stdout)
  expect([code, study.status]).toEqual([130, 'cancelled'])
  expect(study.finished).toBeGreaterThan(0)
  expect(await json('runs', '1')).toEqual(study)
})
