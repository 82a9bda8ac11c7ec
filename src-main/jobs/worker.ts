/** The entry of every worker thread. Each export is a task. */
import { fitStock } from '@main/engine/fit-stock'
import { runReplicates } from '@main/engine/study/replicates'
import type { FitResult } from '@shared/results/fit'
import type { Replicate } from '@shared/results/study'
import type { FitSettings } from '@shared/settings/fit'
import type { StudyDesign, Truth } from '@shared/settings/study'
import { InputError, type Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'

export interface FitTask {
  stock: Stock
  settings: FitSettings
  profile: boolean
}

/** A thrown error would lose its problems between threads. */
export type FitOutcome = { result: FitResult } | { problems: Problem[] }

export function fit({ stock, settings, profile }: FitTask): FitOutcome {
  try {
    return { result: fitStock(stock, settings, { profile }) }
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems }
    throw error
  }
}

export interface BatchTask {
  design: StudyDesign
  truth: Truth
  first: number
  count: number
}

export interface BatchOutcome {
  replicates: Replicate[]
  milliseconds: number
}

export function batch({ design, truth, first, count }: BatchTask): BatchOutcome {
  const start = performance.now()
  const replicates = runReplicates(design, truth, first, count)
  return { replicates, milliseconds: performance.now() - start }
}
