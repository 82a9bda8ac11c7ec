/** What worker threads do for studies. */
import { runReplicates } from '@main/engine/study/replicates'
import type { Study } from '@main/engine/study/simulate'
import { estimateSeconds, warmUp } from '@main/engine/study/timing'
import { packBatch, type Batch } from '@main/store/batches'
import { measures, type ReplicateSeries } from '@shared/settings/study-work'
import type { ScheduledBatch } from './batch-scheduler'

export interface BatchTask {
  study: Study
  series: ReplicateSeries
  planned: ScheduledBatch
}

export interface BatchOutcome {
  batch: Batch
  milliseconds: number
}

export function batch({ study, series, planned }: BatchTask): BatchOutcome {
  if (measures(study.design, 'time')) warmUp(study, series)
  const start = performance.now()
  const results = runReplicates(study, series, planned.first, planned.count)
  return { batch: packBatch(planned.series, series.truth, results), milliseconds: performance.now() - start }
}

export function timeStudy(study: Study): number {
  return estimateSeconds(study)
}
