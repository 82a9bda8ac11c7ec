/** Studies in parts, for clusters. */
import { checkStudy } from '@main/engine/study/check'
import { mergeParts, type Merged } from '@main/jobs/cluster/merge'
import { readPlan } from '@main/jobs/cluster/plan-file'
import { runShard, type ShardOptions, type ShardOutcome } from '@main/jobs/cluster/shard'
import { submitStudy, type Submission, type SubmitOptions } from '@main/jobs/cluster/slurm'
import type { StudyPlan } from '@main/store/studies'
import type { StudyDesign } from '@shared/settings/study'
import { chooseWorkers, type Context } from './context'
import { planStudy, refuseOtherEngine } from './study-plans'

export interface Cluster {
  /** Reads the store only for a `fit` generator. */
  plan(design: StudyDesign, name?: string): StudyPlan
  /** A plan that `submit` wrote, if this engine can run it. */
  readPlan(file: string): StudyPlan
  runShard(
    options: Omit<ShardOptions, 'workers' | 'workerPath'> & { workers?: number },
  ): Promise<ShardOutcome>
  submit(options: SubmitOptions): Promise<Submission>
  /** `paths` are parts, or folders of them. */
  merge(paths: string[]): Promise<Merged>
}

export function clusterOf(context: Context): Cluster {
  return {
    plan: (design, name) => planStudy(design, name, context),
    readPlan: (file) => {
      const plan = readPlan(file)
      refuseOtherEngine(`The plan ${file}`, plan)
      checkStudy(plan)
      return plan
    },
    runShard: (options) =>
      runShard({ ...options, workers: chooseWorkers(options.workers), workerPath: context.workerPath }),
    submit: submitStudy,
    merge: (paths) => mergeParts(paths, () => context.store().studies),
  }
}
