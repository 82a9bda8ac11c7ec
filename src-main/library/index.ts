/** `taufit`: reading and fitting a stock from a script. Nothing here touches the store. */
import { checkStock as checkWithSettings } from '@main/engine/inference/checks'
import { fitStock as fitWithSettings, type FitOptions } from '@main/engine/inference/fit-stock'
import { loadStock as loadWithChoices } from '@main/formats'
import { parseWith } from '@shared/parse'
import type { Checks, CohortChecks, StateSpaceChecks } from '@shared/results/checks'
import type { CohortResult, FitResult as AnyResult, StateSpaceResult } from '@shared/results/fit'
import { verdictOf, type Verdict } from '@shared/results/verdict'
import { z } from '@shared/schema'
import type { CohortChoices } from '@shared/settings/cohort'
import { fitSettingsSchema, type FitChoices as AnyChoices } from '@shared/settings/fit'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Structure, StructureChoices } from '@shared/settings/state-space/structure'
import { loadChoicesSchema, type LoadChoices, type LoadOutcome, type SourceFile } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'

export { readPaths } from '@main/formats'
export { InputError } from '@shared/stock/messages'
export { readSamConfiguration } from '@shared/settings/state-space/read-sam'
export { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
export * from './optimise'
export type { CohortChecks, StateSpaceChecks }
export type { FitOptions, LoadChoices, LoadOutcome, SourceFile, Stock, Structure, StructureChoices, Verdict }

/** These two are the cohort model's, which is fitted unless another family is named. */
export type FitChoices = Omit<AnyChoices, 'model'> & { model?: CohortChoices }
export type FitResult = CohortResult
export type StateSpaceFitChoices = Omit<AnyChoices, 'model'> & { model: StateSpaceChoices }
export type StateSpaceFitResult = StateSpaceResult

type Judged<Result> = Result & { verdict: Verdict }

/** Reads files as a stock. If they are faulty or ambiguous, `stock` is null and `problems` says why. */
export async function loadStock(files: SourceFile[], choices: LoadChoices = {}): Promise<LoadOutcome> {
  return loadWithChoices(files, parseWith(loadChoicesSchema, choices))
}

/** Throws an InputError for settings that are not valid, or data that cannot be fitted. */
export function fitStock(
  stock: Stock,
  settings: StateSpaceFitChoices,
  options?: FitOptions,
): Judged<StateSpaceFitResult>
// Last, so that ReturnType and Parameters of fitStock are the cohort model's.
export function fitStock(stock: Stock, settings?: FitChoices, options?: FitOptions): Judged<FitResult>
export function fitStock(
  stock: Stock,
  settings: AnyChoices = {},
  options: FitOptions = {},
): Judged<AnyResult> {
  const result = fitWithSettings(stock, parseWith(fitSettingsSchema, settings), options)
  return { ...result, verdict: verdictOf({ result }) }
}

const checkOptionsSchema = z.strictObject({ seed: z.int().min(0).default(1) })

/** Fits the stock and runs its checks, on the calling thread. It throws as `fitStock` does. */
export function checkStock(stock: Stock, settings: StateSpaceFitChoices, options?: { seed?: number }): StateSpaceChecks
export function checkStock(stock: Stock, settings?: FitChoices, options?: { seed?: number }): CohortChecks
export function checkStock(stock: Stock, settings: AnyChoices = {}, options = {}): Checks {
  return checkWithSettings(stock, parseWith(fitSettingsSchema, settings), parseWith(checkOptionsSchema, options))
}
