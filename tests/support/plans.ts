import { withCalibrator } from '@main/engine/inference/calibration'
import { Planner } from '@main/engine/plan'
import { NO_EFFORT } from '@main/engine/plan/schedule'
import { drawOf, preparePlan, runPlanBatch } from '@main/engine/plan/tasks'
import { planSettingsSchema } from '@shared/settings/plan'
import { CohortModel } from '@main/engine/models/cohort/model'

/** A planner that works on this thread. */
export function plannerOf(source, choices = {}) {
  const settings = planSettingsSchema.parse(choices)
  const prepared = preparePlan(source, settings)
  return { ...prepared, planner: new Planner(prepared, settings, async (batch) => runPlanBatch(batch)) }
}

export const planDraw = ({ effort, tau, seed, replicate }) => drawOf(effort, tau, seed, replicate)

export const effortOf = (changes = {}) => ({ ...NO_EFFORT, ...changes })

/** Power the slow way: each data set is fitted from a cold start and calibrated, as an analyst would. */
export function directPower(designOf, dataSets, replicates) {
  let detected = 0
  for (let seed = 0; seed < dataSets; seed++) {
    const pValue = withCalibrator(new CohortModel(designOf(seed)), { seed, replicates }, (calibrator) =>
      calibrator.pValue(),
    )
    if (pValue.value <= 0.05) detected++
  }
  return detected / dataSets
}

export const SMALL_DESIGN = {
  generator: { kind: 'paper', years: 10, cohorts: 3, surveys: 2 },
  model: { preset: 'paper' },
}
