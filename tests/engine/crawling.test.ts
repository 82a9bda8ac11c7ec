import { calibrateFit } from '@main/engine/inference/calibration'
import { refitAt } from '@main/engine/inference/calibration/score-tests'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { modelOf } from '@main/engine/models/model'
import { streamFor } from '@main/engine/numerics/random'
import { loadStock, readPaths } from '@main/formats'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../support/real-data'
import { fishedStock } from '../support/simulated'

test('a refit that is drawn to a spike gives up, where it would crawl for thousands of evaluations', () => {
  const stock = fishedStock({ F: 1, ages: 14, sigma: 1.5, available: 0.4, surveys: 1 })
  modelOf(stock, { anchor: 'initial' }).withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const simulate = likelihood.simulatorOf(best.values)
    const truth = simulate(likelihood.withTau(best.values, 0.001), streamFor(1, 'calibrationSlope', 3))
    const before = likelihood.counts.evaluations
    expect(refitAt(likelihood, truth, 0.001).optimum.exit).toBe('no-descent')
    expect(likelihood.counts.evaluations - before).toBeLessThan(500)
  })
})

test('herring from its initial sizes, with one fixed, is refused after the first refits', async (context) => {
  needRealData(context)
  const { stock } = await loadStock(await readPaths([join(realDataFolder, 'lowestoft/nssh-2018')]), {})
  const model = modelOf(stock, { anchor: 'initial', fix: { size: [{ cohort: 1996, value: 9522 }] } })
  expect(() => calibrateFit(model, { seed: 1 })).toThrow(/ of 4\d refits did not converge. Anchor cohorts/)
})
