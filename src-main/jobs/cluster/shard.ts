/** Computing one part of a study into its own file. It opens no store, since SQLite is unsafe on a shared disk. */
import { renameFile } from '@main/replace-file'
import type { ReplicateRange } from '@main/store/batches'
import type { StudyPlan } from '@main/store/studies'
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { countReplicates, rangesOfShard, without, type Shard } from '../replicate-ranges'
import { failedSave, StudyJob, type JobEnding } from '../study-job'
import { batchLine, firstLine, lastLine, partName, readPart, UNFINISHED, type PartFile } from './part-file'
import { fileProblem, fingerprintOf, planToContinue } from './plan-file'

export interface ShardOptions {
  plan: StudyPlan
  shard: Shard
  folder: string
  workers: number
  workerPath?: string
  signal?: AbortSignal
  onProgress?: (finished: number, total: number) => void
}

export interface ShardOutcome extends JobEnding {
  file: string
  shard: number
  shards: number
  /** This and `total` count fits, which is replicates × estimators. */
  finished: number
  total: number
  seconds: number
}

/** Reads what an earlier run of this shard saved in `file`, and lists the replicates that it still lacks. */
export async function inspectPart(
  file: string,
  plan: StudyPlan,
  shard: Shard,
): Promise<{ part: PartFile | null; todo: ReplicateRange[][]; isWhole: boolean }> {
  const all = rangesOfShard(plan.design)(shard)
  const todo = [...all]
  const part = existsSync(file)
    ? await readPart(file, ({ series, rows }) => (todo[series] = without(todo[series] ?? [], rows[0])))
    : null
  const isOurs =
    part?.shard.index === shard.index &&
    part.shard.count === shard.count &&
    fingerprintOf(part.plan) === fingerprintOf(plan)
  return isOurs
    ? { part, todo, isWhole: part.ended && countReplicates(todo) === 0 }
    : { part: null, todo: all, isWhole: false }
}

/** A shard that was stopped goes on from what it had saved, and one that is whole is left alone. */
export async function runShard(options: ShardOptions): Promise<ShardOutcome> {
  const { shard, folder, signal, onProgress } = options
  const plan = planToContinue(options.plan, folder)
  const whole = join(folder, partName(plan, shard))
  const file = whole + UNFINISHED
  const estimators = plan.design.estimators?.length ?? 1
  const total = estimators * countReplicates(rangesOfShard(plan.design)(shard))
  const label = { shard: shard.index, shards: shard.count, total }
  const earlier = await inspectPart(whole, plan, shard)
  if (earlier.isWhole)
    return { ...label, status: 'done', file: whole, finished: total, seconds: earlier.part?.seconds ?? 0 }

  const { part, todo } = await inspectPart(file, plan, shard)
  const progress = { finished: total - estimators * countReplicates(todo), seconds: part?.seconds ?? 0 }
  const descriptor = openPart(file, part, { ...options, plan })
  const job = new StudyJob({
    study: plan,
    todo,
    workers: options.workers,
    workerPath: options.workerPath,
    onSaved: () => onProgress?.(progress.finished, total),
    sink: {
      append: (batches, seconds) => {
        progress.seconds = (part?.seconds ?? 0) + seconds
        for (const batch of batches) {
          writeFileSync(descriptor, batchLine(batch, progress.seconds))
          progress.finished += estimators * batch.rows[0].count
        }
        // Without a sync, a network file system may keep the lines in this node's cache, and lose them if the node
        // fails.
        fsyncSync(descriptor)
      },
      finish: () => undefined,
      isCancelRequested: () => signal?.aborted ?? false,
    },
  })
  onProgress?.(progress.finished, total)
  let ending = await job.ended
  try {
    if (ending.status === 'done') writeFileSync(descriptor, lastLine())
    closeSync(descriptor)
    if (ending.status === 'done') renameFile(file, whole)
  } catch (error) {
    ending = failedSave(error)
  }
  return { ...label, ...ending, ...progress, file: ending.status === 'done' ? whole : file }
}

function openPart(file: string, part: PartFile | null, { plan, shard, folder }: ShardOptions): number {
  try {
    mkdirSync(folder, { recursive: true })
    if (part) truncateSync(file, part.bytes)
    else writeFileSync(file, firstLine(plan, shard))
    return openSync(file, 'a')
  } catch (error) {
    throw fileProblem(file, 'written', error)
  }
}
