import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { checkStock } from '@main/engine/inference/checks'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expect, test } from 'vitest'
import { createStock, nextEvent, testService } from '../support/service'
import { fishedStock } from '../support/simulated'
import { BACKWARDS } from '../support/teams'

const timeless = ({ seconds, ...result }) => result

test.for([
  ['calibration', calibrateStock],
  ['checks', checkStock],
])('the order in which a team works makes no difference to the %s of a cohort fit', ([, analyse]) => {
  const stock = fishedStock({ years: 10, ages: 4, omega: 0 })
  const verdict = { finding: 'not-detected', tau: 0.1, provisional: false }
  const [alone, shared] = [undefined, BACKWARDS].map((team) =>
    timeless(
      analyse(stock, fitSettingsSchema.parse({ model: { yearEffects: false } }), {
        seed: 1,
        replicates: 39,
        verdict,
        team,
      }),
    ),
  )
  expect(shared).toEqual(alone)
})

test('a plan from a fit, whose threads first calibrate it together, is the same on one worker and on two', async () => {
  const service = testService()
  const { id: stockId } = await createStock(service)
  const { id } = await service.call('fits.run', {
    stockId,
    settings: { model: { preset: 'paper' } },
    profile: false,
  })
  const settings = { tau: 0.2, years: [1], horizon: 1, surveys: [1], cv: [0.5], replicates: 100 }
  const plans = []
  for (const workers of [1, 2]) {
    const ended = nextEvent(service, ({ plan }) => plan && plan.status !== 'running')
    await service.call('plans.start', { from: id, settings, workers })
    plans.push(timeless((await service.call('runs.get', { id: (await ended).plan.runId })).result))
  }
  expect(plans[1]).toEqual(plans[0])
})
