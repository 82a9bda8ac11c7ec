import { SCALE_REPLICATES } from '@main/engine/inference/calibration/score-tests'
import type { PowerReplicate } from '@main/engine/inference/calibration/power'
import type { Search } from '@main/engine/inference/searched-once'
import { Planner } from '@main/engine/plan'
import { indicesAt, keyOf, NO_EFFORT, workOf, type Extent } from '@main/engine/plan/schedule'
import type { PlanBatch, PlanSource, Prepared } from '@main/engine/plan/tasks'
import { range } from '@shared/numbers'
import type { PlanResult } from '@shared/runs/plan/schema'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { progressMeter, withOwnPool, type JobControls } from './own-pool'
import type { Pool } from './pool'
import { newTeamMemory } from './shared-team'
import { hearingStages } from './stages'

export interface PlanRequest extends JobControls {
  source: PlanSource
  settings: PlanSettings
  extent: Extent
  search?: Search
}

/** A pilot has two of a data set's three refits. */
const PILOT_COST = 2 / 3

/** A plan from a fit first calibrates it: roughly this share of a whole calibration, at the cost of so many data sets. */
const SET_UP = { share: 0.3, dataSets: 90 }

/** The threads work as one team, which also warms each of them for the batches. */
async function prepare(
  pool: Pool,
  { source, settings, search, workers }: PlanRequest,
  onShare: (share: number) => void,
): Promise<Prepared> {
  const task = { source, settings, search, memory: newTeamMemory() }
  const [outcome] = await hearingStages(
    ({ share = 0 }) => onShare(Math.min(share / SET_UP.share, 1)),
    (channel) =>
      Promise.all(
        range('stock' in source ? workers : 1).map((member) =>
          pool.run('planSetup', member === 0 ? { ...task, channel } : task),
        ),
      ),
  )
  if ('problems' in outcome) throw new InputError(outcome.problems)
  return outcome.result
}

/**
 * Runs as many batches at once as there are threads. Those of today's curve go first: each of its points waits for
 * the one before, and if they were left to the end there would be nothing to fill those waits.
 */
function batchRunner(pool: Pool, workers: number): (batch: PlanBatch) => Promise<PowerReplicate[]> {
  const waiting: Record<'today' | 'later', (() => void)[]> = { today: [], later: [] }
  let idle = workers
  return async (batch) => {
    const queue = waiting[keyOf(batch.effort) === keyOf(NO_EFFORT) ? 'today' : 'later']
    if (idle > 0) idle--
    else await new Promise<void>((resolve) => queue.push(resolve))
    const replicates = await pool.run('planBatch', batch)
    const next = waiting.today.shift() ?? waiting.later.shift()
    if (next) next()
    else idle++
    return replicates
  }
}

export function runPlan(request: PlanRequest): Promise<PlanResult> {
  const { settings, extent, workers } = request
  const setUp = extent.isDesign ? 0 : SET_UP.dataSets * extent.indices
  const withPilots = 1 + (PILOT_COST * SCALE_REPLICATES) / settings.replicates
  const advance = progressMeter(setUp + withPilots * workOf(extent, settings).total, request)
  let setUpShare = 0
  const onShare = (share: number): void => {
    advance(setUp * (share - setUpShare))
    setUpShare = share
  }
  return withOwnPool(request, async (pool) => {
    const prepared = await prepare(pool, request, onShare)
    onShare(1)
    const run = batchRunner(pool, workers)
    return new Planner(prepared, settings, async (batch) => {
      const trials = await run(batch)
      advance((batch.pilots ? 1 : PILOT_COST) * batch.count * indicesAt(extent, batch.effort))
      return trials
    }).plan()
  })
}
