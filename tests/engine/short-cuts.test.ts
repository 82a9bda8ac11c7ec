/** The cohort model's quicker searches, against those that take no short cuts. */
import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { LaplaceObjective, TIGHT } from '@main/engine/laplace/objective'
import { bySlot } from '@main/engine/laplace/problem'
import { buildDesign } from '@main/engine/models/cohort/design'
import { climbFrom } from '@main/engine/models/cohort/search/climb'
import { scanLinearProfile } from '@main/engine/models/cohort/search/linear'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { snapshotOf } from '@main/engine/models/model'
import { RandomStream } from '@main/engine/numerics/random'
import { runReplicates } from '@main/engine/study/replicates'
import { simulatorOf } from '@main/engine/study/simulate'
import { SHORT_CUTS_VERSION } from '@main/engine/version'
import { resolveCohort } from '@shared/settings/cohort'
import { fitSettingsSchema } from '@shared/settings/fit'
import { studyDesignSchema } from '@shared/settings/study'
import { estimatorsOf, seriesOf } from '@shared/settings/study-work'
import { expect, test } from 'vitest'
import { designOf, fishedStock } from '../support/simulated'

const withSlowFit = (design, use) =>
  withFit({ ...design, engineVersion: SHORT_CUTS_VERSION - 1 }, DEFAULT_OPTIMISERS, use)

/** The log-likelihood that the general objective gives at a peak, and its slopes. */
function evaluateAt(likelihood, { values }) {
  const x = bySlot(likelihood.map, values)
  const gradient = new Float64Array(x.length)
  const logLik = -new LaplaceObjective(likelihood, 'newton', values).valueAndGradient(x, gradient, TIGHT)
  return { logLik, gradient }
}

function paperDesign(truth, choices, stream) {
  const whole = {
    years: 20,
    cohorts: 4,
    surveys: 4,
    tau: 0.05,
    sigma: 0.2,
    omega: 0,
    M: 0.15,
    available: 0.5,
    ...truth,
  }
  const data = simulatePaperDesign(whole, new RandomStream(3, stream))
  data.covariates = [{ name: 'x', values: Array.from({ length: whole.years }, (_, t) => Math.sin(t)) }]
  return buildDesign(data, resolveCohort({ preset: 'paper', ...choices }, false))
}

test.for([
  {},
  { likelihood: 'reml' },
  { anchor: 'survivors' },
  { fix: { M: 0.1, q: [{ survey: 'S2', value: 0.4 }] } },
])('the linear profile has the peaks of the Laplace objective: %j', (choices) => {
  for (let stream = 0; stream < 12; stream++) {
    const design = paperDesign({ years: 19 + (stream % 2) }, choices, stream)
    const slow = withSlowFit(design, (_, optima) => optima)
    withFit(design, DEFAULT_OPTIMISERS, (likelihood) => {
      const { best, atBound } = scanLinearProfile(likelihood)
      expect(best.logLik).toBeGreaterThan(slow.best.logLik - 1e-9)
      expect(atBound.logLik).toBeCloseTo(slow.atBound.logLik, 5)
      const { logLik, gradient } = evaluateAt(likelihood, best)
      expect(logLik).toBeCloseTo(best.logLik, 8)
      if (best === atBound) gradient[likelihood.map.slotOf[design.at.tauSquared]] = 0
      expect(Math.max(...gradient.map(Math.abs))).toBeLessThan(1e-4)
    })
  }
})

test('the linear profile gives way to the usual search where M or σ is on its bound', () => {
  for (const truth of [{ M: -0.1 }, { sigma: 0.002 }]) {
    const design = paperDesign(truth, {}, 0)
    const slow = withSlowFit(design, (_, { best }) => best)
    withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
      expect(scanLinearProfile(likelihood)).toBeNull()
      expect(best.logLik).toBeCloseTo(slow.logLik, 5)
    })
  }
})

test.for([
  {},
  { likelihood: 'reml', catchability: 'survey' },
  { sigma: 'common', tieQFrom: 3, ar1: true },
  { estimateM: true, yearEffects: false },
])('the kernel’s own climb returns to a peak with no help: %j', (choices) => {
  for (let stream = 0; stream < 3; stream++) {
    const design = designOf(fishedStock({ years: 20, tau: 0.2, sigma: 0.1, F: 0.25 }, stream), choices)
    const slow = withSlowFit(design, (_, { best }) => best)
    withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
      expect(best.logLik).toBeGreaterThan(slow.logLik - 1e-5)
      const peak = climbFrom(
        likelihood,
        likelihood.withTau(best.values, 0.8 * likelihood.tauAt(best.values)),
        DEFAULT_OPTIMISERS,
      )
      expect(peak.logLik).toBeCloseTo(best.logLik, 4)
      expect(evaluateAt(likelihood, peak).logLik).toBeCloseTo(peak.logLik, 7)
    })
  }
})

test('the short cuts save a third of the gradients or more', () => {
  const designs = Array.from({ length: 10 }, (_, stream) => designOf(fishedStock({ years: 25 }, stream)))
  const count = ({ counts }) => counts.gradients
  const total = (fit) => designs.reduce((sum, design) => sum + fit(design), 0)
  expect(total((design) => withFit(design, DEFAULT_OPTIMISERS, count))).toBeLessThan(
    (2 / 3) * total((design) => withSlowFit(design, count)),
  )
})

test('a search at τ’s bound does not crawl along ρ, which hardly matters there', () => {
  const stock = fishedStock({ years: 25, tau: 0.25, sigma: 0.1 }, 9)
  const design = designOf(stock, { sigma: 'common', tieQFrom: 3, ar1: true })
  expect(withFit(design, DEFAULT_OPTIMISERS, ({ counts }) => counts.gradients)).toBeLessThan(150)
})

test('a replicate owes nothing to the one before, and is the whole fit of its data', () => {
  const stock = fishedStock()
  const settings = fitSettingsSchema.parse({})
  const basis = snapshotOf({ data: { stock }, settings, result: fitStock(stock, settings) })
  const estimators = [{}, { model: { yearEffects: false } }, { model: { leaveOut: [{ year: 1985 }] } }]
  const design = studyDesignSchema.parse({ generator: { kind: 'fit', run: 1, tau: 0.2 }, estimators })
  const [series] = seriesOf(design)
  const together = runReplicates({ design, basis }, series, 0, 6)
  for (let replicate = 5; replicate >= 0; replicate--) {
    const data = simulatorOf(series, design.seed, basis)(replicate)
    const alone = estimatorsOf(design).map(({ model }) =>
      data
        .modelOf(model)
        .withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) => likelihood.tauAt(best.values)),
    )
    expect(together.map((replicates) => replicates[replicate].tau)).toEqual(alone)
  }
})
