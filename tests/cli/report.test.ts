import { cpSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { commandOf, rowsOf } from './reported'
import { example, reference, workspace } from './support'

const withShell = test.skipIf(process.platform === 'win32')

withShell('a fit’s and a plan’s commands reproduce them', { timeout: 120_000 }, async () => {
  const space = workspace()
  cpSync(reference('paper-sparse/catch.csv'), space.path('catch.csv'))
  cpSync(reference('paper-sparse/survey.csv'), space.path("Kåre's tokt.csv"))
  const data = ['--catch', 'catch.csv', '--survey', "Kåre's tokt.csv", '--mortality', '0.1']
  const first = await space.json(
    'fit',
    ...data,
    '--model',
    '{"preset":"paper"}',
    '--inner',
    'bfgs',
    '--calibrate',
    '--replicates',
    '39',
    '--seed',
    '5',
  )
  const again = await space.json(...(await commandOf(space, first.id)))
  expect(again.id).not.toBe(first.id)
  const numbers = ({ stock, logLik, tau, settings, calibrated }) => [
    stock.hash,
    logLik,
    tau,
    settings,
    calibrated.curve,
  ]
  expect(numbers(again)).toEqual(numbers(first))

  const design = '{"generator":{"kind":"paper","years":4,"surveys":1,"cohorts":2},"model":{"preset":"paper"}}'
  const points = ['--years', '1', '--surveys', '1', '--cv', '0.5', '--replicates', '100', '--seed', '3']
  const plan = await space.json('plan', '--design', design, ...points, '--workers', '1')
  const replanned = await space.json(...(await commandOf(space, plan.id)), '--workers', '1')
  expect(replanned.years).toEqual(plan.years)
  expect(plan.years.points).toHaveLength(2)
})

withShell(
  'a comparison of optimisers is reproduced, and a folder is named as it was given',
  { timeout: 60_000 },
  async () => {
    const space = workspace()
    cpSync(example('varying-mortality'), space.path('my stock'), { recursive: true })
    const first = await space.json('fit', 'my stock', '--plus-group', 'oldest')
    const words = await commandOf(space, first.id)
    expect(words).toEqual(['fit', 'my stock', '--plus-group', 'oldest'])

    const methods = ['--method', 'compass,nelder-mead', '--trials', '1', '--workers', '1']
    const race = await space.json('optimise', ...methods, '--problem', 'beale', '--noise', '--seed', '4')
    const again = await space.json(...(await commandOf(space, race.id)), '--workers', '1')
    const gaps = (run) => JSON.stringify(run).match(/"gap":[^,]+/g)
    expect(gaps(race).length).toBeGreaterThan(1)
    expect(gaps(again)).toEqual(gaps(race))
  },
)

withShell(
  'a study’s replicates give its summary, and its command repeats it',
  { timeout: 60_000 },
  async () => {
    const space = workspace()
    const design = {
      generator: { kind: 'paper', tau: [0.1, 0.2] },
      model: { preset: 'paper' },
      estimators: [{ name: '=1+1<script>' }, { model: { likelihood: 'reml' } }],
      replicates: 5,
      seed: 9,
    }
    const study = await space.json('study', JSON.stringify(design), '--workers', '1')
    await space.json('report', '1', '--out', 'replicates.csv')
    const rows = rowsOf(space.path('replicates.csv'), { header: true, dynamicTyping: true })
    expect(rows).toHaveLength(20)
    const last = rows.slice(10, 15)
    expect(last[4]).toMatchObject({ scenario: 2, true_tau: 0.2, estimator: "'=1+1<script>", replicate: 5 })
    expect(last.reduce((sum, { tau }) => sum + tau, 0) / 5).toBeCloseTo(study.scenarios[1].mean, 12)

    const again = await space.json(...(await commandOf(space, 1)), '--workers', '1')
    expect(again.scenarios).toEqual(study.scenarios)

    await space.json('report', '1', '2', '--out', 'both.pdf', '--sections', 'reproduce')
    const pdf = readFileSync(space.path('both.pdf'))
    expect(pdf.toString('latin1', 0, 5)).toBe('%PDF-')
    const refused = await space.run('report', '1', '--out', 'both.pdf', '--sections', 'nets')
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('methods') })
    expect(readFileSync(space.path('both.pdf'))).toEqual(pdf)
  },
)
