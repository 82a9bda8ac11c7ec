import { fitRivals } from '@main/engine/inference/rivals'
import { loadStock, readPaths } from '@main/formats'
import { acceptedChoices, isSameModel, rungChoices } from '@shared/settings/state-space/rungs'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../../support/real-data'

const family = 'state-space'

test.for(['gulf-of-maine-cod', 'yellowtail-south', 'pollock'])(
  'the ladder of %s agrees with TMB',
  { timeout: 120_000 },
  async (name, context) => {
    needRealData(context)
    const extras = readFileSync(join(realDataFolder, '../reference/state-space-extras.json'), 'utf8')
    const { stock } = await loadStock(await readPaths([join(realDataFolder, 'assessments', name)]), {})
    const { rungs } = fitRivals(stock, { model: { family } })
    expect(rungs.filter(({ fault }) => fault)).toEqual([])
    for (const [id, expected] of Object.entries(JSON.parse(extras)[name].rivals)) {
      const rung = rungs.find((one) => one.id === id)
      for (const [key, tolerance] of Object.entries({
        constantLogLik: 0.05,
        likelihoodRatio: 0.1,
        tau: 0.01,
      }))
        expect(Math.abs(rung[key] - expected[key]), `${key} of ${id}`).toBeLessThan(tolerance)
    }
  },
)

test('a rung keeps all of a run but its rivals and its τ', () => {
  const kept = {
    family,
    structure: { fCorrelation: 'none' },
    leaveOut: [{ year: 2020 }],
    varyingAges: [2, 4],
  }
  const fix = { beta: { seals: 0.1 }, rho: 0.5 }
  const run = {
    ...kept,
    deviations: 'additive',
    drift: ['Spring'],
    fix: { ...fix, tau: 0.1, eta: 0, mLevel: 2 },
  }
  expect(rungChoices(run, 'catch-drift')).toEqual({
    ...kept,
    fix,
    deviations: 'additive',
    yearEffects: true,
    catchYearEffects: false,
    drift: false,
    catchDrift: true,
    estimateM: false,
  })
  expect(acceptedChoices(run)).toMatchObject({ ...kept, deviations: 'none', yearEffects: false })
  expect(acceptedChoices(run).fix).toEqual({ beta: fix.beta })
  expect(isSameModel(run, rungChoices(run, 'all'))).toBe(false)
  expect(isSameModel(kept, rungChoices(kept, 'all'))).toBe(true)
})
