import { expect, test } from 'vitest'
import { workspace } from './support'

test('a design file takes the fitted τ and the run’s options, says so, and can do without them', async () => {
  const { json, run, write } = workspace()
  const model = JSON.stringify({ fix: { sigma: 0.5 }, tieQFrom: 5 })
  const fit = await json('fit', '--example', 'varying-mortality', '--model', model)
  const study = async (design) => {
    const file = write(
      'design.json',
      JSON.stringify({ generator: { kind: 'fit', run: fit.id }, replicates: 4, ...design }),
    )
    const { stdout, stderr } = await run('study', file, '--json')
    return { ...JSON.parse(stdout).scenarios[0], stderr }
  }

  const inherited = await study({})
  expect(inherited.truth.tau).toBe(fit.tau)
  expect(inherited.stderr).toContain(`no "tau", so the true τ is the run's fitted τ`)
  expect(inherited.stderr).toMatch(/takes "fix" from the run: σ of all surveys = 0.5.*\n.*takes "tieQFrom"/)

  const freed = await study({ model: { fix: {}, tieQFrom: {} } })
  expect(freed.stderr).not.toContain('takes')
  expect(freed.mean).not.toBe(inherited.mean)
  // A preset inherits nothing, so this is the same free model by another road.
  const settings = {
    catchTiming: 0.5,
    anchor: 'survivors',
    estimateM: false,
    catchability: 'age',
    sigma: 'survey',
  }
  const fresh = await study({ model: { preset: 'paper', ...settings, yearEffects: true } })
  expect(freed.mean).toBe(fresh.mean)
})
