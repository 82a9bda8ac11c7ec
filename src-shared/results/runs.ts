import type { LoadChoices, Part } from '../stock/loading'
import type { Notice } from '../stock/messages'
import type { Stock } from '../stock/stock'
import type { FitResult, WarningCode } from './fit'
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
  /** In a cohort fit, `hash` leaves out what only the state-space model uses, and this is then the version's own. */
  versionHash?: string
  choices: LoadChoices
  parts: Part[]
  /** From reading the files and from the data rules. */
  notices: Notice[]
  /** The indices left after the data rules. */
  observations: number
}

/** A study is `interrupted` when the process that ran it ended without saying why. */
export type RunStatus = 'running' | 'done' | 'not-converged' | 'cancelled' | 'interrupted' | 'failed'

/** What runs of every kind have. */
export interface RunHeader {
  id: number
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
  /** A cohort fit has none. */
  family?: 'state-space'
}
