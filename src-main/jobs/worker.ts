/** The entry of every worker thread. Each export is a task. */
import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { fitStock } from '@main/engine/inference/fit-stock'
import { checkStock } from '@main/engine/inference/checks'
import { preparePlan, type PlanSource, type Prepared } from '@main/engine/plan/tasks'
import { doBenchmarkTask, type TaskInput, type TaskName, type TaskResult } from '@main/engine/benchmark/tasks'
import type { FitResult } from '@shared/results/fit'
import type { AnalysisName, PostFitAnalyses } from '@shared/runs/fit/schema'
import type { Verdict } from '@shared/results/verdict'
import type { FitSettings } from '@shared/settings/fit'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError, type Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'

export interface FitTask {
  stock: Stock
  settings: FitSettings
  profile: boolean
}

/** A thrown error would lose its problems between threads. */
type Outcome<Result> = { result: Result } | { problems: Problem[] }

function attempt<Result>(work: () => Result): Outcome<Result> {
  try {
    return { result: work() }
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems }
    throw error
  }
}

export function fit({ stock, settings, profile }: FitTask): Outcome<FitResult> {
  return attempt(() => fitStock(stock, settings, { profile }))
}

export function planSetup(task: { source: PlanSource; settings: PlanSettings }): Outcome<Prepared> {
  return attempt(() => preparePlan(task.source, task.settings))
}

export { runPlanBatch as planBatch } from '@main/engine/plan/tasks'

export function benchmarkTask(task: {
  name: TaskName
  input: TaskInput<TaskName>
}): Outcome<TaskResult<TaskName>> {
  return attempt(() => doBenchmarkTask(task.name, task.input))
}

export interface AnalysisTask {
  name: AnalysisName
  stock: Stock
  settings: FitSettings
  seed: number
  /** Of a calibration. */
  replicates?: number
  /** The fit's own, which the checks' words must agree with. */
  verdict: Verdict
  /** Shared memory, where the task leaves the share of its work that is done. */
  progress: Float64Array
}

const ANALYSERS = { calibration: calibrateStock, checks: checkStock }

export function analysis(task: AnalysisTask): Outcome<Required<PostFitAnalyses>[AnalysisName]> {
  const { name, stock, settings, progress, ...options } = task
  return attempt(() => ANALYSERS[name](stock, settings, options, (fraction) => (progress[0] = fraction)))
}

export { batch, timeStudy } from './study-tasks'
