/**
 * node scripts/benchmark.js false-alarms [DATA_SETS] [NAME...]: how often each model's calibrated test finds
 * varying mortality in stocks that break one assumption. Name models or scenarios to run only those.
 */
import { withCalibrator } from '@main/engine/inference/calibration'
import { modelOf } from '@main/engine/models/model'
import { simulateMessyStock } from '@main/engine/models/state-space/simulate/messy'
import { RandomStream } from '@main/engine/numerics/random'
import { MESSY_SCENARIOS } from '@shared/settings/messy-scenarios'
import { InputError } from '@shared/stock/messages'
import { printRow } from './measure'

const SEED = 2026
const REPLICATES = 39
const MODELS = {
  default: { family: 'state-space' },
  assessment: { family: 'state-space', preset: 'assessment', deviations: 'proportional' },
  cohort: {},
}

/** The count of simulated scores above the real one only grows, so the test can stop once it is too high. */
function detects(calibrator) {
  for (let size = 1; size <= REPLICATES; size++)
    if (calibrator.pValue(size).value * (size + 1) > 0.05 * (REPLICATES + 1) + 1e-9) return false
  return true
}

function assess(scenario, model, number) {
  const { tau } = MESSY_SCENARIOS[scenario]
  const stock = simulateMessyStock({ scenario, tau }, new RandomStream(SEED, number))
  try {
    return withCalibrator(
      modelOf(stock, model),
      { seed: number, replicates: REPLICATES },
      (calibrator, { catchBreak }) => ({
        catchBreak,
        detected: detects(calibrator),
        holds:
          tau > 0 &&
          (calibrator.lowerLimit()?.tau ?? Infinity) <= tau &&
          tau <= (calibrator.upperLimit()?.tau ?? Infinity),
      }),
    )
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { refused: true }
  }
}

const [dataSets = 100, ...names] = process.argv.slice(2)
const chosen = (all) =>
  all.some((name) => names.includes(name)) ? all.filter((name) => names.includes(name)) : all
printRow(['Scenario', 'Model', 'Called varying (%)', 'Interval holds τ (%)', 'Break found', 'Refused'], true)
for (const model of chosen(Object.keys(MODELS))) {
  for (const scenario of chosen(Object.keys(MESSY_SCENARIOS))) {
    const results = Array.from({ length: dataSets }, (_, number) => assess(scenario, MODELS[model], number))
    const count = (key) => results.filter((result) => result[key]).length
    const percent = (key) => {
      const share = count(key) / dataSets
      return `${Math.round(100 * share)} ± ${Math.round(100 * Math.sqrt((share * (1 - share)) / dataSets))}`
    }
    printRow([
      scenario,
      model,
      percent('detected'),
      MESSY_SCENARIOS[scenario].tau > 0 ? percent('holds') : '',
      count('catchBreak'),
      count('refused'),
    ])
  }
}
