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
