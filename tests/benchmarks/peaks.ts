/** How often a fit ends below the highest peak that a grid of starts finds: node scripts/benchmark.js peaks [STOCKS] */
import { maximiseLikelihood, DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { withTau, tauAt } from '@main/engine/models/cohort/points'
import { median } from '@shared/statistics'
import { designOf, fishedStock } from '../support/simulated'

const STOCKS = Number(process.argv[2] ?? 200)
const MIN_GAIN = 0.01
const DESIGNS = [
  { years: 16, ages: 7, sigma: 0.15, tau: 0.1, omega: 0, F: 0.15 },
  { years: 16, ages: 7, sigma: 0.15, tau: 0.15, omega: 0.05, F: 0.25 },
  { years: 16, ages: 7, sigma: 0.15, tau: 0.07, omega: 0.03 },
  { years: 16, ages: 7, sigma: 0.15, tau: 0.15, omega: 0.1 },
  { years: 15, ages: 5, sigma: 0.2, tau: 0.15, omega: 0.1 },
  { years: 12, ages: 6, sigma: 0.3, tau: 0.3, omega: 0.2, surveys: 1 },
  { years: 20, ages: 8, sigma: 0.1, tau: 0.05, omega: 0, surveys: 3 },
  { years: 25, ages: 6, sigma: 0.3, tau: 0.2, omega: 0.2, available: 0.7 },
  { years: 40, ages: 8, sigma: 0.2, tau: 0.1, omega: 0.2 },
  { years: 40, ages: 8, sigma: 0.2, tau: 0, omega: 0.1 },
]

/** Most cohorts then die out in their last year, at an F near 10. It is no estimate, so the fit does not seek it. */
function isFishedOut({ design, map }, { values }) {
  const room = design.data.cohorts.map((_, cohort) => {
    const variable = design.at.logSize + cohort
    return values[variable] - map.lower[map.slotOf[variable]]
  })
  return median(room) < Math.log(1000)
}

function highestFromGrid(likelihood, from) {
  const { design } = likelihood
  const peaks = [0.002, 0.03, 0.06, 0.12, 0.25, 0.5].flatMap((tau) =>
    [0.002, 0.1, 0.4].map((omega) => {
      const start = withTau(design, from.values, tau).fill(omega ** 2, design.at.omegaSquared, design.at.logQ)
      const held = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, {
        hold: [likelihood.tauVariable],
        gainTolerance: 0.01,
      })
      return held.logLik > -Infinity ? maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, held.values) : held
    }),
  )
  return peaks
    .filter(
      (peak) =>
        peak.exit === 'converged' && !likelihood.degeneracyAt(peak.values) && !isFishedOut(likelihood, peak),
    )
    .reduce((top, peak) => (peak.logLik > top.logLik ? peak : top), from)
}

for (const truth of DESIGNS) {
  let gradients = 0
  const misses = []
  for (let stream = 0; stream < STOCKS; stream++) {
    const design = designOf(fishedStock(truth, stream))
    withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
      gradients += likelihood.counts.gradients
      const top = highestFromGrid(likelihood, best)
      const gain = top.logLik - best.logLik
      const [from, to] = [best, top].map((peak) => tauAt(design, peak.values).toFixed(3))
      if (gain > MIN_GAIN) misses.push(`stock ${stream}: τ ${from} for ${to}, by ${gain.toFixed(2)}`)
    })
  }
  console.log(JSON.stringify(truth))
  console.log(`  ${misses.length} of ${STOCKS} missed; ${(gradients / STOCKS).toFixed(1)} gradients a fit`)
  for (const miss of misses) console.log(`    ${miss}`)
}
