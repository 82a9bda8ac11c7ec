import { Planner } from '@main/engine/plan'
import { indicesAt, workOf, type Extent } from '@main/engine/plan/schedule'
import type { PlanSource } from '@main/engine/plan/tasks'
import type { PlanProgress, PlanResult } from '@shared/results/plan'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { Pool } from './pool'

const REPORT_MILLISECONDS = 200
/** The threads are still warming up before this share is done. */
const SETTLING_SHARE = 0.04

export interface PlanRequest {
  source: PlanSource
  settings: PlanSettings
  extent: Extent
  workers: number
  signal: AbortSignal
  onProgress: (progress: Pick<PlanProgress, 'share' | 'secondsLeft'>) => void
  workerPath?: string
}

/** Takes the indices that a batch has simulated. */
function progressMeter({ extent, settings, onProgress }: PlanRequest): (indices: number) => void {
  const { total } = workOf(extent, settings)
  let done = 0
  let nextAt = 0
  let settled: { at: number; share: number } | undefined
  return (indices) => {
    done += indices
    const now = performance.now()
    if (now < nextAt) return
    nextAt = now + REPORT_MILLISECONDS
    const share = Math.min(done / total, 1)
    const pace = settled && share > 2 * SETTLING_SHARE ? (now - settled.at) / (share - settled.share) : NaN
    if (share >= SETTLING_SHARE) settled ??= { at: now, share }
    onProgress({ share, secondsLeft: Number.isFinite(pace) ? (pace * (1 - share)) / 1000 : null })
  }
}

/** Runs on threads of its own, which the signal ends at once. */
export async function runPlan(request: PlanRequest): Promise<PlanResult> {
  const { source, settings, extent, workers, signal, workerPath } = request
  signal.throwIfAborted()
  const started = performance.now()
  const pool = new Pool({ minThreads: workers, maxThreads: workers }, workerPath)
  const aborted = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(new Error('The plan was cancelled.')))
  })
  const plan = async (): Promise<PlanResult> => {
    const prepared = await pool.run('planBasis', { source, settings })
    if ('problems' in prepared) throw new InputError(prepared.problems)
    const advance = progressMeter(request)
    const result = await new Planner(prepared.result, settings, async (batch) => {
      const statistics = await pool.run('planBatch', batch)
      advance(batch.count * indicesAt(extent, batch.effort))
      return statistics
    }).plan()
    return { ...result, seconds: (performance.now() - started) / 1000 }
  }
  try {
    return await Promise.race([plan(), aborted])
  } finally {
    await pool.close()
  }
}
