/**
 * npm run bench:calibration [DATA_SETS] [REPLICATES] [ROW...]: how often the calibrated interval holds the true τ,
 * and how often the calibrated test finds variation, beside the textbook ones. The figures of docs/calibration.md.
 */
import { withCalibrator } from '@main/engine/inference/calibration'
import { maximiseLikelihood, DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { buildDesign } from '@main/engine/models/cohort/design'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { withTau } from '@main/engine/models/cohort/points'
import { simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { RandomStream } from '@main/engine/numerics/random'
import { CALIBRATION_REPLICATES } from '@shared/settings/fit'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { resolveCohort } from '@shared/settings/cohort'
import { InputError } from '@shared/stock/messages'
import { median } from './measure'
import { CohortModel } from '@main/engine/models/cohort/model'

const SEED = 2026
const paper = (tau, available, omega = 0, yearEffects = false) => ({
  name: `paper, τ ${tau}, data ${available}, ω ${omega}${yearEffects ? ', year effects fitted' : ''}`,
  tau,
  model: { preset: 'paper', yearEffects },
  simulate: (random) =>
    simulatePaperDesign(
      { kind: 'paper', tau, available, omega, cohorts: 4, surveys: 4, years: 20, sigma: 0.2, M: 0.15 },
      random,
    ),
})
const fished = (tau, omega) => ({
  name: `fished, τ ${tau}, ω ${omega}`,
  tau,
  model: {},
  simulate: (random) =>
    applyDataRules(
      simulateFishedStock(
        { tau, omega, ages: 8, surveys: 2, years: 40, sigma: 0.2, M: 0.2, F: 0.3, available: 1 },
        random,
      ),
    ).data,
})
const ROWS = [
  paper(0.05, 0.5),
  paper(0.05, 1),
  paper(0.1, 0.5),
  paper(0.1, 1),
  paper(0.2, 0.5),
  paper(0, 0.5, 0, true),
  paper(0, 0.5, 0.2, true),
  fished(0.1, 0),
  fished(0.1, 0.2),
  fished(0, 0),
  fished(0, 0.2),
]

function assess({ tau, model, simulate }, number, replicates) {
  const data = simulate(new RandomStream(SEED, number))
  const design = buildDesign(data, resolveCohort(model, data.mortalityIsKnown))
  const textbookHolds = withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const held = maximiseLikelihood(
      likelihood,
      DEFAULT_OPTIMISERS,
      withTau(design, best.values, Math.max(tau, 0.001)),
      {
        hold: [likelihood.tauVariable],
      },
    )
    return 2 * (best.logLik - held.logLik) <= PROFILE_CUTOFF
  })
  try {
    return withCalibrator(new CohortModel(design), { seed: number, replicates }, (calibrator) => {
      const detected = calibrator.pValue().value <= 0.05
      if (tau === 0) return { detected }
      const low = calibrator.lowerLimit()?.tau ?? Infinity
      const high = calibrator.upperLimit()?.tau ?? Infinity
      return { detected, holds: low <= tau && tau <= high, high, textbookHolds }
    })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { refused: true, holds: false, high: Infinity, textbookHolds }
  }
}

const [dataSets = 400, replicates = CALIBRATION_REPLICATES.usual, ...chosen] = process.argv
  .slice(2)
  .map(Number)
console.log(`${dataSets} data sets a row, ${replicates} replicates`)
for (const row of ROWS.filter((_, number) => chosen.length === 0 || chosen.includes(number))) {
  const results = Array.from({ length: dataSets }, (_, number) => assess(row, number, replicates))
  const share = (key) => `${((100 * results.filter((result) => result[key]).length) / dataSets).toFixed(1)}%`
  const upper = median(results.map((result) => result.high))
  const coverage =
    row.tau > 0
      ? `, coverage ${share('holds')} (textbook ${share('textbookHolds')}), median upper limit ${upper.toFixed(3)}`
      : ''
  console.log(`${row.name}: detected ${share('detected')}${coverage}, refused ${share('refused')}`)
}
