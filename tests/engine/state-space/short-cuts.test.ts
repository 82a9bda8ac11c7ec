import { refitAt } from '@main/engine/inference/calibration/score-tests'
import { moveFor, spanOf, stepFor } from '@main/engine/laplace/curvature'
import { DEFAULT_OPTIMISERS, maximiseLikelihood } from '@main/engine/laplace/maximise'
import { simulateMessyStock } from '@main/engine/models/state-space/simulate/messy'
import { RandomStream } from '@main/engine/numerics/random'
import { runReplicates } from '@main/engine/study/replicates'
import { range } from '@shared/numbers'
import { studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test } from 'vitest'
import { stateSpaceModel } from './support'

const design = studyDesignSchema.parse({
  generator: { kind: 'messy', scenario: 'varying-m', years: 20 },
  model: { family: 'state-space' },
  measure: ['power'],
  replicates: 4,
  seed: 1,
})
const studyBy = (engineVersion) => runReplicates({ design, engineVersion }, seriesOf(design)[0], 0, 4)[0]

test('a study that engine 6 began goes on with its numbers, and the short cuts find the same peaks', () => {
  const [before, now] = [studyBy(6), studyBy()]
  // What that engine itself gave. The kernel's sums are now in another order.
  expect(before.reduce((sum, { tau }) => sum + tau, 0) / 4).toBeCloseTo(0.11002809857457077, 9)
  expect(now).not.toEqual(before)
  now.forEach(({ tau, likelihoodRatio }, k) => {
    expect(tau).toBeCloseTo(before[k].tau, 3)
    expect(likelihoodRatio).toBeCloseTo(before[k].likelihoodRatio, 3)
  })
})

test.for([0.001, 0.3, 40])(
  'one bent step takes a variance or a log SD of %d to the least of a / w + b log w',
  (start) => {
    const [a, b, noise] = [6, 2, 0.5]
    const bent = (spread, value, found, slope, information) => {
      const curvature = { spans: [spanOf(spread, value, found, information)], spreads: [spread] }
      const move = moveFor(curvature, 0, -slope / information)
      expect(stepFor(curvature, 0, move)).toBeCloseTo(-slope / information, 9)
      return value + move
    }
    const w = start + noise
    expect(bent('variance', start, a / w ** 2, b / w - a / w ** 2, a / w ** 3)).toBeCloseTo(a / b - noise, 9)
    const logSd = bent('log-sd', Math.log(start) / 2, (2 * a) / start, 2 * (b - a / start), (4 * a) / start)
    expect(Math.exp(2 * logSd)).toBeCloseTo(a / b, 9)
  },
)

test('a calibration’s quick refits leave its simulated scores unbiased, to a hundredth of their spread', () => {
  const errors = range(12).flatMap((number) => {
    const stock = simulateMessyStock({ scenario: 'correlated-ages', tau: 0 }, new RandomStream(1, number))
    return stateSpaceModel(stock).withFit(DEFAULT_OPTIMISERS, (likelihood, { atBound }) => {
      const pairs = range(20).map((replicate) => {
        likelihood.restoreObservations()
        const truth = likelihood.simulatorOf()(atBound.values, new RandomStream(number, replicate))
        const quick = refitAt(likelihood, truth, 0.05)
        const { values } = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, quick.optimum.values, {
          hold: [likelihood.tauVariable],
        })
        return [quick.score, refitAt(likelihood, values, 0.05).score]
      })
      const spread = standardDeviation(pairs.map(([, exact]) => exact))
      return pairs.map(([quick, exact]) => (quick - exact) / spread)
    })
  })
  expect(Math.abs(mean(errors))).toBeLessThan(0.01)
})

// The log-likelihoods are those of the search without short cuts.
test.for([
  ['of no size', 42, -8.75],
  ['the same at every age', 620, -20.34],
])(
  'a search that ends with steps in F %s goes on to the peak where they are opposed',
  ([, number, logLik]) => {
    const stock = simulateMessyStock({ scenario: 'clean', tau: 0, years: 12 }, new RandomStream(7, number))
    expect(stateSpaceModel(stock).withFit(DEFAULT_OPTIMISERS, (_, { best }) => best.logLik)).toBeGreaterThan(
      logLik - 0.01,
    )
  },
)
