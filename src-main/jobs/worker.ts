/** The entry of every worker thread. Each export is a task. */
import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { fitConsequences } from '@main/engine/inference/consequences'
import { fitStock } from '@main/engine/inference/fit-stock'
import { fitRivals } from '@main/engine/inference/rivals'
import { searchKey, type Search } from '@main/engine/inference/searched-once'
import type { Optima } from '@main/engine/models/model'
import { checkStock } from '@main/engine/inference/checks'
import { preparePlan, type PlanSource, type Prepared } from '@main/engine/plan/tasks'
import { doBenchmarkTask, type TaskInput, type TaskName, type TaskResult } from '@main/engine/benchmark/tasks'
import type { EarlyAnswer } from '@shared/results/calibration'
import type { FitResult } from '@shared/results/fit'
import type { AnalysisName, PostFitAnalyses } from '@shared/runs/fit/schema'
import type { Verdict } from '@shared/results/verdict'
import type { FitSettings } from '@shared/settings/fit'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError, type Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { BroadcastChannel } from 'node:worker_threads'
import { SharedTeam, type TeamMemory } from './shared-team'
import { tellingStages } from './stages'

export interface FitTask {
  stock: Stock
  settings: FitSettings
  profile: boolean
  /** On which it tells its stages. */
  channel?: string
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

export function fit({
  stock,
  settings,
  profile,
  channel,
}: FitTask): Outcome<FitResult> & { search?: Search } {
  const found: Optima[] = []
  const onOptima = (optima: Optima): number => found.push(optima)
  const outcome = tellingStages(channel, (onStage) =>
    attempt(() => fitStock(stock, settings, { profile, onStage, onOptima })),
  )
  if ('problems' in outcome || outcome.result.model.family !== 'state-space') return outcome
  return { ...outcome, search: { key: searchKey(outcome.result.model, settings), optima: found[0] } }
}

interface PlanSetupTask extends Pick<AnalysisTask, 'search' | 'memory' | 'channel'> {
  source: PlanSource
  settings: PlanSettings
}

export function planSetup({ source, settings, search, memory, channel }: PlanSetupTask): Outcome<Prepared> {
  return tellingStages(channel, (onStage) => {
    const onProgress = (share: number): void => onStage({ doing: 'Calibrating', share })
    return attempt(() => preparePlan(source, settings, { team: new SharedTeam(memory), search, onProgress }))
  })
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
  /** The fit's own, if it was made in this process. */
  search?: Search
  memory: TeamMemory
  /** The channel on which the team's first member sends its `News`. The others have none. */
  channel?: string
}

export interface News {
  share: number
  earlyAnswer?: EarlyAnswer
}

/** Each message wakes the main thread, which takes a core from the work. */
const NEWS_MILLISECONDS = 100

const ANALYSERS = {
  rivals: fitRivals,
  consequences: fitConsequences,
  calibration: calibrateStock,
  checks: checkStock,
}

export function analysis(task: AnalysisTask): Outcome<Required<PostFitAnalyses>[AnalysisName]> {
  const { name, stock, settings, memory, channel, ...options } = task
  const listeners = channel === undefined ? undefined : new BroadcastChannel(channel)
  const news: News = { share: 0 }
  const tell = (change: Partial<News>): void => listeners?.postMessage(Object.assign(news, change))
  let toldAt = -Infinity
  const onProgress = (share: number): void => {
    news.share = share
    if (performance.now() < toldAt + NEWS_MILLISECONDS) return
    toldAt = performance.now()
    tell({})
  }
  const all = {
    ...options,
    team: new SharedTeam(memory),
    onEarlyAnswer: (earlyAnswer: EarlyAnswer) => tell({ earlyAnswer }),
  }
  try {
    return attempt(() => ANALYSERS[name](stock, settings, all, onProgress))
  } finally {
    listeners?.close()
  }
}

export { batch, timeStudy } from './study-tasks'
