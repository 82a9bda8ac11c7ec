import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { example, workspace } from './support'

const FOLDER = example('assessed-stock')
const ASSESSMENT = ['fit', FOLDER, '--family', 'state-space', '--model', '{"preset": "assessment"}']

test("a state-space fit uses the folder's configuration, another, or none", async () => {
  const { json, run, write } = workspace()
  const text = readFileSync(example('assessed-stock/model.cfg'), 'utf8')
  const other = write('other.cfg', `${text}\n$fracMixF\n0.1\n`)
  const own = await json(...ASSESSMENT)
  expect(own).toMatchObject({ converged: true, verdict: { finding: 'not-tested' } })
  expect(own.model.structure).toMatchObject({ file: 'assessed-stock/model.cfg', recruitment: 'mean' })
  expect(own.notices.map(({ code }) => code)).toContain('configuration-used')
  for (const key of ['ssb', 'meanF', 'recruits'])
    expect(Object.keys(own[key][0])).toEqual(['year', 'estimate', 'low', 'high'])

  const [none, refused, ignored] = await Promise.all([
    json(...ASSESSMENT, '--config', 'none'),
    run(...ASSESSMENT, '--config', other),
    json(...ASSESSMENT, '--config', other, '--ignore-unsupported'),
  ])
  expect(none.model.structure.recruitment).toBe('random-walk')
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/other\.cfg[^]*fracMixF[^]*--ignore-unsupported/),
  })
  expect(ignored.logLik).toBeCloseTo(own.logLik, 8)
  expect(ignored.warnings.map(({ code }) => code)).toContain('unsupported-ignored')
})

test.for([
  [['--config', 'model.cfg'], 'Add --family state-space'],
  [['--family', 'cohort', '--model', '{"family": "state-space"}'], 'different families'],
])('%j is refused', async ([flags, message]) => {
  expect(await workspace().run('fit', FOLDER, ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
})
