import type { FitSettings } from '../settings/fit'
import type { StudyDesign } from '../settings/study'
import type { LoadChoices, Part } from '../stock/loading'
import type { Notice } from '../stock/messages'
import type { Stock } from '../stock/stock'
import type { Calibration } from './calibration'
import type { Checks } from './checks'
import type { FitResult, WarningCode } from './fit'
import type { ScenarioSummary, StudySource } from './study'
import type { Plan } from './plan'
import type { Benchmark } from './benchmark'
import type { Verdict } from './verdict'

export interface StockSummary {
  id: number
  name: string
  simulated: boolean
  /** The newest version; they count from 1. */
  version: number
  createdAt: string
  /** The headline of its live fit, so that a list can show it without loading it. */
  draft?: DraftSummary | null
}

export interface DraftSummary {
  /** Tells this draft from those that it replaced, and from those that will replace it. */
  draftId: string
  estimate: Headline
  verdict: Verdict
  stockVersion: number
  /** The run it became, unless that has been deleted. */
  keptAs: number | null
}

/** One version of a stock. Editing makes a new version and leaves this one as it is. */
export interface StockVersion {
  id: number
  version: number
  latestVersion: number
  createdAt: string
  stock: Stock
  /** SHA-256 of the data. */
  hash: string
  choices: LoadChoices
  parts: Part[]
  /** From reading the files and from the data rules. */
  notices: Notice[]
  /** The indices left after the data rules. */
  observations: number
}

/** A study is `interrupted` when the process that ran it ended without saying why. */
export type RunStatus = 'running' | 'done' | 'not-converged' | 'cancelled' | 'interrupted' | 'failed'

export interface DeletedItem {
  kind: 'stock' | RunSummary['kind']
  id: number
  name: string
  /** The name of a run's stock. */
  stock: string | null
  deletedAt: string
}

export interface RunSummary {
  id: number
  kind: 'fit' | 'study' | 'plan' | 'race'
  status: RunStatus
  name: string
  notes: string
  createdAt: string
  /** Null for a study. */
  stockId: number | null
  stockVersion: number | null
  /** Whether its stock has been edited since. */
  outdated: boolean
  /** A fit's own numbers, before any calibration; null for other runs. */
  estimate: Headline | null
  verdict: Verdict | null
}

export interface Headline extends Pick<
  FitResult,
  'tau' | 'tauAtBound' | 'tauFixed' | 'likelihoodRatio' | 'converged' | 'identified' | 'impossible'
> {
  warnings: WarningCode[]
}

/** Slow results that are appended to a fit, which itself never changes. Each records its seed. */
export interface PostFitAnalyses {
  calibration?: Calibration
  checks?: Checks
  /** Why one of those that was asked for could not be made. */
  refusals?: Partial<Record<AnalysisName, { code: string; message: string }>>
}

export const ANALYSIS_NAMES = ['calibration', 'checks'] as const
export type AnalysisName = (typeof ANALYSIS_NAMES)[number]

/** A fit with all that reproduces it. */
export interface Fit extends PostFitAnalyses {
  data: StockVersion
  settings: FitSettings
  result: FitResult
  appVersion: string
}

export interface FitRun extends RunSummary, Fit {
  kind: 'fit'
}

export interface StudyRun extends RunSummary {
  kind: 'study'
  design: StudyDesign
  /** For the `fit` generator. */
  source?: StudySource
  appVersion: string
  /** It changes only when numbers would. */
  engineVersion: number
  /** The computing alone. */
  seconds: number
  /** Fits by every estimator, with those at τ = 0 that power needs. */
  finished: number
  total: number
  scenarios: ScenarioSummary[]
  /** Why it stopped, if it failed. */
  error?: string
}

export interface PlanRun extends RunSummary, Plan {
  kind: 'plan'
}

export interface BenchmarkRun extends RunSummary, Benchmark {
  kind: 'race'
}

export type Run = FitRun | StudyRun | PlanRun | BenchmarkRun
