import { runReplicates } from '@main/engine/study/replicates'
import { MIN_ENGINE_VERSION } from '@main/engine/version'
import { studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'
import { expect, test } from 'vitest'

test('a study begun under the oldest engine goes on with that engine’s peaks', () => {
  const generator = { kind: 'fished', years: 16, ages: 7, sigma: 0.15, tau: 0.15, omega: 0.1, F: 0.4 }
  const design = studyDesignSchema.parse({ generator, replicates: 60, seed: 1 })
  const [before, now] = [MIN_ENGINE_VERSION, undefined].map((engineVersion) =>
    runReplicates({ design, engineVersion }, seriesOf(design)[0], 0, 60)[0].map(({ tau }) => tau),
  )
  // The mean that release 0.1.0 gives for this design.
  expect(before.reduce((sum, tau) => sum + tau) / 60).toBeCloseTo(0.08861310818454932, 12)
  expect(now).not.toEqual(before)
})

const FISHED = { kind: 'fished', years: 12, ages: 5, tau: 0.15, omega: 0.1, available: 0.9 }

// Each mean is what the last release of engine 6 gives. A search magnifies any change of rounding well past these digits.
test.for([
  [{ generator: FISHED, measure: ['coverage'] }, 0.06162889455462089],
  [{ generator: FISHED, model: { ar1: true, likelihood: 'reml', estimateM: true } }, 0.06313764482591062],
  [
    { generator: { ...FISHED, F: 0.1 }, model: { anchor: 'initial', catchability: 'survey' } },
    0.0036603665818074086,
  ],
  [
    { generator: { kind: 'paper', tau: 0.05, available: 0.5 }, model: { preset: 'paper' } },
    0.011845596247947596,
  ],
])('a study begun under engine 6 keeps its numbers: %j', ([choices, mean]) => {
  const design = studyDesignSchema.parse({ ...choices, replicates: 12 })
  const [replicates] = runReplicates({ design, engineVersion: 6 }, seriesOf(design)[0], 0, 12)
  expect(replicates.reduce((sum, { tau }) => sum + tau, 0) / 12).toBeCloseTo(mean, 15)
})
