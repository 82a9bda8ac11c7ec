/**
 * How often a fit ends below the highest known peak: node scripts/benchmark.js peaks [STOCKS] [WITH_GRID]
 * Each stock is fitted as a study fits it, by today's search and by the last that took no short cuts. The first
 * WITH_GRID of each design are also searched from a grid of starts.
 */
import { maximiseLikelihood, DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { buildDesign } from '@main/engine/models/cohort/design'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { withTau, tauAt } from '@main/engine/models/cohort/points'
import { simulateFishedData } from '@main/engine/models/cohort/simulate/fished'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { RandomStream } from '@main/engine/numerics/random'
import { ENGINE_VERSION, SHORT_CUTS_VERSION } from '@main/engine/version'
import { resolveCohort } from '@shared/settings/cohort'
import { GENERATOR_SCHEMAS } from '@shared/settings/study'
import { median } from '@shared/statistics'

const STOCKS = Number(process.argv[2] ?? 150)
const WITH_GRID = Number(process.argv[3] ?? 30)
const MIN_GAIN = 0.01
const VERSIONS = [ENGINE_VERSION, SHORT_CUTS_VERSION - 1]
const FISHED = { kind: 'fished', F: 0.4 }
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
  { years: 15, ages: 5, sigma: 0.4, tau: 0.15, F: 0.3, model: { yearEffects: false } },
  { years: 16, ages: 7, sigma: 0.15, tau: 0.15, omega: 0.1, model: { likelihood: 'reml' } },
  { kind: 'paper', tau: 0.05, available: 0.5, model: { preset: 'paper' } },
  { kind: 'paper', tau: 0.05, available: 0.5, omega: 0.05, model: { preset: 'paper', yearEffects: true } },
]

/** Most cohorts then die out in their last year, at an F near 10. It is no estimate, so the fit does not seek it. */
function isFishedOut({ design, map }, { values }) {
  const room = design.data.cohorts.map((_, cohort) => {
    const variable = design.at.logSize + cohort
    return values[variable] - map.lower[map.slotOf[variable]]
  })
  return design.hasCatch && median(room) < Math.log(1000)
}

const isEstimate = (likelihood, peak) =>
  peak.exit === 'converged' && !likelihood.degeneracyAt(peak.values) && !isFishedOut(likelihood, peak)

function peaksFromGrid(likelihood, from) {
  const { design } = likelihood
  return [0.002, 0.03, 0.06, 0.12, 0.25, 0.5].flatMap((tau) =>
    (design.model.yearEffects ? [0.002, 0.1, 0.4] : [0]).map((omega) => {
      const start = withTau(design, from.values, tau)
      if (design.model.yearEffects) start.fill(omega ** 2, design.at.omegaSquared, design.at.logQ)
      const held = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start, {
        hold: [likelihood.tauVariable],
        gainTolerance: 0.01,
      })
      return held.logLik > -Infinity ? maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, held.values) : held
    }),
  )
}

/** By version: the gradients that its fit took, whether it failed, and what it missed. */
function compare(design, withGrid) {
  const known = []
  const fits = VERSIONS.map((engineVersion) =>
    withFit(
      { ...design, engineVersion },
      { ...DEFAULT_OPTIMISERS, estimatesOnly: true },
      (likelihood, { best }) => {
        const { gradients } = likelihood.counts
        const others = withGrid && engineVersion === ENGINE_VERSION ? peaksFromGrid(likelihood, best) : []
        known.push(...[best, ...others].filter((peak) => isEstimate(likelihood, peak)))
        return { best, gradients }
      },
    ),
  )
  return fits.map(({ best, gradients }) => {
    const top = known.reduce((highest, peak) => (peak.logLik > highest.logLik ? peak : highest), best)
    const gain = top.logLik - best.logLik
    const [from, to] = [best, top].map((peak) => tauAt(design, peak.values).toFixed(3))
    const miss = gain > MIN_GAIN && `τ ${from} for ${to}, by ${gain.toFixed(2)}`
    return { gradients, hasFailed: best.exit !== 'converged', miss }
  })
}

const totals = VERSIONS.map(() => 0)
for (const row of DESIGNS) {
  const { model = {}, ...given } = row
  const truth = GENERATOR_SCHEMAS[given.kind ?? 'fished'].parse(given.kind ? given : { ...FISHED, ...given })
  const simulate = given.kind ? simulatePaperDesign : simulateFishedData
  const stocks = Array.from({ length: STOCKS }, (_, stream) => {
    const data = simulate(truth, new RandomStream(7, stream))
    return compare(buildDesign(data, resolveCohort(model, data.mortalityIsKnown)), stream < WITH_GRID)
  })
  console.log(JSON.stringify(row))
  VERSIONS.forEach((version, k) => {
    const fits = stocks.map((byVersion) => byVersion[k])
    const misses = fits.flatMap(({ miss }, stream) => (miss ? `stock ${stream}: ${miss}` : []))
    const failed = fits.filter(({ hasFailed }) => hasFailed).length
    const gradients = (fits.reduce((sum, fit) => sum + fit.gradients, 0) / STOCKS).toFixed(1)
    console.log(
      `  Engine ${version}: ${misses.length} missed, ${failed} failed, ${gradients} gradients a fit`,
    )
    for (const miss of misses) console.log(`    ${miss}`)
    totals[k] += misses.length
  })
}
VERSIONS.forEach((version, k) =>
  console.log(`Engine ${version} missed ${totals[k]} of ${STOCKS * DESIGNS.length}.`),
)
