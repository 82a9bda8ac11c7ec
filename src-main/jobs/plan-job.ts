import { SCALE_REPLICATES } from '@main/engine/inference/calibration/score-tests'
import { Planner } from '@main/engine/plan'
import { indicesAt, workOf, type Extent } from '@main/engine/plan/schedule'
import type { PlanSource } from '@main/engine/plan/tasks'
import type { PlanResult } from '@shared/runs/plan/schema'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { progressMeter, withOwnPool, type JobControls } from './own-pool'

export interface PlanRequest extends JobControls {
  source: PlanSource
  settings: PlanSettings
  extent: Extent
}

/** A pilot has two of a data set's three refits. */
const PILOT_COST = 2 / 3

export function runPlan(request: PlanRequest): Promise<PlanResult> {
  const { source, settings, extent } = request
  return withOwnPool(request, async (pool) => {
    const prepared = await pool.run('planSetup', { source, settings })
    if ('problems' in prepared) throw new InputError(prepared.problems)
    const withPilots = 1 + (PILOT_COST * SCALE_REPLICATES) / settings.replicates
    const advance = progressMeter(withPilots * workOf(extent, settings).total, request)
    return new Planner(prepared.result, settings, async (batch) => {
      const trials = await pool.run('planBatch', batch)
      advance((batch.pilots ? 1 : PILOT_COST) * batch.count * indicesAt(extent, batch.effort))
      return trials
    }).plan()
  })
}
