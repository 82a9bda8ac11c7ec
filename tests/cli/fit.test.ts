import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import fits from '../fixtures/reference/fits.json'
import { needRealData, realDataFolder } from '../support/real-data'
import { FIT_EXAMPLE, reference, workspace } from './support'

test('a fit prints the fields of the reference, and "runs ID" prints the same', async () => {
  const { json } = workspace()
  const { expected } = fits.find(({ name }) => name === 'fished')
  const data = ['catch', 'survey', 'mortality'].flatMap((role) => [
    `--${role}`,
    reference(`fished/${role}.csv`),
  ])
  const fit = await json('fit', ...data, '--plus-group', 'none', '--profile', '--name', 'Base')
  const fields = [
    'id',
    'converged',
    'warnings',
    'seconds',
    'evaluations',
    'gradients',
    'catchability',
    'numbers',
    'fishingMortality',
  ]
  expect(Object.keys(fit)).toEqual(
    expect.arrayContaining([...fields, ...Object.keys(expected).filter((key) => key !== 'probe')]),
  )
  expect(fit).toMatchObject({
    name: 'Base',
    stock: { name: 'fished' },
    converged: true,
    observations: expected.observations,
  })
  expect(Math.abs(fit.tau - expected.tau)).toBeLessThan(0.002)
  expect(await json('runs', String(fit.id))).toEqual(fit)
})

test('herring gives τ = 0.0635 with year effects and 0.403 without', async (context) => {
  needRealData(context)
  const { json } = workspace()
  const herring = (file) => join(realDataFolder, 'lowestoft/nssh-2018', file)
  const data = [
    '--catch',
    herring('cn.dat'),
    '--survey',
    herring('survey.dat'),
    '--mortality',
    herring('nm.dat'),
  ]
  const withEffects = await json('fit', ...data)
  const without = await json('fit', herring('.'), '--model', '{"yearEffects":false}')
  expect(Math.abs(withEffects.tau - 0.0635)).toBeLessThan(0.002)
  expect(Math.abs(without.tau - 0.403)).toBeLessThan(0.002)
  expect(withEffects.gradients).toBeGreaterThan(0)
})

test('the examples show what their descriptions promise', async () => {
  const { json } = workspace()
  const varying = await json(...FIT_EXAMPLE, '--profile')
  expect(varying.stock.simulated).toBe(true)
  expect(varying.profile95[0]).toBeGreaterThan(0.05)
  const noisy = await json('fit', '--example', 'noisy-surveys')
  expect(noisy.likelihoodRatio).toBeLessThan(2.7)
  expect(noisy.withoutYearEffects.likelihoodRatio).toBeGreaterThan(10)
})

test('a fit that does not converge is kept, says so, and exits with 3', async () => {
  const { run } = workspace()
  // So loose a tolerance leaves the search following a wrong gradient.
  const flags = ['--model', '{"preset":"paper"}', '--inner-tolerance', '1e9', '--json']
  const { code, stdout } = await run('fit', reference('paper-with-catch'), ...flags)
  expect([code, JSON.parse(stdout).converged]).toEqual([3, false])
  expect((await run('runs')).stdout).toMatch(/not-converged.*the fit did not converge.*paper-with-catch/)
})

test('a fit that is refused leaves no stock behind', async () => {
  const { run, json, write } = workspace()
  // One q for each of 20 surveys and 150 ages is past the limit on parameters.
  const cells = [2001, 2002].flatMap((year) => Array.from({ length: 150 }, (_, age) => `${year},${age},10`))
  const indices = Array.from({ length: 20 }, (_, name) => cells.map((cell) => `S${name},${cell}`)).flat()
  const catches = write('catch.csv', ['year,age,catch', ...cells].join('\n'))
  const survey = write('survey.csv', ['survey,year,age,index', ...indices].join('\n'))
  expect(await run('fit', '--catch', catches, '--survey', survey)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('parameters; the limit is'),
  })
  expect(await json('stocks')).toEqual([])
})

test('a report follows its extension, and never replaces the store', async () => {
  const { json, run, path } = workspace()
  await json(...FIT_EXAMPLE)
  await json('report', '1', '--out', 'new/report.HTML', '--sections', 'answer,mortality', '--no-appendix')
  expect(readFileSync(path('new/report.HTML'), 'utf8').match(/<section/g)).toHaveLength(2)
  await json('report', '1', '--out', 'm.png', '--figure', 'mortality')
  expect(readFileSync(path('m.png')).toString('latin1', 1, 4)).toBe('PNG')

  expect(await run('report', '1', '--out', 'report.txt')).toMatchObject({ code: 2, stdout: '' })
  expect(existsSync(path('report.txt'))).toBe(false)
  symlinkSync(path('store.db'), path('link.html'))
  expect(await run('report', '1', '--out', 'link.html')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('overwrite the store'),
  })
  expect(await json('runs')).toHaveLength(1)
})

test('a reader that closes the pipe gets no stack trace', async () => {
  const { child, ended } = workspace().start(...FIT_EXAMPLE)
  child.stdout.destroy()
  expect(await ended).toMatchObject({ code: 0, stderr: '' })
})
